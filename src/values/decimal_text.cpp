// Decimals from and to their digits.

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/diagnostic.h"
#include "values/decimal.h"
#include "values/wide.h"

namespace rk {
namespace {

/// Takes a leading sign off, and says whether it was a minus.
bool take_minus(std::string_view& text) {
    const bool minus = text.starts_with('-');
    if (minus || text.starts_with('+')) text.remove_prefix(1);
    return minus;
}

std::string_view take_digit_run(std::string_view& text) {
    size_t length = 0;
    while (length < text.size() && text[length] >= '0' && text[length] <= '9') ++length;
    const std::string_view digits = text.substr(0, length);
    text.remove_prefix(length);
    return digits;
}

/// A number as it is written, up to its exponent.
struct Numeral {
    bool negative;
    std::string_view whole;
    std::string_view fraction;

    /// Takes it off the front of `text`.
    explicit Numeral(std::string_view& text) : negative(take_minus(text)), whole(take_digit_run(text)) {
        if (!text.starts_with('.')) return;
        text.remove_prefix(1);
        fraction = take_digit_run(text);
    }

    int64_t length() const { return std::ssize(whole) + std::ssize(fraction); }
    uint64_t digit(int64_t index) const {
        return (index < std::ssize(whole) ? whole[index] : fraction[index - whole.size()]) - '0';
    }

    /// Its value times 10^exponent.
    std::optional<Decimal> value(int64_t exponent, bool may_round) const {
        if (length() == 0) return std::nullopt;
        const int64_t kept = std::ssize(whole) + exponent + Decimal::places;
        wide::Uint128 units = 0;
        for (int64_t i = 0; i < kept && (i < length() || units != 0); ++i) {
            if (units > (wide::Uint128{1} << 127) / 10) return std::nullopt;
            units = units * 10 + (i < length() ? digit(i) : 0);
        }
        const wide::Rest rest = rest_from(kept);
        if (rest != wide::Rest::Nothing && !may_round) return std::nullopt;
        if (wide::rounds_away(rest, (units & 1) != 0, negative, Rounding::HalfEven)) ++units;
        Decimal result;
        return wide::with_sign(units, negative, result) ? std::optional(result) : std::nullopt;
    }

    wide::Rest rest_from(int64_t start) const {
        const uint64_t first = start >= 0 && start < length() ? digit(start) : 0;
        bool more = false;
        for (int64_t i = std::max<int64_t>(start + 1, 0); i < length(); ++i) more = more || digit(i) != 0;
        return wide::rest_of<uint64_t>(2 * first + uint64_t{more}, 20);
    }
};

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view text) {
    const Numeral numeral(text);
    if (!text.empty()) return std::nullopt;
    if (numeral.length() == 0 || numeral.length() > Decimal::places) return numeral.value(0, false);

    // The digits of nearly every amount and rate fit one word.
    int64_t digits = 0;
    for (const char c : numeral.whole) digits = digits * 10 + (c - '0');
    for (const char c : numeral.fraction) digits = digits * 10 + (c - '0');
    const auto scale = static_cast<int64_t>(wide::powers_of_ten[Decimal::places - numeral.fraction.size()]);
    return Decimal{Int128{numeral.negative ? -digits : digits} * scale};
}

std::optional<Decimal> parse_scientific(std::string_view text, bool may_round) {
    const Numeral numeral(text);
    int64_t exponent = 0;
    if (text.starts_with('e') || text.starts_with('E')) {
        text.remove_prefix(1);
        const bool negative = take_minus(text);
        const std::string_view digits = take_digit_run(text);
        if (digits.empty()) return std::nullopt;
        constexpr int64_t beyond_any_text = int64_t{1} << 56;
        for (const char c : digits) exponent = std::min(exponent * 10 + (c - '0'), beyond_any_text);
        if (negative) exponent = -exponent;
    }
    return text.empty() ? numeral.value(exponent, may_round) : std::nullopt;
}

std::string to_string(Decimal value, int least_places) {
    const wide::Quotient parts = wide::divide({0, wide::magnitude(value.units)}, Decimal::one);
    std::array<char, 48> buffer{};
    char* const point = buffer.data() + 24;

    char* first = point;
    wide::Uint128 whole = parts.whole;
    for (; wide::high(whole) != 0; whole /= 10) *--first = static_cast<char>('0' + whole % 10);
    for (uint64_t word = wide::low(whole); word != 0 || first == point; word /= 10)
        *--first = static_cast<char>('0' + word % 10);
    if (value.units < 0) *--first = '-';

    // Adding one keeps the fraction's leading zeros, and the point takes its place.
    char* last =
        std::to_chars(point, buffer.data() + buffer.size(), wide::low(parts.remainder) + Decimal::one).ptr;
    *point = '.';
    while (last - point > least_places + 1 && last[-1] == '0') --last;
    std::string text(first, last == point + 1 ? point : last);
    if (least_places > Decimal::places) text.append(least_places - Decimal::places, '0');
    return text;
}

Decimal to_decimal(double value) {
    if (!std::isfinite(value))
        raise(Code::float_not_finite, std::isnan(value) ? std::abs(value) : value, "a decimal");
    std::array<char, 32> buffer{};
    const char* end =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::scientific).ptr;
    const auto result = parse_scientific({buffer.data(), end}, true);
    if (!result) raise(Code::decimal_overflow, fmt::format("decimal({})", value));
    return *result;
}

}  // namespace rk
