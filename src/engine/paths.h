#pragma once

#include <string>
#include <string_view>

namespace rk::engine {

/// "." for a bare name.
inline std::string folder_of(std::string_view path) {
    const size_t slash = path.rfind('/');
    return slash == std::string_view::npos ? "." : std::string(path.substr(0, slash == 0 ? 1 : slash));
}

/// `path` as seen from `folder`. An empty folder is the working one.
inline std::string path_from(std::string_view folder, std::string_view path) {
    if (path.starts_with('/') || folder.empty() || folder == ".") return std::string(path);
    return std::string(folder).append(folder.ends_with('/') ? "" : "/").append(path);
}

inline std::string_view file_name_of(std::string_view path) {
    return path.substr(path.rfind('/') + 1);
}

}  // namespace rk::engine
