#pragma once

#include <string_view>

#include "base/source.h"

namespace rk::syntax {

/// An Invalid token has been reported already.
enum class TokenKind : uint8_t {
    End,
    Invalid,
    Name,
    Keyword,
    Sign,
    Int,
    Float,
    Decimal,
    Date,
    Period,
    String
};

/// Line breaks are no tokens: a grammar that cares reads `starts_line` and `indent`.
struct Token {
    TokenKind kind = TokenKind::End;
    bool starts_line = false;
    uint32_t indent = 0;  ///< of the token's line, in characters
    Span span;
    std::string_view text;  ///< a string's has its quotes, so that only a word or a sign equals its spelling
};

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}
constexpr bool is_ascii_letter(char c) {
    return is_capital(c) || (c >= 'a' && c <= 'z');
}
constexpr bool is_word_character(char c) {
    return is_ascii_letter(c) || is_digit(c) || c == '_';
}

/// As `==`, but quick to refuse, since most lookups in a dialect's tables fail.
constexpr bool spells(std::string_view text, std::string_view spelling) {
    return text.size() == spelling.size() && text[0] == spelling[0] && text == spelling;
}

}  // namespace rk::syntax
