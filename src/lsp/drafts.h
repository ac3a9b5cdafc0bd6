#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rk::lsp {

/// Half-typed Reckon around a cursor, and ways to finish it so that the checker gets as far as the cursor.
class Drafts {
public:
    /// It does not own the text.
    Drafts(std::string_view text, size_t cursor);

    /// Whether a name could stand there: not so in a comment, a string's text or a number.
    bool takes_name() const { return takes_name_; }
    bool follows_dot() const;

    /// Each draft has check::cursor_name in the place of the word at the cursor. The earlier ones keep more
    /// of the text.
    static constexpr int count = 5;
    std::string draft(int number) const;

private:
    struct Opening {
        size_t at;
        char closer;
    };

    void scan();
    /// What closes all that was opened from `from` on. With `adds_block`, `{}` ends the innermost statement.
    std::string closers(size_t from, bool adds_block) const;
    /// Where `a.b.` starts, or else the word.
    size_t chain_start() const;

    std::string_view text_;
    size_t word_start_;
    size_t word_end_;
    std::vector<Opening> open_;
    bool takes_name_ = true;
};

}  // namespace rk::lsp
