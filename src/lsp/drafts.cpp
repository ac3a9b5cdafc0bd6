#include "lsp/drafts.h"

#include <algorithm>
#include <utility>

#include "base/utf8.h"
#include "check/checker.h"
#include "syntax/token.h"

namespace rk::lsp {
namespace {

constexpr std::string_view line_ends = "\r\n";

bool starts_with_name_character(std::string_view text) {
    return !text.empty() && (syntax::is_word_character(text[0]) || utf8::is_letter(utf8::decode(text).code));
}

size_t start_of_word(std::string_view text, size_t end) {
    while (end > 0) {
        size_t before = end - 1;
        while (before > 0 && utf8::is_continuation(text[before])) --before;
        if (!starts_with_name_character(text.substr(before))) break;
        end = before;
    }
    return end;
}

size_t end_of_word(std::string_view text, size_t start) {
    while (starts_with_name_character(text.substr(start))) start += utf8::decode(text.substr(start)).length;
    return start;
}

}  // namespace

Drafts::Drafts(std::string_view text, size_t cursor)
    : text_(text), word_start_(start_of_word(text, cursor)), word_end_(end_of_word(text, cursor)) {
    scan();
    // `12` is a number, and `12.` is about to be one.
    const size_t first = follows_dot() ? start_of_word(text, word_start_ - 1) : word_start_;
    for (const size_t at : {first, word_start_})
        if (at < cursor && syntax::is_digit(text[at])) takes_name_ = false;
}

bool Drafts::follows_dot() const {
    const std::string_view before = text_.substr(0, word_start_);
    return before.ends_with('.') && !before.ends_with("..");
}

/// The lexer is no help here, as it takes a string that is still open for one faulty token.
void Drafts::scan() {
    const auto in_string = [&] { return !open_.empty() && open_.back().closer == '"'; };
    size_t outside_strings = SIZE_MAX;  // how many are open around the outermost string
    for (size_t at = 0; at < word_start_; ++at) {
        const char c = text_[at];
        if (c == '\n' || c == '\r') {
            open_.resize(std::min(open_.size(), outside_strings));
        } else if (in_string()) {
            const std::string_view two = text_.substr(at, 2);
            if (two == "{{" || two == "\\\"" || two == "\\\\")
                ++at;
            else if (c == '{')
                open_.push_back({at, '}'});
            else if (c == '"')
                open_.pop_back();
        } else if (c == '#') {
            at = std::min(text_.find_first_of(line_ends, at), text_.size()) - 1;
            takes_name_ = at + 1 < word_start_;
        } else if (const size_t kind = std::string_view("([{\"").find(c); kind != std::string_view::npos) {
            if (c == '"') outside_strings = std::min(outside_strings, open_.size());
            open_.push_back({at, ")]}\""[kind]});
        } else if (!open_.empty() && c == open_.back().closer) {
            open_.pop_back();
        }
        if (open_.size() <= outside_strings) outside_strings = SIZE_MAX;
    }
    takes_name_ &= !in_string();
}

std::string Drafts::closers(size_t from, bool adds_block) const {
    std::string text;
    for (auto opening = open_.rbegin(); opening != open_.rend() && opening->at >= from; ++opening) {
        const bool is_hole = opening + 1 != open_.rend() && opening[1].closer == '"';
        if (opening->closer == '}' && !is_hole && std::exchange(adds_block, false)) text += " {}";
        text += opening->closer;
    }
    return adds_block ? text + " {}" : text;
}

size_t Drafts::chain_start() const {
    size_t start = word_start_;
    while (start > 1 && text_[start - 1] == '.' && text_[start - 2] != '.')
        start = start_of_word(text_, start - 1);
    return start;
}

std::string Drafts::draft(int number) const {
    const size_t line_start = text_.substr(0, word_start_).find_last_of(line_ends) + 1;
    const std::string_view later_lines =
        text_.substr(std::min(text_.find_first_of(line_ends, word_end_), text_.size()));
    std::string text(text_.substr(0, word_start_));
    text += check::cursor_name;
    switch (number) {
        case 0: return text.append(text_.substr(word_end_));
        case 1: return text.append(closers(line_start, false)).append(later_lines);
        case 2: return text.append(closers(line_start, true)).append(later_lines);
        case 3: return text.append(closers(0, false));
        default: return text.erase(line_start, chain_start() - line_start).append(later_lines);
    }
}

}  // namespace rk::lsp
