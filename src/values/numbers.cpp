#include "values/numbers.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/diagnostic.h"
#include "values/real.h"

namespace rk {
namespace {

constexpr std::string_view no_fractional_power = "a negative number has only whole powers";

std::string power_text(const std::string& base, const std::string& exponent) {
    return fmt::format(fmt::runtime(base.starts_with('-') ? "({}) ^ {}" : "{} ^ {}"), base, exponent);
}

void require_logarithm(std::string_view function, Decimal x) {
    if (x.units <= 0)
        raise(Code::outside_domain, fmt::format("{}({})", function, to_string(x)),
              "the argument must be above zero");
}

void require_divisor(double a, std::string_view operation, double b) {
    if (b == 0) raise(Code::zero_divisor, fmt::format("{} {} 0", a, operation));
    if (std::isinf(a))
        raise(Code::outside_domain, fmt::format("{} {} {}", a, operation, b), "the dividend must be finite");
}

/// A float's shortest digits: its magnitude reads as `digits` times 10^exponent.
struct ShortestDigits {
    uint64_t digits = 0;
    int exponent = 0;

    explicit ShortestDigits(double x) {
        std::array<char, 32> buffer{};
        const char* end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), std::abs(x),
                                        std::chars_format::scientific)
                              .ptr;
        const char* at = buffer.data();
        int count = 0;
        for (; *at != 'e'; ++at) {
            if (*at == '.') continue;
            digits = digits * 10 + (*at - '0');
            ++count;
        }
        std::from_chars(at + (at[1] == '+' ? 2 : 1), end, exponent);
        exponent -= count - 1;
    }
};

/// Without surrounding spaces, and without a plus sign, which std::from_chars refuses.
std::string_view bare_number(std::string_view text) {
    constexpr std::string_view spaces = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
    text = text.substr(0, text.find_last_not_of(spaces) + 1);
    if (text.starts_with('+') && text.find_first_of("+-", 1) != 1) text.remove_prefix(1);
    return text;
}

/// Reads all of `text`, or gives the reason why not.
template <typename Number>
std::errc read_whole_text(std::string_view text, Number& value) {
    const char* end = text.data() + text.size();
    const auto outcome = std::from_chars(text.data(), end, value);
    return outcome.ptr == end ? outcome.ec : std::errc::invalid_argument;
}

bool is_written_as_number(std::string_view text) {
    double value = 0;
    return read_whole_text(text, value) != std::errc::invalid_argument && std::isfinite(value);
}

constexpr std::string_view int_range = "an `int` stays within about ±9.2e18";
constexpr std::string_view float_range = "a `float` stays within about ±1.8e308";
constexpr std::string_view number_spelling =
    "write digits with a dot for the decimal mark and no grouping, as in \"-1234.5\"";

}  // namespace

void raise_int_overflow(const std::string& what) {
    raise(Code::number_overflow, what, "integer", int_range);
}

void raise_float_overflow(const std::string& what) {
    raise(Code::number_overflow, what, "float", float_range);
}

int64_t power(int64_t base, int64_t exponent) {
    if (exponent < 0) raise(Code::negative_int_power, base, exponent);
    int64_t result = 1;
    for (uint64_t bit = std::bit_floor(static_cast<uint64_t>(exponent)); bit != 0; bit >>= 1) {
        if (__builtin_mul_overflow(result, result, &result) ||
            ((exponent & bit) != 0 && __builtin_mul_overflow(result, base, &result)))
            raise_int_overflow(power_text(std::to_string(base), std::to_string(exponent)));
    }
    return result;
}

Decimal power(Decimal base, int64_t exponent) {
    Decimal square;
    if (exponent == 2 && try_multiply(base, base, square)) return square;
    const bool by_zero = base.units == 0 && exponent < 0;
    if (const auto result = by_zero ? std::nullopt : power(Real::of(base), exponent).to_decimal())
        return *result;
    raise(by_zero ? Code::zero_divisor : Code::decimal_overflow,
          power_text(to_string(base), std::to_string(exponent)));
}

Decimal power(Decimal base, Decimal exponent) {
    const auto text = [&] { return power_text(to_string(base), to_string(exponent)); };
    if (base.units == 0 && exponent.units < 0) raise(Code::zero_divisor, text());
    if (base.units == 0) return Decimal::from_int(exponent.units == 0 ? 1 : 0);
    if (base.units < 0 && significant_places(exponent) != 0)
        raise(Code::outside_domain, text(), no_fractional_power);

    const Real size = power(base.units < 0 ? -Real::of(base) : Real::of(base), Real::of(exponent));
    const bool negative = base.units < 0 && exponent.units / Decimal::one % 2 != 0;
    const auto result = (negative ? -size : size).to_decimal();
    if (!result) raise(Code::decimal_overflow, text());
    return *result;
}

double power(double base, int64_t exponent) {
    // Past 2^53 an exponent loses its last bit as a float, and with it the sign of the result.
    const double result = power(base, static_cast<double>(exponent));
    return exponent % 2 != 0 ? std::copysign(result, base) : result;
}

double power(double base, double exponent) {
    const double result = std::pow(base, exponent);
    if (std::isfinite(result) || !std::isfinite(base) || !std::isfinite(exponent)) return result;
    const std::string text = power_text(fmt::format("{}", base), fmt::format("{}", exponent));
    if (base == 0) raise(Code::zero_divisor, text);
    if (std::isnan(result)) raise(Code::outside_domain, text, no_fractional_power);
    raise_float_overflow(text);
}

Decimal sqrt(Decimal x) {
    if (x.units < 0)
        raise(Code::outside_domain, fmt::format("sqrt({})", to_string(x)),
              "the argument must not be negative");
    if (x.units == 0) return x;
    // One step of Newton's method takes a float's 52 bits past the root's 94, and never lands below the root.
    const wide::Uint256 square = wide::product(x.units, Decimal::one);
    auto root = static_cast<wide::Uint128>(std::sqrt(static_cast<double>(x.units)) * 1e9);
    root = (root + wide::divide(square, root).whole) / 2;
    // The true root lies past root + 1/2 just when the square exceeds root * (root + 1).
    return {static_cast<Int128>(square > wide::product(root, root + 1) ? root + 1 : root)};
}

Decimal exp(Decimal x) {
    const auto result = exp(Real::of(x)).to_decimal();
    if (!result) raise(Code::decimal_overflow, fmt::format("exp({})", to_string(x)));
    return *result;
}

Decimal ln(Decimal x) {
    require_logarithm("ln", x);
    return ln(Real::of(x)).to_decimal().value();
}

Decimal log10(Decimal x) {
    require_logarithm("log10", x);
    return (ln(Real::of(x)) / ln(Real(10))).to_decimal().value();
}

int64_t round_int(int64_t x, int64_t places, Rounding mode) {
    // Every unit from 10^20 on gives zero or overflows alike.
    const Int128 result =
        round(Decimal::from_int(x), std::max<int64_t>(places, -20), mode).units / Decimal::one;
    if (result < INT64_MIN || result > INT64_MAX) raise_int_overflow(fmt::format("round({}, {})", x, places));
    return static_cast<int64_t>(result);
}

double round_float(double x, int64_t places, Rounding mode) {
    // Adding zero turns -0 into 0.
    if (!std::isfinite(x) || x == 0) return x + 0.0;
    if (places == 0 && mode == Rounding::HalfUp) return std::round(x) + 0.0;

    constexpr int64_t beyond_any_digit = 400;
    const int64_t unit_exponent = -std::clamp(places, -beyond_any_digit, beyond_any_digit);
    const ShortestDigits shortest(x);
    const int64_t dropped = unit_exponent - shortest.exponent;
    if (dropped <= 0) return x;

    const uint64_t unit = wide::low(wide::powers_of_ten[std::min<int64_t>(dropped, 19)]);
    uint64_t whole = shortest.digits / unit;
    if (wide::rounds_away(wide::rest_of(shortest.digits % unit, unit), whole % 2 != 0, x < 0, mode)) ++whole;
    double size = 0;
    if (read_whole_text(fmt::format("{}e{}", whole, unit_exponent), size) != std::errc())
        raise_float_overflow(fmt::format("round({}, {})", x, places));
    return std::copysign(size, x) + 0.0;
}

double floor_divide(double a, double b) {
    require_divisor(a, "//", b);
    // Taking the remainder off first keeps the quotient from rounding up to the next whole number.
    const double remainder = std::fmod(a, b);
    const double truncated = std::round((a - remainder) / b);
    if (std::isinf(truncated)) raise_float_overflow(fmt::format("{} // {}", a, b));
    return remainder != 0 && (remainder < 0) != (b < 0) ? truncated - 1 : truncated + 0.0;
}

double modulo(double a, double b) {
    require_divisor(a, "%", b);
    const double remainder = std::fmod(a, b);
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder + 0.0;
}

int64_t to_int(double x) {
    if (!std::isfinite(x)) raise(Code::float_not_finite, std::isnan(x) ? std::abs(x) : x, "an int");
    if (x < -0x1p63 || x >= 0x1p63) raise_int_overflow(fmt::format("int({})", x));
    return static_cast<int64_t>(x);
}

int64_t int_from_text(std::string_view text) {
    const std::string_view number = bare_number(text);
    int64_t value = 0;
    const std::errc fault = read_whole_text(number, value);
    if (fault == std::errc()) return value;
    std::string_view hint = "write digits with no grouping, as in \"-1234\"";
    if (is_written_as_number(number)) hint = "to drop a fraction, write `int(decimal(text))`";
    raise(Code::text_not_number, excerpt(text), "an int",
          fault == std::errc::result_out_of_range ? int_range : hint);
}

Decimal decimal_from_text(std::string_view text) {
    const std::string_view number = bare_number(text);
    if (const auto value = parse_scientific(number, false)) return *value;
    raise(Code::text_not_number, excerpt(text), "a decimal",
          is_written_as_number(number)
              ? "a decimal has at most 18 places and stays within about ±1.7e20; `float(text)` reads this"
              : number_spelling);
}

double float_from_text(std::string_view text) {
    double value = 0;
    const std::errc fault = read_whole_text(bare_number(text), value);
    if (fault == std::errc()) return value;
    raise(Code::text_not_number, excerpt(text), "a float",
          fault == std::errc::result_out_of_range
              ? "a `float` is zero, or between about 5e-324 and 1.8e308 in size"
              : number_spelling);
}

}  // namespace rk
