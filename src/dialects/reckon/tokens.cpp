// The tokens that only Reckon has, and those that are nearly right.

#include "dialects/reckon/rules.h"

namespace rk::dialects::reckon_syntax {
namespace {

/// A run of digits. The value means nothing past four of them.
struct Digits {
    size_t length = 0;
    int value = 0;

    bool is_recent_year() const { return length == 4 && value >= 1900 && value < 2200; }
    bool is_at_most(int most) const { return length <= 2 && value >= 1 && value <= most; }
};

Digits digits_at(const Lexer& lexer, size_t ahead) {
    Digits digits;
    for (; is_digit(lexer.peek(ahead + digits.length)); ++digits.length)
        if (digits.length < 4) digits.value = digits.value * 10 + (lexer.peek(ahead + digits.length) - '0');
    return digits;
}

/// date = 4 digits "-" 2 digits "-" 2 digits
///
/// Three numbers that look like a date in any other spelling are an error, rather than arithmetic.
std::optional<TokenKind> date_literal(Lexer& lexer, Digits first) {
    const char mark = lexer.peek(first.length);
    if (mark != '-' && mark != '/' && mark != '.') return std::nullopt;
    const Digits second = digits_at(lexer, first.length + 1);
    const size_t two = first.length + 1 + second.length;
    if (second.length == 0 || second.length > 2 || lexer.peek(two) != mark) return std::nullopt;
    const Digits third = digits_at(lexer, two + 1);
    if (third.length == 0) return std::nullopt;

    const bool is_iso = mark == '-' && first.length == 4 && (third.length <= 2 || first.is_recent_year());
    const bool year_first = first.is_recent_year() && second.is_at_most(12) && third.is_at_most(31);
    const bool year_last = third.is_recent_year() && first.is_at_most(31) && second.is_at_most(31) &&
                           std::min(first.value, second.value) <= 12;
    if (!is_iso && !year_first && !year_last) return std::nullopt;

    lexer.skip(two + 1 + third.length);
    if (is_word_character(lexer.peek())) {
        while (is_word_character(lexer.peek()) || (lexer.peek() == ':' && is_digit(lexer.peek(1))))
            lexer.skip(1);
        return lexer.reject(Code::malformed_date_literal, excerpt(lexer.taken()),
                            "a date is a year, a month and a day, and has no time: `2026-01-31`");
    }
    if (is_iso && second.length == 2 && third.length == 2)
        return lexer.date(first.value, second.value, third.value);
    const std::string date = year_first
                                 ? fmt::format("`{}-{:02}-{:02}`", first.value, second.value, third.value)
                                 : "it as `YYYY-MM-DD`";
    return lexer.reject(
        Code::malformed_date_literal, excerpt(lexer.taken()),
        fmt::format("write {}{}", date, mark == '.' ? "" : "; for arithmetic, put spaces around the signs"));
}

/// Whether the digits and commas up to `end` are set apart as one item: `(5%, 1,500)`, `(1,500 EUR)`.
bool stands_as_one_item(const Lexer& lexer, size_t end) {
    const std::string_view before = lexer.passed();
    if (before.ends_with(", ")) return true;
    if (!before.ends_with('(') && !before.ends_with('[')) return false;
    return lexer.rest().substr(end).starts_with(", ") ||
           (lexer.peek(end) == ' ' && is_capital(lexer.peek(end + 1)));
}

/// `1,000.50` and `1 000` are known by a group that starts with a zero. `1,500` may be two numbers, so it can
/// only be doubted.
std::optional<TokenKind> grouped_number(Lexer& lexer, Digits first, char mark) {
    if (first.length > 3 || first.value == 0) return std::nullopt;
    size_t end = first.length;
    bool has_zero = false;
    // Decimals hold no more groups than this, and a long list is not searched again from each element.
    for (int group = 0; group < 7 && lexer.peek(end) == mark && digits_at(lexer, end + 1).length == 3;
         ++group) {
        has_zero |= lexer.peek(end + 1) == '0';
        end += 4;
    }
    if (end == first.length) return std::nullopt;
    if (lexer.peek(end) == '.' && is_digit(lexer.peek(end + 1))) end += 1 + digits_at(lexer, end + 1).length;
    const bool is_certain = has_zero || mark == '\'';
    if (!is_certain && (mark != ',' || !stands_as_one_item(lexer, end))) return std::nullopt;

    std::string mended(lexer.rest().substr(0, end));
    std::replace(mended.begin(), mended.end(), mark, '_');
    if (!is_certain) {
        lexer.warn(end, Code::looks_grouped, excerpt(lexer.rest().substr(0, end)), excerpt(mended));
        return std::nullopt;
    }
    lexer.skip(end);
    return lexer.reject(mark == ',' ? Code::grouped_by_commas : Code::grouped_by_other_marks,
                        excerpt(lexer.taken()), excerpt(mended));
}

/// Whether the `//` here is followed by two words that no expression could start with.
bool starts_prose(const Lexer& lexer) {
    static constexpr std::string_view joining_words[] = {"and", "or", "not", "in", "to", "on", "if"};
    size_t at = 2;
    const auto word = [&] {
        while (lexer.peek(at) == ' ') ++at;
        const size_t first = at;
        while (is_ascii_letter(lexer.peek(at))) ++at;
        return is_word_character(lexer.peek(at)) ? "" : lexer.rest().substr(first, at - first);
    };
    const std::string_view first = word();
    if (first.empty() || contains(joining_words, first)) return false;
    if (lexer.peek(at) == '\'') return true;
    const std::string_view second = word();
    return !second.empty() && !contains(joining_words, second) && unit_of(second).empty() &&
           !is_currency_code(second);
}

}  // namespace

std::optional<TokenKind> scan(Lexer& lexer) {
    const char c = lexer.peek();
    if (is_digit(c)) {
        const Digits first = digits_at(lexer, 0);
        const char mark = lexer.peek(first.length);
        return mark == ',' || mark == ' ' || mark == '\'' ? grouped_number(lexer, first, mark)
                                                          : date_literal(lexer, first);
    }
    if (c == '/' && lexer.peek(1) == '/' && starts_prose(lexer)) {
        lexer.skip(2);
        lexer.reject(Code::foreign_syntax, "// ...", "Reckon", "a comment starts with `#`; `//` divides");
        lexer.skip(std::min(lexer.rest().find('\n'), lexer.rest().size()));
        return TokenKind::Invalid;
    }
    if (c == 'f' && (lexer.peek(1) == '"' || lexer.peek(1) == '\'')) {
        lexer.skip(1);
        return lexer.reject(Code::foreign_syntax, "f\"...\"", "Reckon",
                            "leave out the `f`: every string interpolates");
    }
    return std::nullopt;
}

bool is_currency_code(std::string_view name) {
    return name.size() >= 2 && is_capital(name[0]) &&
           std::all_of(name.begin(), name.end(), [](char c) { return is_capital(c) || is_digit(c); });
}

std::string_view unit_of(std::string_view name) {
    for (const std::string_view plural : {"days", "weeks", "months", "years"})
        if (name == plural || name == plural.substr(0, plural.size() - 1)) return plural;
    return {};
}

}  // namespace rk::dialects::reckon_syntax
