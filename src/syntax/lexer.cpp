// Blanks, comments, words and signs.

#include "syntax/lexer.h"

#include "base/utf8.h"

namespace rk::syntax {
namespace {

constexpr CommentStyle common_comments[] = {hash_comment, slash_comment, block_comment};

/// What word processors and web pages put in place of a sign.
constexpr Habit typographic_signs[] = {
    {"−", "write `-`"}, {"–", "write `-`"},  {"—", "write `-`"},  {"×", "write `*`"},  {"·", "write `*`"},
    {"÷", "write `/`"}, {"≤", "write `<=`"}, {"≥", "write `>=`"}, {"≠", "write `!=`"},
};

bool begins(std::string_view text, std::string_view start) {
    return text[0] == start[0] && text.starts_with(start);
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return (x | 0x20) == (y | 0x20); });
}

}  // namespace

Lexer::Lexer(const Lexicon& lexicon, const SourceFile& file, const Options& options, Diagnostics& diagnostics)
    : lexicon_(&lexicon), file_(&file), options_(&options), diagnostics_(&diagnostics), text_(file.text) {
    if (text_.starts_with("#!")) skip_past(hash_comment);
}

Lexer Lexer::silent() const {
    Lexer copy = *this;
    copy.diagnostics_ = nullptr;
    return copy;
}

Lexer Lexer::within(Span span) const {
    Lexer copy = *this;
    copy.text_ = text_.substr(0, span.end - file_->base);
    copy.at_ = span.begin - file_->base;
    copy.unclosed_hole_until_ = 0;
    copy.starts_line_ = copy.in_indent_ = false;
    return copy;
}

const Habit* Lexer::habit(std::string_view written) const {
    for (const Habit& habit : lexicon_->habits)
        if (habit.written == written) return &habit;
    return nullptr;
}

Token Lexer::next() {
    Token token;
    skip_blanks();
    start_ = at_;
    if (at_ < text_.size()) token.kind = scan(token);
    if (token.text.empty() && token.kind != TokenKind::End) token.text = taken();
    token.span = file_->span(start_, at_);
    token.indent = indent_;
    token.starts_line = starts_line_ || token.kind == TokenKind::End;
    starts_line_ = in_indent_ = false;
    return token;
}

void Lexer::skip_blanks() {
    while (at_ < text_.size()) {
        const char c = text_[at_];
        if (c == ' ') {
            ++at_;
            indent_ += in_indent_;
        } else if (c == '\n') {
            ++at_;
            indent_ = 0;
            starts_line_ = in_indent_ = true;
        } else if (c == '#' || c == '/') {
            if (!skip_comment()) return;
        } else if (c > ' ' && c < '\x7f') {
            return;
        } else {
            const utf8::Character next = utf8::decode(rest());
            if (!utf8::is_space(next.code)) return;
            at_ += next.length;
            indent_ += in_indent_;
        }
    }
}

bool Lexer::skip_comment() {
    start_ = at_;
    for (const CommentStyle& style : lexicon_->comments) {
        if (!begins(rest(), style.open)) continue;
        if (!skip_past(style)) {
            report(start_, start_ + style.open.size(), Code::unclosed_comment, style.close);
            ended_in_comment_ = true;
        }
        return true;
    }
    for (const CommentStyle& style : common_comments) {
        if (!begins(rest(), style.open) || contains(lexicon_->long_signs, style.open)) continue;
        skip_foreign_comment(style);
        return true;
    }
    return false;
}

void Lexer::skip_foreign_comment(const CommentStyle& style) {
    const CommentStyle& own = lexicon_->comments.front();
    report(at_, at_ + style.open.size(), Code::foreign_syntax, style.open, lexicon_->language,
           own.close == "\n" ? fmt::format("a comment starts with `{}`", own.open)
                             : fmt::format("a comment stands between `{}` and `{}`", own.open, own.close));
    skip_past(style);
}

/// Returns whether the comment is closed. A line comment leaves its line break to be read.
bool Lexer::skip_past(const CommentStyle& style) {
    const size_t close = text_.find(style.close, at_ + style.open.size());
    const size_t from = at_;
    at_ = std::min(close, text_.size());
    if (style.close == "\n") return true;
    if (close == nowhere) return false;
    at_ += style.close.size();
    in_indent_ = false;
    starts_line_ |= text_.substr(from, at_ - from).find('\n') != nowhere;
    return true;
}

TokenKind Lexer::scan(Token& token) {
    if (lexicon_->scan)
        if (const std::optional<TokenKind> kind = lexicon_->scan(*this)) return *kind;
    const char c = peek();
    if (is_digit(c) || (c == '.' && is_digit(peek(1)))) return number();
    if (is_word_character(c) || letter_length() != 0) return word(token);
    if (quote_length(at_) != 0) return string();
    return sign();
}

/// In bytes, of a letter here that is outside ASCII; else 0.
size_t Lexer::letter_length(size_t ahead) const {
    if (static_cast<unsigned char>(peek(ahead)) < 0x80) return 0;
    const utf8::Character next = utf8::decode(rest().substr(ahead));
    return utf8::is_letter(next.code) ? next.length : 0;
}

/// word = (letter | "_") {letter | digit | "_"}
TokenKind Lexer::word(Token& token) {
    bool is_ascii = true;
    for (;; is_ascii = false) {
        while (is_word_character(peek())) ++at_;
        const size_t length = letter_length();
        if (length == 0) break;
        at_ += length;
    }
    const std::string_view word = taken();
    if (contains(lexicon_->keywords, word)) return TokenKind::Keyword;
    if (const std::string_view keyword = keyword_meant(word); !keyword.empty()) {
        reject(Code::misspelt_keyword, word, keyword);
        token.text = keyword;
        return TokenKind::Keyword;
    }
    if (!is_ascii || word[0] == '_' || word.size() > options_->max_name) check_name(word);
    return TokenKind::Name;
}

std::string_view Lexer::keyword_meant(std::string_view written) const {
    for (const Misspelling& misspelling : lexicon_->misspellings)
        if (spells(written, misspelling.written)) return misspelling.keyword;
    if (lexicon_->names.reserves_capitals)
        for (const std::string_view keyword : lexicon_->keywords)
            if (equal_ignoring_case(written, keyword)) return keyword;
    return {};
}

/// A faulty name still serves as one, so that its uses find its declaration.
void Lexer::check_name(std::string_view name) {
    const size_t length = utf8::count_characters(name);
    if (length > options_->max_name)
        reject(Code::name_too_long, excerpt(name), length, options_->max_name);
    else if (length != name.size() && !lexicon_->names.any_script)
        reject(Code::malformed_name, excerpt(name), "a name is made of the letters a to z, digits and `_`");
    else if (name[0] == '_' && !lexicon_->names.leading_underscore)
        reject(Code::malformed_name, excerpt(name), "a name starts with a letter");
}

/// A sign of another language is a token too: the parser reports it, knowing what it expected.
TokenKind Lexer::sign() {
    const bool is_own =
        std::find(lexicon_->signs.begin(), lexicon_->signs.end(), peek()) != lexicon_->signs.end();
    size_t length = is_own ? 1 : 0;
    const char after = peek(1);
    if (!is_own || (after > ' ' && !is_word_character(after))) {
        for (const std::string_view sign : lexicon_->long_signs)
            if (begins(rest(), sign)) length = std::max(length, sign.size());
        for (const Habit& habit : lexicon_->habits)
            if (begins(rest(), habit.written)) length = std::max(length, habit.written.size());
    }
    if (length == 0) return stray_character();
    at_ += length;
    return TokenKind::Sign;
}

TokenKind Lexer::stray_character() {
    if (peek() == '\'') return foreign_string("'", "single quotes");
    if (peek() == '`') return foreign_string("`", "backquotes");
    if (rest().starts_with("‘")) return foreign_string("’", "curly quotes");
    if (rest().starts_with("“") || rest().starts_with("”") || rest().starts_with("„"))
        return foreign_string("”", "curly quotes");

    const utf8::Character stray = utf8::decode(rest());
    at_ += stray.length;
    std::string_view advice;
    for (const Habit& habit : typographic_signs)
        if (habit.written == taken()) advice = habit.advice;
    const auto code = static_cast<uint32_t>(stray.code);
    const bool is_visible = code > ' ' && (code < 0x7F || code > 0xA0) && utf8::display_width(taken()) != 0;
    const std::string shown = !is_visible   ? fmt::format("U+{:04X}", code)
                              : code < 0x7F ? fmt::format("`{}`", taken())
                                            : fmt::format("`{}` (U+{:04X})", taken(), code);
    // A run of the same character is one slip.
    for (const std::string_view first = taken(); rest().starts_with(first);) at_ += first.size();
    return reject(Code::unexpected_character, shown, advice);
}

TokenKind Lexer::date(int year, int month, int day) {
    if (const std::optional<Date> date = make_date(year, month, day)) {
        value_ = *date;
        return TokenKind::Date;
    }
    std::string advice = "years run from 1 to 9999";
    if (month < 1 || month > 12)
        advice = "the order is year, month, day, and months run from 1 to 12";
    else if (year != 0)
        advice = fmt::format("{} {} has {} days", month_name(month), year, days_in_month(year, month));
    return reject(Code::impossible_date_literal, excerpt(taken()), advice);
}

}  // namespace rk::syntax
