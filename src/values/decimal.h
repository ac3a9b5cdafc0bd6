#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace rk {

using Int128 = __int128;

enum class Rounding : uint8_t { HalfUp, HalfEven, Up, Down, Ceiling, Floor };

/// `"half-up"`, `"half-even"`, `"up"`, `"down"`, `"ceiling"` or `"floor"`. Raises an error for any other
/// name.
Rounding rounding_named(std::string_view name);

/// A signed count of 10^-18. Every result is rounded at most once.
struct Decimal {
    static constexpr int places = 18;
    static constexpr int64_t one = 1'000'000'000'000'000'000;

    Int128 units = 0;

    static constexpr Decimal from_int(int64_t value) { return {Int128{value} * one}; }
    static constexpr Decimal from_words(uint64_t low, uint64_t high) {
        return {static_cast<Int128>(static_cast<unsigned __int128>(high) << 64 | low)};
    }
    constexpr uint64_t low() const { return static_cast<uint64_t>(units); }
    constexpr uint64_t high() const { return static_cast<uint64_t>(units >> 64); }

    constexpr auto operator<=>(const Decimal&) const = default;
};

// These return false on overflow or division by zero. They round half to even, but try_round half up.
// `places` is 0 to 18, here and in multiply() and divide().
bool try_multiply(Decimal a, Decimal b, Decimal& result) noexcept;
bool try_divide(Decimal a, Decimal b, Decimal& result) noexcept;
bool try_multiply(Decimal a, int64_t b, Decimal& result) noexcept;
bool try_divide(Decimal a, int64_t b, Decimal& result) noexcept;
bool try_round(Decimal a, int places, Decimal& result) noexcept;

// These raise an error that shows the operation and its operands.
Decimal operator+(Decimal a, Decimal b);
Decimal operator-(Decimal a, Decimal b);
Decimal operator-(Decimal a);
Decimal operator*(Decimal a, Decimal b);
Decimal operator/(Decimal a, Decimal b);
Decimal operator*(Decimal a, int64_t b);
Decimal operator/(Decimal a, int64_t b);
Decimal multiply(Decimal a, Decimal b, int places, Rounding mode);
Decimal divide(Decimal a, Decimal b, int places, Rounding mode);
/// Negative places round to tens, hundreds and so on.
Decimal round(Decimal a, int64_t places, Rounding mode);
Decimal abs(Decimal a);
/// The whole number at or below `a / b`.
Decimal floor_divide(Decimal a, Decimal b);
/// What floor_divide leaves over. It has the sign of `b`.
Decimal modulo(Decimal a, Decimal b);

/// The places that it takes to write `value` in full.
int significant_places(Decimal value);

/// Reads `[+-]digits[.digits]`, where one run of digits may be empty. Gives nothing for other text, for a
/// value out of range, and for more than 18 places that are not zeros.
std::optional<Decimal> parse_decimal(std::string_view text);
/// Also reads an exponent, as in `2.5e-3`. Rounds half to even past 18 places if `may_round`.
std::optional<Decimal> parse_scientific(std::string_view text, bool may_round);
/// Without trailing zeros past `least_places`.
std::string to_string(Decimal value, int least_places = 0);
/// The nearest double.
double to_double(Decimal value);
/// The shortest digits that read back as `value`, rounded to 18 places. Raises an error if it is out of
/// range.
Decimal to_decimal(double value);
/// Toward zero. Raises an error if it is out of range.
int64_t to_int(Decimal value);

}  // namespace rk
