#include "lsp/server.h"

#include "lsp/json.h"
#include "reckon/reckon.h"

namespace rk::lsp {
namespace {

/// A request that cannot be answered.
struct Refusal {
    enum Reason {
        NotJson = -32700,
        InvalidRequest = -32600,
        UnknownMethod = -32601,
        InvalidParameters = -32602,
        InternalError = -32603,
        NotInitialised = -32002,
    };

    Reason reason;
    std::string message;
};

/// What lies at the end of a path of keys, or null.
const Json* member(const Json& value, std::initializer_list<const char*> path) {
    const Json* at = &value;
    for (const char* key : path) {
        const auto found = at->find(key);
        if (found == at->end() || found->is_null()) return nullptr;
        at = &*found;
    }
    return at;
}

const std::string& text_at(const Json& object, const char* key) {
    return object.at(key).get_ref<const std::string&>();
}

const std::string& uri_in(const Json& parameters) {
    return text_at(parameters.at("textDocument"), "uri");
}

int64_t version_in(const Json& parameters) {
    const Json* version = member(parameters, {"textDocument", "version"});
    return version != nullptr && version->is_number_integer() ? version->get<int64_t>() : 0;
}

template <typename Value>
Json or_null(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

}  // namespace

class Server::State {
public:
    State(engine::Settings settings, engine::Bounds bounds, Send send)
        : workspace_(std::move(settings), bounds), send_(std::move(send)) {}

    void receive(std::string_view text) {
        Json id;
        bool wants_answer = true;
        Refusal refusal{};
        try {
            const Json message = parse_message(text);
            if (message.is_discarded()) throw Refusal{Refusal::NotJson, "the message is not JSON"};
            const Json* given_id = member(message, {"id"});
            if (given_id != nullptr && (given_id->is_number() || given_id->is_string())) id = *given_id;
            const Json* method = member(message, {"method"});
            if (method == nullptr && (message.contains("result") || message.contains("error"))) return;
            if (method == nullptr || !method->is_string() || (given_id != nullptr && id.is_null()))
                throw Refusal{Refusal::InvalidRequest,
                              "a message is an object with a `method`, and its `id` is a number or a string"};

            wants_answer = !id.is_null();
            const Json none;
            const Json* parameters = member(message, {"params"});
            const auto& name = method->get_ref<const std::string&>();
            if (!wants_answer) return take_notice(name, parameters != nullptr ? *parameters : none);
            Json result = answer(name, parameters != nullptr ? *parameters : none);
            return send({{"id", id}, {"result", std::move(result)}});
        } catch (Refusal& thrown) {
            refusal = std::move(thrown);
        } catch (const Json::exception& error) {
            refusal = {Refusal::InvalidParameters, error.what()};
        } catch (const std::exception& error) {
            refusal = {Refusal::InternalError, error.what()};
        }
        if (wants_answer)
            send({{"id", id},
                  {"error", {{"code", static_cast<int>(refusal.reason)}, {"message", refusal.message}}}});
        else
            log_error(refusal.message);
    }

    bool publish_next() {
        if (phase_ != Phase::Serving) return false;
        for (auto& entry : workspace_.documents()) {
            Document& document = entry.second;
            if (!std::exchange(document.is_stale, false)) continue;
            try {
                const Analysis analysis(workspace_, document);
                document.reads = analysis.reads();
                notify("textDocument/publishDiagnostics", {{"uri", document.uri},
                                                           {"version", document.version},
                                                           {"diagnostics", problems_of(analysis)}});
            } catch (const std::exception& error) {
                log_error(error.what());
            }
            return true;
        }
        return false;
    }

    std::optional<int> exit_status;

private:
    enum class Phase : uint8_t { New, Serving, ShutDown };

    /// What the client has said that it can do.
    struct Abilities {
        bool markdown = false;
        bool nested_symbols = false;
        bool watching_files = false;
    };

    Json answer(const std::string& method, const Json& parameters) {
        if (phase_ == Phase::New) {
            if (method == "initialize") return initialise(parameters);
            throw Refusal{Refusal::NotInitialised, "`initialize` must come first"};
        }
        if (phase_ == Phase::ShutDown)
            throw Refusal{Refusal::InvalidRequest, "the server has been shut down"};
        if (method == "initialize")
            throw Refusal{Refusal::InvalidRequest, "the server is already initialised"};
        if (method == "shutdown") {
            phase_ = Phase::ShutDown;
            return nullptr;
        }

        struct Query {
            std::string_view method;
            Json (State::*answer)(const Document&, const Json& parameters);
        };
        static constexpr Query queries[] = {
            {"textDocument/hover", &State::hover},           {"textDocument/definition", &State::definition},
            {"textDocument/completion", &State::completion}, {"textDocument/documentSymbol", &State::symbols},
            {"textDocument/formatting", &State::formatting},
        };
        for (const Query& query : queries) {
            if (query.method != method) continue;
            const Document* document = workspace_.find(uri_in(parameters));
            if (document == nullptr || !is_reckon(workspace_, *document)) return nullptr;
            return (this->*query.answer)(*document, parameters);
        }
        throw Refusal{Refusal::UnknownMethod, fmt::format("unknown method `{}`", excerpt(method))};
    }

    Json hover(const Document& document, const Json& parameters) {
        const std::optional<Hover> found =
            hover_at(Analysis(workspace_, document), read_position(parameters.at("position")));
        return found ? hover_json(*found, client_.markdown) : Json();
    }

    Json definition(const Document& document, const Json& parameters) {
        return or_null(
            definition_at(Analysis(workspace_, document), read_position(parameters.at("position"))));
    }

    Json completion(const Document& document, const Json& parameters) {
        return completions_json(
            completions_at(workspace_, document, read_position(parameters.at("position"))));
    }

    Json symbols(const Document& document, const Json& /*parameters*/) {
        const std::vector<Symbol> outline = outline_of(workspace_, document);
        return client_.nested_symbols ? Json(outline) : flat_symbols_json(outline, document.uri);
    }

    Json formatting(const Document& document, const Json& /*parameters*/) {
        Json edits = Json::array();
        if (const std::optional<Edit> edit = formatting_of(workspace_, document)) edits.push_back(*edit);
        return edits;
    }

    Json initialise(const Json& parameters) {
        const auto says = [&](std::initializer_list<const char*> path) {
            const Json* value = member(parameters, path);
            return value != nullptr && value->is_boolean() && value->get<bool>();
        };
        if (const Json* formats =
                member(parameters, {"capabilities", "textDocument", "hover", "contentFormat"}))
            for (const Json& format : *formats) client_.markdown |= format == "markdown";
        client_.nested_symbols =
            says({"capabilities", "textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport"});
        client_.watching_files =
            says({"capabilities", "workspace", "didChangeWatchedFiles", "dynamicRegistration"});
        phase_ = Phase::Serving;

        Json result = parse_message(R"({
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": {"openClose": true, "change": 2, "save": {"includeText": false}},
                "hoverProvider": true,
                "definitionProvider": true,
                "completionProvider": {"triggerCharacters": ["."]},
                "documentSymbolProvider": true,
                "documentFormattingProvider": true
            },
            "serverInfo": {"name": "reckon"}
        })");
        result["serverInfo"]["version"] = reckon::version();
        return result;
    }

    /// One that is unknown, or comes at the wrong time, is ignored.
    void take_notice(const std::string& method, const Json& parameters) {
        if (method == "exit") exit_status = phase_ == Phase::ShutDown ? 0 : 1;
        if (phase_ != Phase::Serving) return;
        if (method == "initialized") {
            if (client_.watching_files) watch_files();
        } else if (method == "textDocument/didOpen") {
            open(parameters);
        } else if (method == "textDocument/didChange") {
            change(parameters);
        } else if (method == "textDocument/didClose") {
            workspace_.close(uri_in(parameters));
            notify("textDocument/publishDiagnostics",
                   {{"uri", uri_in(parameters)}, {"diagnostics", Json::array()}});
        } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
            workspace_.distrust_all();
        }
    }

    void watch_files() {
        send(parse_message(R"({
            "id": "watch",
            "method": "client/registerCapability",
            "params": {"registrations": [{
                "id": "imports",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": {"watchers": [{"globPattern": "**/*.{rk,cfg}"}]}
            }]}
        })"));
    }

    void open(const Json& parameters) {
        const Json& item = parameters.at("textDocument");
        const std::string language = item.contains("languageId") ? text_at(item, "languageId") : "";
        workspace_.open(uri_in(parameters), language, text_at(item, "text")).version = version_in(parameters);
    }

    void change(const Json& parameters) {
        Document* document = workspace_.find(uri_in(parameters));
        if (document == nullptr)
            throw Refusal{Refusal::InvalidParameters, "the changed document is not open"};
        document->version = version_in(parameters);
        for (const Json& change : parameters.at("contentChanges")) {
            const Json* range = member(change, {"range"});
            workspace_.edit(*document, range != nullptr ? std::optional(read_range(*range)) : std::nullopt,
                            text_at(change, "text"));
        }
    }

    void log_error(const std::string& message) {
        notify("window/logMessage", {{"type", 1}, {"message", message}});
    }

    void notify(const char* method, Json parameters) {
        send({{"method", method}, {"params", std::move(parameters)}});
    }

    void send(Json message) {
        message["jsonrpc"] = "2.0";
        send_(message.dump(-1, ' ', false, Json::error_handler_t::replace));
    }

    Workspace workspace_;
    Send send_;
    Phase phase_ = Phase::New;
    Abilities client_;
};

Server::Server(engine::Settings settings, engine::Bounds bounds, Send send)
    : state_(std::make_unique<State>(std::move(settings), bounds, std::move(send))) {}

Server::~Server() = default;

void Server::receive(std::string_view message) {
    state_->receive(message);
}

bool Server::publish_next() {
    return state_->publish_next();
}

std::optional<int> Server::exit_status() const {
    return state_->exit_status;
}

}  // namespace rk::lsp
