#include "lsp/uri.h"

#include <fmt/core.h>

#include <charconv>

#include "syntax/token.h"

namespace rk::lsp {

std::string path_of_uri(std::string_view uri) {
    if (!uri.starts_with("file:/")) return {};
    uri.remove_prefix(uri.find('/'));
    if (uri.starts_with("//")) {
        if (!uri.starts_with("///") && !uri.starts_with("//localhost/")) return {};
        uri.remove_prefix(uri.find('/', 2));
    }
    std::string path;
    for (size_t at = 0; at < uri.size(); ++at) {
        unsigned char byte = 0;
        const bool is_escape =
            uri[at] == '%' && at + 2 < uri.size() &&
            std::from_chars(&uri[at + 1], &uri[at + 1] + 2, byte, 16).ptr == &uri[at + 1] + 2;
        path += is_escape ? static_cast<char>(byte) : uri[at];
        if (is_escape) at += 2;
    }
    return path;
}

std::string uri_of_path(std::string_view path) {
    std::string uri = "file://";
    for (const char c : path) {
        if (syntax::is_word_character(c) || c == '/' || c == '.' || c == '-' || c == '~')
            uri += c;
        else
            uri += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return uri;
}

}  // namespace rk::lsp
