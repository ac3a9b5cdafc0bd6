#include "ui/server.h"

#include <httplib.h>
#include <unistd.h>

#include <charconv>

#include "base/diagnostic.h"
#include "ui/embedded.h"

namespace rk::ui {
namespace {

using httplib::Request;
using httplib::Response;

constexpr const char* loopback = "127.0.0.1";
constexpr size_t most_request_bytes = size_t{8} << 20;
constexpr int deepest_request = 4;
/// A page keeps a few requests waiting for events.
constexpr size_t server_threads = 24;

constexpr const char* content_security_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

std::string make_secret() {
    unsigned char bytes[24];
    if (getentropy(bytes, sizeof bytes) != 0)
        raise(Code::invalid_setting, "the system gives no random numbers");
    std::string secret;
    for (const unsigned char byte : bytes) secret += fmt::format("{:02x}", byte);
    return secret;
}

/// Takes the same time wherever the two differ.
bool is_secret(std::string_view given, std::string_view secret) {
    if (given.size() != secret.size()) return false;
    int difference = 0;
    for (size_t i = 0; i < secret.size(); ++i) difference |= given[i] ^ secret[i];
    return difference == 0;
}

struct Refusal {
    int status;
    std::string_view reason;
};

/// Judges a request by its head, before its body is read.
std::optional<Refusal> refusal_of(const Request& request, const std::string& host, std::string_view secret) {
    if (request.get_header_value_count("Host") != 1 || request.get_header_value("Host") != host)
        return Refusal{403, "use the address that `reckon ui` printed"};
    if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host)
        return Refusal{403, "only the workbench's own page may ask"};
    for (const char* const header : {"Transfer-Encoding", "Content-Encoding", "Range"})
        if (request.has_header(header)) return Refusal{400, "only plain, whole requests are served"};
    if (request.method != "GET" && request.method != "POST") return Refusal{405, "use GET or POST"};
    if (request.method == "GET") return std::nullopt;

    if (!is_secret(request.get_header_value("X-Reckon-Secret"), secret))
        return Refusal{403, "open the whole address that `reckon ui` printed"};
    const std::string length = request.get_header_value("Content-Length");
    size_t bytes = 0;
    if (std::from_chars(length.data(), length.data() + length.size(), bytes).ec != std::errc{})
        return Refusal{411, "the request has no length"};
    if (bytes > most_request_bytes) return Refusal{413, "the text is too long for the workbench"};
    return std::nullopt;
}

/// Through a provider, because cpp-httplib compresses any other body, which on loopback only costs time.
void reply(Response& response, int status, std::string body, const char* type) {
    response.status = status;
    const size_t size = body.size();
    response.set_content_provider(
        size, type, [body = std::move(body)](size_t offset, size_t length, httplib::DataSink& sink) {
            return offset + length <= body.size() && sink.write(&body[offset], length);
        });
}

void refuse(Response& response, int status, std::string_view reason) {
    response.status = status;
    response.set_content(reason.data(), reason.size(), "text/plain; charset=utf-8");
}

const char* content_type_of(std::string_view name) {
    if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
    if (name.ends_with(".css")) return "text/css; charset=utf-8";
    return name.ends_with(".svg") ? "image/svg+xml" : "text/html; charset=utf-8";
}

void serve_page(const Request& request, Response& response) {
    const std::string name = "page" + (request.path == "/" ? "/index.html" : request.path);
    for (const EmbeddedFile& file : embedded_files())
        if (file.name == name) return reply(response, 200, std::string(file.bytes), content_type_of(name));
    refuse(response, 404, "there is no such page");
}

void serve_action(const Server::Answer& answer, const Request& request, Response& response) {
    try {
        const Json body = Json::parse(request.body, [](int depth, Json::parse_event_t, Json&) {
            if (depth > deepest_request) raise(Code::invalid_setting, "the request is nested too deeply");
            return true;
        });
        reply(response, 200, to_text(answer(request.matches.str(1), body)), "application/json");
    } catch (const Json::exception&) {
        refuse(response, 400, "the request is malformed");
    } catch (const Error& error) {
        refuse(response, 422, error.diagnostic.message);
    }
}

}  // namespace

Server::Server(Answer answer) : http_(std::make_unique<httplib::Server>()), secret_(make_secret()) {
    using Handling = httplib::Server::HandlerResponse;
    http_->new_task_queue = [] { return new httplib::ThreadPool(server_threads); };
    // The default would let another process share the port.
    http_->set_socket_options([](socket_t) {});
    http_->set_tcp_nodelay(true);
    // One request a connection, so that the unread body of a refused one is never taken for the next.
    http_->set_keep_alive_max_count(1).set_keep_alive_timeout(2);
    http_->set_payload_max_length(most_request_bytes);
    http_->set_default_headers({{"Content-Security-Policy", content_security_policy},
                                {"Cross-Origin-Resource-Policy", "same-origin"},
                                {"X-Content-Type-Options", "nosniff"},
                                {"Referrer-Policy", "no-referrer"},
                                {"Cache-Control", "no-store"}});
    // Pages are served from here too, which keeps strangers' paths away from the library's regular
    // expressions.
    http_->set_pre_routing_handler([this](const Request& request, Response& response) {
        if (const std::optional<Refusal> refusal = refusal_of(request, host_, secret_))
            refuse(response, refusal->status, refusal->reason);
        else if (request.method == "GET")
            serve_page(request, response);
        else
            return Handling::Unhandled;
        return Handling::Handled;
    });
    http_->Post("/api/([a-z]{1,16})",
                [answer = std::move(answer)](const Request& request, Response& response) {
                    serve_action(answer, request, response);
                });

    const int port = http_->bind_to_any_port(loopback);
    if (port < 0) raise(Code::invalid_setting, fmt::format("cannot listen on {}", loopback));
    host_ = fmt::format("{}:{}", loopback, port);
    listener_ = std::thread([this] { http_->listen_after_bind(); });
    while (!http_->is_running()) std::this_thread::yield();  // stop() does nothing until then
}

Server::~Server() {
    http_->stop();
    listener_.join();
}

std::string Server::address() const {
    return fmt::format("http://{}/#{}", host_, secret_);
}

}  // namespace rk::ui
