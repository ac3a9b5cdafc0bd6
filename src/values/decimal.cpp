#include "values/decimal.h"

#include <cmath>

#include "base/diagnostic.h"
#include "values/numbers.h"
#include "values/wide.h"

namespace rk {
namespace {

using wide::high;
using wide::join;
using wide::low;
using wide::magnitude;
using wide::powers_of_ten;
using wide::Uint128;
using wide::with_sign;

/// Divides by one fixed word with multiplications alone: Möller and Granlund, "Improved division by invariant
/// integers".
struct Reciprocal {
    uint64_t divisor = 0;
    int shift = 0;         ///< that sets the divisor's highest bit
    uint64_t inverse = 0;  ///< of the shifted divisor
    uint64_t rough = 0;    ///< 2^96 / divisor, or 0 if that is more than a word

    constexpr Reciprocal() = default;
    constexpr explicit Reciprocal(uint64_t of)
        : divisor(of),
          shift(std::countl_zero(of)),
          inverse(low(~Uint128{0} / (of << shift))),
          rough(of >> 32 != 0 ? low((Uint128{1} << 96) / of) : 0) {}

    /// Divides the words `upper` and `lower`, leaving the remainder in `upper`, which must be below the
    /// divisor.
    uint64_t step(uint64_t& upper, uint64_t lower) const {
        const uint64_t scaled = divisor << shift;
        upper = upper << shift | lower >> (64 - shift);
        lower <<= shift;
        const Uint128 estimate = Uint128{inverse} * upper + join(upper + 1, lower);
        uint64_t digit = high(estimate);
        uint64_t left = lower - digit * scaled;
        const uint64_t too_large = -uint64_t{left > low(estimate)};  // a mask: a branch here is unpredictable
        digit += too_large;
        left += too_large & scaled;
        if (left >= scaled) [[unlikely]] {
            ++digit;
            left -= scaled;
        }
        upper = left >> shift;
        return digit;
    }

    /// The same for three words.
    Uint128 divide(uint64_t& upper, Uint128 lower) const {
        uint64_t first = 0;
        if (upper == 0 && high(lower) < divisor)
            upper = high(lower);
        else
            first = step(upper, high(lower));
        return join(first, step(upper, low(lower)));
    }
};

/// For each count of places, the units in the last of them.
constexpr std::array<Reciprocal, Decimal::places + 1> last_place = [] {
    std::array<Reciprocal, Decimal::places + 1> table;
    for (int places = 0; places <= Decimal::places; ++places)
        table[places] = Reciprocal(low(powers_of_ten[Decimal::places - places]));
    return table;
}();

constexpr Reciprocal whole_unit{Decimal::one};

/// Rounds a quotient half to even and gives it its sign.
template <typename Unsigned>
bool finish_half_even(Uint128 whole, Unsigned remainder, Unsigned divisor, bool negative, Decimal& result) {
    const Uint128 rounded = whole + uint64_t{remainder + (low(whole) & 1) > divisor - remainder};
    return high(whole) != UINT64_MAX && with_sign(rounded, negative, result);
}

[[noreturn]] void raise_failed(const std::string& a, std::string_view operation, const std::string& b,
                               bool by_zero) {
    raise(by_zero ? Code::zero_divisor : Code::decimal_overflow, fmt::format("{} {} {}", a, operation, b));
}

[[noreturn]] void raise_failed(Decimal a, std::string_view operation, Decimal b) {
    raise_failed(to_string(a), operation, to_string(b), b.units == 0);
}

// Out of line, which keeps the saving of registers off the short paths.
[[gnu::noinline]] bool multiply_exactly(Uint128 x, Uint128 y, bool negative, Decimal& result) {
    const wide::Uint256 exact = wide::product(x, y);
    if (exact.upper >= Decimal::one) return false;
    uint64_t remainder = low(exact.upper);
    const Uint128 whole = whole_unit.divide(remainder, exact.lower);
    return finish_half_even(whole, remainder, whole_unit.divisor, negative, result);
}

[[gnu::noinline]] bool truncate_exactly(Uint128 units, const Reciprocal& unit, bool negative,
                                        Decimal& result) {
    uint64_t remainder = 0;
    unit.divide(remainder, units);
    return with_sign(units - remainder, negative, result);
}

bool signs_differ(Decimal a, Decimal b) {
    return (a.units ^ b.units) < 0;
}

}  // namespace

Rounding rounding_named(std::string_view name) {
    static constexpr std::string_view names[] = {"half-up", "half-even", "up", "down", "ceiling", "floor"};
    for (size_t i = 0; i < std::size(names); ++i)
        if (name == names[i]) return static_cast<Rounding>(i);
    raise(Code::unknown_rounding, excerpt(name));
}

bool try_multiply(Decimal a, Decimal b, Decimal& result) noexcept {
    const Uint128 x = magnitude(a.units), y = magnitude(b.units);
    if (y < Decimal::one && x >> 96 == 0) {
        // An everyday amount times a rate needs no division: as a binary fraction the rate is less than 3 /
        // 2^128 too small, which cannot change the rounding unless the product falls just short of a tie.
        constexpr Uint128 scale = (Uint128{1} << 127) / Decimal::one << 60 |
                                  ((Uint128{1} << 127) % Decimal::one << 60) / Decimal::one;
        const wide::Uint256 rate = wide::product(scale, low(y));  // 2^187 times b
        const wide::Uint256 estimate = wide::product(x, rate.upper << 69 | rate.lower >> 59);
        const uint64_t fraction = high(estimate.lower);
        constexpr uint64_t half = uint64_t{1} << 63, doubt = uint64_t{1} << 35;
        if (half - fraction > doubt) {
            const auto units = static_cast<Int128>(estimate.upper + fraction / half);
            result.units = signs_differ(a, b) ? -units : units;
            return true;
        }
    }
    return multiply_exactly(x, y, signs_differ(a, b), result);
}

bool try_divide(Decimal a, Decimal b, Decimal& result) noexcept {
    const wide::Uint256 dividend = wide::product(magnitude(a.units), Decimal::one);
    const Uint128 divisor = magnitude(b.units);
    if (dividend.upper >= divisor) return false;
    const wide::Quotient quotient = wide::divide(dividend, divisor);
    return finish_half_even(quotient.whole, quotient.remainder, divisor, signs_differ(a, b), result);
}

bool try_multiply(Decimal a, int64_t b, Decimal& result) noexcept {
    const wide::Uint256 exact = wide::product(magnitude(a.units), low(magnitude(b)));
    return exact.upper == 0 && with_sign(exact.lower, (a.units < 0) != (b < 0), result);
}

bool try_divide(Decimal a, int64_t b, Decimal& result) noexcept {
    if (b == 0) return false;
    const Uint128 dividend = magnitude(a.units);
    const uint64_t divisor = low(magnitude(b));
    const Uint128 whole = dividend / divisor;
    return finish_half_even(whole, low(dividend) - low(whole) * divisor, divisor, (a.units < 0) != (b < 0),
                            result);
}

bool try_round(Decimal a, int places, Decimal& result) noexcept {
    const Reciprocal& unit = last_place[places];
    const Uint128 raised = magnitude(a.units) + unit.divisor / 2;
    // For everyday amounts one multiplication nearly always finds the multiple, and it is easily checked.
    const Uint128 guess = Uint128{high(Uint128{low(raised >> 32)} * unit.rough)} * unit.divisor;
    if (raised - guess >= unit.divisor) return truncate_exactly(raised, unit, a.units < 0, result);
    result.units = static_cast<Int128>(a.units < 0 ? -guess : guess);
    return true;
}

Decimal operator+(Decimal a, Decimal b) {
    Decimal sum;
    if (__builtin_add_overflow(a.units, b.units, &sum.units)) raise_failed(a, "+", b);
    return sum;
}

Decimal operator-(Decimal a, Decimal b) {
    Decimal difference;
    if (__builtin_sub_overflow(a.units, b.units, &difference.units)) raise_failed(a, "-", b);
    return difference;
}

Decimal operator-(Decimal a) {
    Decimal negated;
    if (!with_sign(magnitude(a.units), a.units > 0, negated))
        raise(Code::decimal_overflow, fmt::format("-({})", to_string(a)));
    return negated;
}

Decimal operator*(Decimal a, Decimal b) {
    Decimal result;
    if (!try_multiply(a, b, result)) raise_failed(a, "*", b);
    return result;
}

Decimal operator/(Decimal a, Decimal b) {
    Decimal result;
    if (!try_divide(a, b, result)) raise_failed(a, "/", b);
    return result;
}

Decimal operator*(Decimal a, int64_t b) {
    Decimal result;
    if (!try_multiply(a, b, result)) raise_failed(a, "*", Decimal::from_int(b));
    return result;
}

Decimal operator/(Decimal a, int64_t b) {
    Decimal result;
    if (!try_divide(a, b, result)) raise_failed(a, "/", Decimal::from_int(b));
    return result;
}

Decimal multiply(Decimal a, Decimal b, int places, Rounding mode) {
    const auto result =
        wide::rounded_quotient(wide::product(magnitude(a.units), magnitude(b.units)),
                               powers_of_ten[2 * Decimal::places - places], signs_differ(a, b), places, mode);
    if (!result) raise_failed(a, "*", b);
    return *result;
}

Decimal divide(Decimal a, Decimal b, int places, Rounding mode) {
    const auto result = wide::rounded_quotient(wide::product(magnitude(a.units), powers_of_ten[places]),
                                               magnitude(b.units), signs_differ(a, b), places, mode);
    if (!result) raise_failed(a, "/", b);
    return *result;
}

Decimal round(Decimal a, int64_t places, Rounding mode) {
    if (places >= Decimal::places) return a;
    const Uint128 units = magnitude(a.units);
    // A unit past the table is more than twice any decimal, so only a step away from zero matters: it
    // overflows.
    const bool huge = places <= Decimal::places - static_cast<int64_t>(powers_of_ten.size());
    const Uint128 unit = huge ? ~Uint128{0} : powers_of_ten[Decimal::places - places];
    const Uint128 whole = units / unit;
    const wide::Rest rest =
        huge && units != 0 ? wide::Rest::BelowHalf : wide::rest_of(units - whole * unit, unit);
    const bool away = wide::rounds_away(rest, (whole & 1) != 0, a.units < 0, mode);
    Decimal result;
    if (!with_sign((whole + uint64_t{away}) * unit, a.units < 0, result))
        raise(Code::decimal_overflow, fmt::format("round({}, {})", to_string(a), places));
    return result;
}

Decimal abs(Decimal a) {
    return a.units < 0 ? -a : a;
}

Decimal floor_divide(Decimal a, Decimal b) {
    const auto result = wide::rounded_quotient(wide::Uint256{0, magnitude(a.units)}, magnitude(b.units),
                                               signs_differ(a, b), 0, Rounding::Floor);
    if (!result) raise_failed(a, "//", b);
    return *result;
}

Decimal modulo(Decimal a, Decimal b) {
    if (b.units == 0) raise_failed(a, "%", b);
    if (b.units == -1) return {};  // the lowest value % -1 is undefined in C++
    const Decimal remainder{a.units % b.units};
    return {remainder.units != 0 && signs_differ(remainder, b) ? remainder.units + b.units : remainder.units};
}

int significant_places(Decimal value) {
    uint64_t fraction = 0;
    whole_unit.divide(fraction, magnitude(value.units));
    if (fraction == 0) return 0;
    int places = Decimal::places;
    for (; fraction % 10 == 0; fraction /= 10) --places;
    return places;
}

double to_double(Decimal value) {
    const Uint128 units = magnitude(value.units);
    if (units == 0) return 0;
    // Scaled to 122 bits, the quotient has 62 or 63. Its lowest stands for all that is lost, which lets the
    // conversion to 53 bits be the only rounding.
    const int zeros = high(units) != 0 ? std::countl_zero(high(units)) : 64 + std::countl_zero(low(units));
    const Uint128 filled = units << zeros;
    uint64_t remainder = high(filled >> 6);
    const uint64_t whole = whole_unit.step(remainder, low(filled >> 6));
    const auto sticky = static_cast<int64_t>(whole | uint64_t{remainder != 0 || low(filled) % 64 != 0});
    return std::ldexp(static_cast<double>(value.units < 0 ? -sticky : sticky), 6 - zeros);
}

int64_t to_int(Decimal value) {
    const Int128 whole = value.units / Decimal::one;
    if (whole < INT64_MIN || whole > INT64_MAX) raise_int_overflow(fmt::format("int({})", to_string(value)));
    return static_cast<int64_t>(whole);
}

}  // namespace rk
