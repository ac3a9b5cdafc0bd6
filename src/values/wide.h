#pragma once

#include <array>
#include <bit>
#include <compare>
#include <cstdint>
#include <optional>

#include "values/decimal.h"

/// Unsigned arithmetic past 128 bits, for the intermediate results of decimal operations.
namespace rk::wide {

using Uint128 = unsigned __int128;

constexpr uint64_t low(Uint128 value) {
    return static_cast<uint64_t>(value);
}

constexpr uint64_t high(Uint128 value) {
    return static_cast<uint64_t>(value >> 64);
}

constexpr Uint128 join(uint64_t high_word, uint64_t low_word) {
    return Uint128{high_word} << 64 | low_word;
}

constexpr Uint128 magnitude(Int128 value) {
    return value < 0 ? -static_cast<Uint128>(value) : static_cast<Uint128>(value);
}

/// False if the value does not fit.
constexpr bool with_sign(Uint128 units, bool negative, Decimal& result) {
    constexpr Uint128 sign_bit = Uint128{1} << 127;
    if (units >= sign_bit && (units > sign_bit || !negative)) [[unlikely]]
        return false;
    result.units = static_cast<Int128>(negative ? -units : units);
    return true;
}

inline constexpr std::array<Uint128, 39> powers_of_ten = [] {
    std::array<Uint128, 39> powers{1};
    for (size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
    return powers;
}();

/// What a division leaves over, against half the divisor.
enum class Rest : uint8_t { Nothing, BelowHalf, Half, AboveHalf };

template <typename Unsigned>
constexpr Rest rest_of(const Unsigned& remainder, const Unsigned& divisor) {
    if (remainder == Unsigned{0}) return Rest::Nothing;
    const Unsigned missing = divisor - remainder;
    // A branch here would be a coin toss.
    return static_cast<Rest>(1 + int{remainder >= missing} + int{remainder > missing});
}

/// Whether a truncated quotient moves one step away from zero.
constexpr bool rounds_away(Rest rest, bool odd, bool negative, Rounding mode) {
    switch (mode) {
        case Rounding::HalfUp: return rest >= Rest::Half;
        case Rounding::HalfEven: return static_cast<int>(rest) + int{odd} > static_cast<int>(Rest::Half);
        case Rounding::Up: return rest != Rest::Nothing;
        case Rounding::Down: return false;
        case Rounding::Ceiling: return rest != Rest::Nothing && !negative;
        case Rounding::Floor: return rest != Rest::Nothing && negative;
    }
    return false;
}

struct Uint256 {
    Uint128 upper;
    Uint128 lower;

    constexpr auto operator<=>(const Uint256&) const = default;
};

constexpr Uint256 product(Uint128 a, Uint128 b) {
    const Uint128 bottom = Uint128{low(a)} * low(b);
    const Uint128 left = Uint128{high(a)} * low(b) + high(bottom);
    const Uint128 right = Uint128{low(a)} * high(b) + low(left);
    return {Uint128{high(a)} * high(b) + high(left) + high(right), join(low(right), low(bottom))};
}

struct Quotient {
    Uint128 whole;
    Uint128 remainder;
};

/// The quotient must fit: `dividend.upper < divisor`.
Quotient divide(const Uint256& dividend, Uint128 divisor);

/// A whole number of up to `capacity` words. Callers keep their results within that.
class Natural {
public:
    static constexpr int capacity = 12;

    constexpr Natural(Uint128 value = 0)
        : words_{low(value), high(value)}, size_(high(value) != 0 ? 2 : int{value != 0}) {}

    /// In words, without leading zeros.
    int size() const { return size_; }
    uint64_t word(int index) const { return index >= 0 && index < size_ ? words_[index] : 0; }
    /// The lowest two words.
    Uint128 bottom() const { return join(words_[1], words_[0]); }
    /// Times 2^(64 * words), dropping what falls below 1.
    Natural shifted(int64_t words) const;

    Natural operator+(const Natural& other) const;
    /// `other` must not be the larger.
    Natural operator-(const Natural& other) const;
    Natural operator*(const Natural& other) const;
    /// Gives the quotient and keeps the remainder. The divisor must not be zero.
    Natural take_multiples_of(const Natural& divisor);

    bool operator==(const Natural&) const = default;
    std::strong_ordering operator<=>(const Natural& other) const;

private:
    void trim(int size);

    std::array<uint64_t, capacity> words_;  ///< lowest first; zeros from size_ on
    int size_;
};

/// `dividend / divisor`, rounded to a whole count of 10^-places. Nothing on overflow.
std::optional<Decimal> rounded_quotient(const Uint256& dividend, Uint128 divisor, bool negative, int places,
                                        Rounding mode);
std::optional<Decimal> rounded_quotient(Natural dividend, const Natural& divisor, bool negative, int places,
                                        Rounding mode);

}  // namespace rk::wide
