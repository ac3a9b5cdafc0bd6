#pragma once

#include <string>
#include <string_view>

namespace rk::lsp {

/// Empty unless the URI names a file of this machine.
std::string path_of_uri(std::string_view uri);
/// `path` is absolute.
std::string uri_of_path(std::string_view path);

}  // namespace rk::lsp
