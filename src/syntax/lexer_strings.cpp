// String literals. A string is one token on one line, its holes included; parts_of() takes it apart.

#include <charconv>
#include <utility>

#include "base/limits.h"
#include "base/utf8.h"
#include "syntax/lexer.h"

namespace rk::syntax {
namespace {

constexpr std::string_view escape_letters = "ntrbva\\\"";
constexpr std::string_view escape_meanings = "\n\t\r\b\v\a\\\"";

/// The character of `\u{1F4B6}`.
std::optional<char32_t> unicode_escape(std::string_view escape) {
    if (!escape.starts_with("\\u{")) return std::nullopt;
    uint32_t code = 0;
    const char* last = &escape.back();
    const auto [end, error] = std::from_chars(escape.data() + 3, last, code, 16);
    if (error != std::errc() || end != last || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return std::nullopt;
    return code;
}

}  // namespace

/// In bytes, of a quote of this dialect at `at`; else 0.
size_t Lexer::quote_length(size_t at) const {
    if (character(at) == '"') return 1;
    if (!lexicon_->curly_quotes) return 0;
    const std::string_view next = text_.substr(at, 3);
    return next == "”" || next == "“" ? next.size() : 0;
}

/// escape = "\" character | "\u{" {letter | digit} "}"
size_t Lexer::escape_length(size_t at) const {
    if (at + 1 == text_.size() || text_[at + 1] == '\n') return 1;
    if (lexicon_->interpolation && text_.substr(at, 3) == "\\u{") {
        size_t end = at + 3;
        while (is_word_character(character(end))) ++end;
        if (character(end) == '}') return end + 1 - at;
    }
    return 1 + utf8::decode(text_.substr(at + 1)).length;
}

/// Past the closing quote of the string that starts here. A straight quote does not close a curly one.
size_t Lexer::plain_string_end() const {
    const size_t quote = quote_length(at_);
    size_t at = at_ + quote;
    while (at < text_.size() && text_[at] != '\n') {
        if (quote_length(at) == quote) return at + quote;
        at += text_[at] == '\\' ? escape_length(at) : 1;
    }
    return nowhere;
}

/// string = '"' {character | escape | "{{" | "}}" | hole} '"'
size_t Lexer::interpolated_string_end(size_t at, int depth) {
    for (++at; at < text_.size() && text_[at] != '\n';) {
        const char c = text_[at];
        if (c == '"') return at + 1;
        if (c == '\\') {
            at += escape_length(at);
        } else if (c != '{') {
            ++at;
        } else if (character(at + 1) == '{') {
            at += 2;
        } else {
            const std::optional<HoleEnd> end = hole_end(at, depth + 1);
            if (!end) break;
            at = end->brace + 1;
        }
    }
    return nowhere;
}

/// hole = "{" expression [":" format] "}"
std::optional<Lexer::HoleEnd> Lexer::hole_end(size_t at, int depth) {
    if (depth > limits::nesting) {
        holes_too_deep_ = true;
        return std::nullopt;
    }
    int brackets = 0;
    for (++at; at < text_.size() && text_[at] != '\n' && text_[at] != '\\';) {
        const char c = text_[at];
        if (brackets == 0 && (c == '}' || c == ':')) {
            const size_t brace = text_.find_first_of("{}\"\n", at);
            return character(brace) == '}' ? std::optional(HoleEnd{at, brace}) : std::nullopt;
        }
        if (c == '(' || c == '[' || c == '{') ++brackets;
        if ((c == ')' || c == ']' || c == '}') && brackets > 0) --brackets;
        at = c == '"' ? interpolated_string_end(at, depth) : at + 1;
    }
    return std::nullopt;
}

TokenKind Lexer::string() {
    const bool has_failed_before = at_ < unclosed_hole_until_;
    if (lexicon_->interpolation && !has_failed_before) {
        holes_too_deep_ = false;
        if (const size_t end = interpolated_string_end(at_, 0); end != nowhere) {
            at_ = end;
            return TokenKind::String;
        }
        unclosed_hole_until_ = std::min(text_.find('\n', at_), text_.size());
        if (holes_too_deep_) {
            at_ = unclosed_hole_until_;
            return reject(Code::nesting_too_deep, limits::nesting);
        }
    }

    const size_t end = plain_string_end();
    const std::string_view quote = peek() == '"' ? "\"" : "”";
    at_ = end != nowhere ? end : std::min(text_.find('\n', at_), text_.size());
    if (has_failed_before) return TokenKind::Invalid;
    if (end == nowhere) return reject(Code::unclosed_string, quote);
    if (!lexicon_->interpolation) return TokenKind::String;

    const size_t brace = taken().rfind('{');
    const std::string_view hole = taken().substr(brace == nowhere ? 0 : brace);
    const char* hint = hole.find("\\\"") != nowhere
                           ? "a string inside `{ }` needs no backslashes: \"{f(\"a\")}\""
                       : hole.find('}') != nowhere
                           ? "close every bracket inside it; a format is fixed text, as in `{x:>12,.2}`"
                           : "close it with `}`, or write `{{` for the brace itself";
    const size_t from = at_ - hole.size();
    report(from, from + 1, Code::malformed_hole, "is never closed", hint);
    return TokenKind::Invalid;
}

TokenKind Lexer::foreign_string(std::string_view close, std::string_view quotes) {
    const size_t quote = utf8::decode(rest()).length;
    size_t end = at_ + quote;
    while (end < text_.size() && text_[end] != '\n' && !text_.substr(end).starts_with(close)) ++end;
    const std::string content = excerpt(text_.substr(at_ + quote, end - at_ - quote));
    const bool is_closed = text_.substr(end).starts_with(close);
    at_ = is_closed ? end + close.size() : end;
    return reject(Code::wrong_quotes, quotes, is_closed ? content : "...");
}

void Lexer::unescape(size_t at, std::string& text) {
    const std::string_view escape = text_.substr(at, escape_length(at));
    if (const size_t index = escape_letters.find(escape[1]); index != nowhere) {
        text += escape_meanings[index];
    } else if (quote_length(at + 1) != 0) {
        text += escape.substr(1);
    } else if (const std::optional<char32_t> code = unicode_escape(escape)) {
        utf8::append(text, *code);
    } else {
        const char* hint = R"(the escapes are \n \t \r \b \v \a \" and \\, which is the backslash itself)";
        if (lexicon_->interpolation && escape[1] == 'u')
            hint = R"(give a character's hexadecimal code: \u{20AC})";
        if (lexicon_->interpolation && escape[1] == '}') hint = "write `}}` for a brace";
        if (lexicon_->interpolation && escape[1] == '{') hint = "write `{{` for a brace";
        report(at, at + escape.size(), Code::unknown_escape, excerpt(escape), hint);
    }
}

std::vector<StringPart> Lexer::parts_of(const Token& string) {
    const size_t begin = string.span.begin - file_->base;
    const size_t quote = quote_length(begin);
    const size_t end = string.span.end - file_->base - quote;

    std::vector<StringPart> parts;
    std::string text;
    size_t text_begin = begin + quote;
    size_t length = 0;
    const auto end_text = [&](size_t at) {
        length += utf8::count_characters(text);
        parts.push_back({file_->span(text_begin, at), std::exchange(text, {})});
    };
    for (size_t at = text_begin; at < end;) {
        const char c = text_[at];
        if (c == '\\') {
            unescape(at, text);
            at += escape_length(at);
        } else if (!lexicon_->interpolation || (c != '{' && c != '}')) {
            text += text_[at++];
        } else if (text_[at + 1] == c || c == '}') {
            text += c;
            at += text_[at + 1] == c ? 2 : 1;
        } else {
            if (at > text_begin) end_text(at);
            const auto [colon, brace] = hole_end(at, 0).value();
            const size_t format = std::min(colon + 1, brace);
            parts.push_back({file_->span(at, brace + 1), std::string(text_.substr(format, brace - format)),
                             file_->span(at + 1, colon)});
            text_begin = at = brace + 1;
        }
    }
    if (end > text_begin || parts.empty()) end_text(end);
    if (length > options_->max_string)
        report(begin, end + quote, Code::string_too_long, length, options_->max_string);
    return parts;
}

}  // namespace rk::syntax
