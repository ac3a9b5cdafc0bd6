#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace rk {

using Int128 = __int128;

enum class Rounding : uint8_t { HalfUp, HalfEven, Up, Down, Ceiling, Floor };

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
Decimal multiply(Decimal a, Decimal b, int places, Rounding mode);
Decimal divide(Decimal a, Decimal b, int places, Rounding mode);
Decimal round(Decimal a, int64_t places, Rounding mode);

/// Reads `[+-]digits[.digits]`, where one run of digits may be empty. Gives nothing for other text, for a
/// value out of range, and for more than 18 places that are not zeros.
std::optional<Decimal> parse_decimal(std::string_view text);
/// Without trailing zeros past `least_places`.
std::string to_string(Decimal value, int least_places = 0);
/// The nearest double.
double to_double(Decimal value);

}  // namespace rk
