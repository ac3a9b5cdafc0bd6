#pragma once

#include <optional>
#include <string>

#include "base/diagnostic.h"
#include "syntax/options.h"

namespace rk::formatter {

struct Result {
    std::optional<std::string> text;  ///< nothing if the source has syntax errors
    Sources sources;                  ///< what the diagnostics point into
    Diagnostics diagnostics;
};

/// Lays out Reckon source in the one style. The author's line breaks and comments stay, and so does the tree:
/// that is verified, and a difference throws std::logic_error. `text` is UTF-8 whose lines end in "\n", and
/// `name` is for the diagnostics. Any thread may call it. Raises Code::source_too_large.
Result format(std::string text, std::string name, const syntax::Options& options = {});

}  // namespace rk::formatter
