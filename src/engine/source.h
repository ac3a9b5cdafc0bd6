#pragma once

#include <optional>
#include <string>

#include "base/guard.h"
#include "base/host.h"

namespace rk::engine {

/// A program's main text, or where to get it.
struct Source {
    std::string name;
    std::optional<std::string> bytes;  ///< read from the file `name` if absent
    bool is_path = true;               ///< imports are relative to `name`, not to the working folder

    static Source file(std::string path) { return {std::move(path), std::nullopt, true}; }
    /// Text that stands for a file, such as an editor's buffer.
    static Source buffer(std::string path, std::string bytes) {
        return {std::move(path), std::move(bytes), true};
    }
    static Source text(std::string name, std::string bytes) {
        return {std::move(name), std::move(bytes), false};
    }
};

/// A source file's bytes. Raises an error if it cannot be read or is too large.
std::string read_source(Host& host, Guard& guard, const std::string& path);

}  // namespace rk::engine
