#pragma once

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "lsp/server.h"
#include "support/files.h"
#include "support/text.h"

namespace rk::test {

using Json = nlohmann::json;
using Strings = std::vector<std::string>;

/// `line:character-line:character`
inline std::string shown(const Json& range) {
    const auto position = [&](const char* end) {
        return range.at(end).at("line").dump() + ":" + range.at(end).at("character").dump();
    };
    return position("start") + "-" + position("end");
}

/// A client of a server in this process, in a scratch folder.
class Editor {
public:
    explicit Editor(engine::Bounds bounds = {}, const char* capabilities = "{}")
        : server({}, bounds, [this](const std::string& message) { sent.push_back(Json::parse(message)); }) {
        if (capabilities == nullptr) return;
        request("initialize", {{"capabilities", Json::parse(capabilities)}});
        notify("initialized", Json::object());
    }

    /// A name with a scheme is a URI already.
    std::string uri(const std::string& name) const {
        return contains(name, ":") ? name : "file://" + scratch.path() + "/" + name;
    }

    /// The whole response.
    Json request(const std::string& method, const Json& parameters = nullptr) {
        server.receive(
            Json{{"jsonrpc", "2.0"}, {"id", ++id_}, {"method", method}, {"params", parameters}}.dump());
        EXPECT_EQ(sent.back().at("id"), id_);
        return sent.back();
    }
    void notify(const std::string& method, const Json& parameters = nullptr) {
        server.receive(Json{{"jsonrpc", "2.0"}, {"method", method}, {"params", parameters}}.dump());
    }

    void open(const std::string& name, const std::string& text, const std::string& language = "") {
        notify("textDocument/didOpen",
               {{"textDocument",
                 {{"uri", uri(name)}, {"languageId", language}, {"version", 1}, {"text", text}}}});
    }
    void change(const std::string& name, const char* changes) {
        notify("textDocument/didChange", {{"textDocument", {{"uri", uri(name)}, {"version", 2}}},
                                          {"contentChanges", Json::parse(changes)}});
    }
    void close(const std::string& name) {
        notify("textDocument/didClose", {{"textDocument", {{"uri", uri(name)}}}});
    }

    /// The latest, once the server has nothing more to do.
    Json diagnostics(const std::string& name) {
        while (server.publish_next()) {
        }
        for (auto message = sent.rbegin(); message != sent.rend(); ++message)
            if (message->value("method", "") == "textDocument/publishDiagnostics" &&
                (*message)["params"]["uri"] == uri(name))
                return (*message)["params"]["diagnostics"];
        throw std::runtime_error("nothing was published about " + name);
    }
    /// Each diagnostic's code and range.
    Strings problems(const std::string& name) {
        Strings found;
        for (const Json& one : diagnostics(name))
            found.push_back(one.at("code").get<std::string>() + " " + shown(one.at("range")));
        return found;
    }

    Json ask(const std::string& what, const std::string& name, size_t line = 0, size_t character = 0) {
        return request("textDocument/" + what, {{"textDocument", {{"uri", uri(name)}}},
                                                {"position", {{"line", line}, {"character", character}}}})
            .at("result");
    }
    /// Opens the text as main.rk, and asks where it has a `@`. That line is ASCII up to there.
    Json ask_at(const std::string& what, std::string text) {
        const size_t at = text.find('@');
        open("main.rk", text.erase(at, 1));
        text.resize(at);
        return ask(what, "main.rk", std::count(text.begin(), text.end(), '\n'), at - (text.rfind('\n') + 1));
    }

    Scratch scratch;
    std::vector<Json> sent;
    lsp::Server server;

private:
    int id_ = 0;
};

}  // namespace rk::test
