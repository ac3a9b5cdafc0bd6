#pragma once

#include <string>

#include "base/diagnostic.h"

namespace rk {

/// Where a diagnostic's first line says that it is. What is not known is empty or 0.
struct Place {
    std::string file;
    uint64_t line = 0;
    uint32_t column = 0;
};

/// In the source if the diagnostic has a span, otherwise in its data file.
Place place_of(const Diagnostic& diagnostic, const Sources& sources);

/// The diagnostic as a terminal shows it, ending in a newline. No control character of the user's gets
/// through.
std::string render(const Diagnostic& diagnostic, const Sources& sources, bool in_colour = false);

}  // namespace rk
