// The protocol's framing: headers, an empty line, and as many bytes as `Content-Length` says.

#include "lsp/serve.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <istream>
#include <ostream>

#include "base/limits.h"
#include "base/utf8.h"
#include "lsp/server.h"

namespace rk::lsp {
namespace {

/// Room for the largest source, with its escapes.
constexpr size_t message_bytes = 2 * limits::source_bytes;
constexpr size_t header_bytes = 1024;

/// In lower case. Of a long line only the end is kept. Nothing at the end of the input.
std::optional<std::string> read_header(std::istream& input) {
    std::string line;
    for (char c = 0; input.get(c);) {
        if (c == '\n') return line;
        if (line.size() == 2 * header_bytes) line.erase(0, header_bytes);
        line += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    }
    return std::nullopt;
}

/// Skips all up to a `Content-Length`, even within a line, which finds the way back after a wrong one.
std::optional<size_t> read_length(std::istream& input) {
    constexpr std::string_view name = "content-length:";
    std::optional<size_t> length;
    while (const std::optional<std::string> line = read_header(input)) {
        if (length && utf8::trim(*line).empty()) return length;
        const size_t at = line->rfind(name);
        if (at == std::string::npos) continue;
        const std::string_view digits = utf8::trim(std::string_view(*line).substr(at + name.size()));
        size_t value = 0;
        const bool is_number =
            std::from_chars(digits.data(), digits.data() + digits.size(), value).ec == std::errc();
        length = is_number ? std::optional(value) : std::nullopt;
    }
    return std::nullopt;
}

/// Empty for one that is too long to read. Nothing at the end of the input.
std::optional<std::string> read_message(std::istream& input) {
    const std::optional<size_t> length = read_length(input);
    if (!length) return std::nullopt;
    std::string message(*length <= message_bytes ? *length : 0, '\0');
    if (!input.read(message.data(), static_cast<std::streamsize>(message.size()))) return std::nullopt;
    return message;
}

/// Whether the next message has begun to arrive.
bool is_waiting(std::istream& input) {
    while (input.rdbuf()->in_avail() > 0 && std::isspace(input.peek()) != 0) input.get();
    return input.rdbuf()->in_avail() > 0;
}

}  // namespace

int serve(const engine::Settings& settings, engine::Bounds bounds, std::istream& input,
          std::ostream& output) {
    Server server(settings, bounds, [&](const std::string& message) {
        output << fmt::format("Content-Length: {}\r\n\r\n", message.size()) << message << std::flush;
    });
    while (output && !server.exit_status()) {
        // Keystrokes that come faster than checks are checked together.
        if (!is_waiting(input) && server.publish_next()) continue;
        const std::optional<std::string> message = read_message(input);
        if (!message) break;
        server.receive(*message);
    }
    return server.exit_status().value_or(1);
}

}  // namespace rk::lsp
