// Number literals.

#include <charconv>

#include "syntax/lexer.h"

namespace rk::syntax {

/// A number as any dialect might write it.
struct Lexer::Numeral {
    std::string_view whole;
    std::string_view fraction;  ///< with its point
    std::string_view exponent;  ///< with its `e`
};

void Lexer::skip_digits() {
    while (is_digit(peek()) || (lexicon_->numbers.underscores && peek() == '_' && is_digit(peek(1)))) ++at_;
}

/// numeral = [digits] ["." [digits]] [("e" | "E") ["+" | "-"] digits]
Lexer::Numeral Lexer::scan_numeral() {
    Numeral numeral;
    skip_digits();
    numeral.whole = taken();

    // Before a name or a sign, as in `2.abs()` and `1..5`, a point belongs to what follows.
    const char after = peek(1);
    const bool point_leads_on =
        is_ascii_letter(after) || letter_length(1) != 0 || after == '_' || after == '.' || after == '*';
    if (peek() == '.' && (lexicon_->numbers.trailing_point || !point_leads_on)) {
        ++at_;
        if (is_digit(peek())) skip_digits();
    }
    numeral.fraction = taken().substr(numeral.whole.size());

    const size_t mantissa = taken().size();
    const size_t marks = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(marks))) {
        at_ += marks;
        skip_digits();
    }
    numeral.exponent = taken().substr(mantissa);
    return numeral;
}

/// The hint for a numeral that the dialect does not allow, or null. Takes in what is stuck to its end.
const char* Lexer::fault_of(const Numeral& numeral) {
    const NumberRules& rules = lexicon_->numbers;
    const bool has_base = taken() == "0" && (peek() == 'x' || peek() == 'b' || peek() == 'o');
    const bool has_second_point = peek() == '.' && is_digit(peek(1));
    if (has_base || has_second_point || peek() == '_' || (is_ascii_letter(peek()) && !rules.touching_names)) {
        const char first = peek();
        while (is_word_character(peek()) || (peek() == '.' && is_digit(peek(1)))) ++at_;
        if (has_base) return "numbers are written in base 10";
        if (has_second_point) return "a number has at most one decimal point";
        if (first == '_') return rules.underscores ? "`_` stands between two digits" : "leave out the `_`";
        return "a name cannot start with a digit; to multiply, write `*`";
    }
    if (!numeral.fraction.empty() && rules.fraction == TokenKind::Invalid)
        return "every number here is whole";
    if (numeral.whole.empty() && !rules.leading_point) return "write 0 before the point";
    if (numeral.fraction == "." && !rules.trailing_point) return "write a digit after the point";
    if (!numeral.exponent.empty() && !rules.exponents) return "write it in full, without an exponent";
    if (!numeral.exponent.empty() && rules.percentages && peek() == '%') {
        ++at_;
        return "a percentage has no exponent; for the remainder put a space before `%`";
    }
    return nullptr;
}

/// number = numeral ["%"]
TokenKind Lexer::number() {
    const NumberRules& rules = lexicon_->numbers;
    const Numeral numeral = scan_numeral();
    if (const char* hint = fault_of(numeral)) return reject(Code::malformed_number, excerpt(taken()), hint);

    const std::string_view written = taken();
    if (written.size() > options_->max_digits) {
        const auto count = static_cast<size_t>(std::count_if(written.begin(), written.end(), is_digit));
        if (count > options_->max_digits) return reject(Code::number_too_long, count, options_->max_digits);
    }
    const bool is_percentage = rules.percentages && peek() == '%';
    at_ += is_percentage;
    if (numeral.whole.size() > 1 && numeral.whole[0] == '0' && !rules.leading_zeros)
        return reject(Code::leading_zero, excerpt(written), "leave out the zeros at its start");
    if (is_percentage) {
        const char c = peek();
        if (is_word_character(c) || letter_length() != 0 || c == '+' || c == '-' || c == '(' || c == '[' ||
            (c == '.' && is_digit(peek(1))))
            return reject(Code::touching_percent, excerpt(written));
    }

    const TokenKind kind = is_percentage               ? TokenKind::Decimal
                           : !numeral.exponent.empty() ? TokenKind::Float
                           : !numeral.fraction.empty() ? rules.fraction
                                                       : rules.whole;
    if (kind == TokenKind::Int) return int_value(written);
    std::string digits(written);
    std::erase(digits, '_');
    return kind == TokenKind::Float ? float_value(digits) : decimal_value(std::move(digits), is_percentage);
}

TokenKind Lexer::int_value(std::string_view digits) {
    const Int128 most = Int128{lexicon_->numbers.largest_int} + 1;
    Int128 magnitude = 0;
    for (const char digit : digits) {
        if (digit != '_') magnitude = magnitude * 10 + (digit - '0');
        if (magnitude > most) {
            report_int_range(file_->span(start_, at_));
            return TokenKind::Invalid;
        }
    }
    value_ = static_cast<int64_t>(magnitude == most ? -most : magnitude);
    return TokenKind::Int;
}

void Lexer::report_int_range(Span span) {
    const size_t from = span.begin - file_->base;
    const size_t length = span.end - span.begin;
    const int64_t largest = lexicon_->numbers.largest_int;
    report(from, from + length, Code::literal_out_of_range, excerpt(text_.substr(from, length)),
           fmt::format("an int runs from {} to {}", -largest - 1, largest));
}

TokenKind Lexer::float_value(std::string_view digits) {
    double value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc())
        return reject(Code::literal_out_of_range, excerpt(taken()),
                      "other than 0, a floating-point number's size runs from about 5e-324 to 1.8e308");
    value_ = value;
    return TokenKind::Float;
}

TokenKind Lexer::decimal_value(std::string digits, bool is_percentage) {
    size_t point = std::min(digits.find('.'), digits.size());
    digits.erase(point, 1);
    if (is_percentage) digits.insert(0, "00");  // moves the point two places left
    digits.insert(point, ".");

    const bool is_fixed = lexicon_->numbers.fixed_point;
    const int most = is_fixed ? options_->precision : Decimal::places;
    if (digits.find_last_not_of('0') - point > static_cast<size_t>(most))
        return reject(Code::literal_too_precise, excerpt(taken()), most,
                      is_fixed ? "round it, or allow more places with `--precision`"
                               : "round it, or end it with `e0` to make it a float");
    const std::optional<Decimal> value = parse_decimal(digits);
    if (!value) return reject(Code::literal_out_of_range, excerpt(taken()), "the limit is about 1.7e20");
    value_ = *value;
    return TokenKind::Decimal;
}

}  // namespace rk::syntax
