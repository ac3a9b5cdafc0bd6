#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace rk::lsp {

/// As the protocol counts: from 0, and along a line in UTF-16 code units.
struct Position {
    uint32_t line = 0;
    uint32_t character = 0;
};

struct Range {
    Position start;
    Position end;
};

/// Converts between positions and the byte offsets of a UTF-8 text, which it does not own. A line ends in
/// "\n", "\r\n" or "\r".
class Lines {
public:
    /// `marks` is how many byte-order marks the editor has before the text.
    explicit Lines(std::string_view text, uint32_t marks = 0);

    /// What lies past the end of a line or of the text is at that end. The middle of a character is its
    /// start.
    size_t offset_of(Position position) const;
    Position position_of(size_t offset) const;

private:
    /// A character of several bytes.
    struct Wide {
        size_t end;
        size_t units;  ///< in the whole text up to `end`
    };

    size_t units_before(size_t offset) const;

    std::string_view text_;
    uint32_t marks_;
    std::vector<size_t> starts_{0};
    std::vector<Wide> wide_;
};

/// How many byte-order marks the text starts with. An editor that sends one counts it, and the engine does
/// not.
uint32_t count_marks(std::string_view text);
/// A buffer as the lexer wants it: without byte-order marks, and with lines that end in "\n".
std::string source_text(std::string_view buffer);

}  // namespace rk::lsp
