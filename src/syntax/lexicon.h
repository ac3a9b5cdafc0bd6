#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "syntax/token.h"

namespace rk::syntax {

class Lexer;

using Words = std::span<const std::string_view>;

constexpr bool contains(Words words, std::string_view text) {
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return spells(text, word); });
}

struct CommentStyle {
    std::string_view open;
    std::string_view close;
};

constexpr CommentStyle hash_comment{"#", "\n"};
constexpr CommentStyle slash_comment{"//", "\n"};
constexpr CommentStyle block_comment{"/*", "*/"};

/// A word or a sign of another language, and what to write instead.
struct Habit {
    std::string_view written;
    std::string_view advice;
};

/// A word that is reported, and then read as the keyword that was meant.
struct Misspelling {
    std::string_view written;
    std::string_view keyword;
};

struct NameRules {
    bool any_script = false;
    bool leading_underscore = false;
    bool reserves_capitals = false;  ///< `While` and `WHILE` are errors rather than names
};

struct NumberRules {
    TokenKind whole = TokenKind::Int;
    TokenKind fraction = TokenKind::Invalid;  ///< Invalid if every number is whole
    int64_t largest_int = INT64_MAX;
    bool leading_zeros = false;
    bool leading_point = false;   ///< `.5`
    bool trailing_point = false;  ///< `5.`
    bool exponents = false;       ///< `1e-3`, a Float
    bool underscores = false;     ///< `1_000`
    bool percentages = false;     ///< `7.5%`, a Decimal
    bool touching_names = false;  ///< `200PLN` is two tokens
    bool fixed_point = false;     ///< a Decimal has at most Options::precision places
};

/// A dialect's tokens.
struct Lexicon {
    std::string_view language;  ///< as a message names it
    Words keywords;
    std::string_view signs;  ///< those of one character
    Words long_signs;        ///< longest first
    std::span<const CommentStyle> comments;
    std::span<const Habit> habits;  ///< of two with the same start, the longer first
    std::span<const Misspelling> misspellings;
    NameRules names;
    NumberRules numbers;
    bool curly_quotes = false;
    /// Strings have holes in braces, and `\u{...}` escapes.
    bool interpolation = false;
    /// Reads a token that is the dialect's own, or gives nothing and leaves the lexer where it is.
    std::optional<TokenKind> (*scan)(Lexer&) = nullptr;
};

}  // namespace rk::syntax
