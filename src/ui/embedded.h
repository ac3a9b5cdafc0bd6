#pragma once

#include <span>
#include <string_view>

namespace rk::ui {

struct EmbeddedFile {
    std::string_view name;  ///< below `page/` or `examples/`
    std::string_view bytes;
};

/// The build generates the definition.
std::span<const EmbeddedFile> embedded_files();

}  // namespace rk::ui
