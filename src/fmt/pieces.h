#pragma once

#include <vector>

#include "syntax/parse.h"

namespace rk::formatter {

/// A token or a comment, with what the layout needs to know of its part in the program.
struct Piece {
    std::string_view text;
    uint8_t breaks = 0;        ///< before it: 0 on the same line, 1 on the next, 2 after a blank line
    bool joins = false;        ///< no space comes before it
    bool starts_item = false;  ///< a statement or a struct's field
    bool opens_block = false;  ///< a `{` of statements or fields
    bool opens_matrix = false;

    bool is_comment() const { return text[0] == '#'; }
    bool is_opener() const { return text == "(" || text == "[" || text == "{"; }
    bool is_closer() const { return text == ")" || text == "]" || text == "}"; }
};

/// The pieces of a file without errors, whose Program is `program`. A `;` that only ends a line is left out.
std::vector<Piece> pieces_of(const syntax::Grammar& grammar, const SourceFile& file,
                             const syntax::Options& options, const syntax::Tree& tree,
                             syntax::NodeId program);

}  // namespace rk::formatter
