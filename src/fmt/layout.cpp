#include "fmt/layout.h"

#include <algorithm>

#include "base/utf8.h"
#include "syntax/lexicon.h"

namespace rk::formatter {
namespace {

constexpr size_t indent_step = 4;
constexpr size_t comment_gap = 2;
/// Nothing is lined up past this column, or one long line would push all its neighbours off the screen.
constexpr size_t last_aligned_column = 100;

constexpr std::string_view block_owners[] = {"if", "while", "for", "fn", "struct"};

struct Line {
    size_t indent = 0;
    std::string code;
    std::string_view comment;

    size_t width() const { return indent + utf8::display_width(code); }
};

/// An open bracket, or the file. Its items are statements, fields, arguments or elements.
struct Enclosure {
    size_t closer_indent = 0;
    size_t inner_indent = 0;
    bool has_statements = true;
    size_t item_indent = 0;  ///< of the line where the current item starts
    std::string_view item_word;
};

class Layout {
public:
    explicit Layout(std::span<const Piece> pieces) : pieces_(pieces) {
        for (size_t i = 0; i < pieces.size(); ++i) place(i);
    }

    std::string text() const {
        std::string out;
        size_t comment_column = 0;
        for (size_t i = 0; i < lines_.size(); ++i) {
            const Line& line = lines_[i];
            if (!is_annotated(line))
                comment_column = 0;
            else if (comment_column == 0)
                comment_column = column_for_comments_from(i);
            out.append(line.indent, ' ').append(line.code);
            if (is_annotated(line))
                out.append(std::max(comment_column, line.width() + comment_gap) - line.width(), ' ');
            out.append(line.comment).append("\n");
        }
        return out;
    }

private:
    static bool is_annotated(const Line& line) { return !line.code.empty() && !line.comment.empty(); }

    size_t column_for_comments_from(size_t first) const {
        size_t column = comment_gap;
        for (size_t i = first; i < lines_.size() && is_annotated(lines_[i]); ++i)
            if (const size_t width = lines_[i].width(); width <= last_aligned_column)
                column = std::max(column, width + comment_gap);
        return column;
    }

    void place(size_t index) {
        const Piece& piece = pieces_[index];
        if (piece.breaks > 0 || index == 0) {
            const bool follows_opener = index > 0 && !lines_.back().code.empty() && last_token_->is_opener();
            if (piece.breaks > 1 && index > 0 && !follows_opener && !piece.is_closer()) lines_.emplace_back();
            lines_.push_back({.indent = piece.is_comment() ? comment_indent(index) : indent_of(piece)});
        }
        Line& line = lines_.back();
        if (piece.is_comment()) {
            line.comment = piece.text;
            return;
        }
        if (!piece.joins && !line.code.empty()) line.code += ' ';
        line.code += piece.text;

        if (starts_item(piece)) {
            open_.back().item_indent = line.indent;
            open_.back().item_word = piece.text;
        }
        if (piece.is_opener()) open(index);
        if (piece.is_closer()) open_.pop_back();
        last_token_ = &piece;
    }

    bool starts_item(const Piece& piece) const {
        if (open_.back().has_statements) return piece.starts_item;
        return last_token_->is_opener() || last_token_->text == "," || last_token_->text == ";";
    }

    /// Whether `piece` is a `{` or an `else` of the current statement itself, and so lines up with its start.
    bool belongs_to_item(const Piece& piece) const {
        return (piece.opens_block || piece.text == "else") &&
               syntax::contains(block_owners, open_.back().item_word);
    }

    size_t indent_of(const Piece& piece) const {
        const Enclosure& around = open_.back();
        if (piece.is_closer()) return around.closer_indent;
        if (starts_item(piece)) return around.inner_indent;
        return around.item_indent + (belongs_to_item(piece) ? 0 : indent_step);
    }

    /// A comment on its own line is indented as the code that follows it.
    size_t comment_indent(size_t index) {
        next_token_ = std::max(next_token_, index);
        while (next_token_ < pieces_.size() && pieces_[next_token_].is_comment()) ++next_token_;
        const bool is_last = next_token_ == pieces_.size() || pieces_[next_token_].is_closer();
        return is_last ? open_.back().inner_indent : indent_of(pieces_[next_token_]);
    }

    void open(size_t index) {
        const Piece& opener = pieces_[index];
        const Line& line = lines_.back();
        const size_t base = belongs_to_item(opener) ? open_.back().item_indent : line.indent;
        // A matrix whose first row follows its bracket has its other rows straight below.
        const Piece& first = pieces_[index + 1];
        const bool aligns_rows = opener.opens_matrix && first.breaks == 0 && !first.is_comment() &&
                                 line.indent + line.code.size() <= last_aligned_column;
        const size_t inner = aligns_rows ? line.width() : base + indent_step;
        open_.push_back({base, inner, opener.opens_block, inner});
    }

    std::span<const Piece> pieces_;
    std::vector<Line> lines_;
    std::vector<Enclosure> open_ = {Enclosure()};
    const Piece* last_token_ = nullptr;
    size_t next_token_ = 0;  ///< the first piece after the current run of comments
};

}  // namespace

std::string lay_out(std::span<const Piece> pieces) {
    return Layout(pieces).text();
}

}  // namespace rk::formatter
