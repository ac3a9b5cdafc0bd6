#pragma once

#include <span>
#include <string>

#include "fmt/pieces.h"

namespace rk::formatter {

/// Puts the pieces on their lines, indents those, and lines up the comments that end them.
std::string lay_out(std::span<const Piece> pieces);

}  // namespace rk::formatter
