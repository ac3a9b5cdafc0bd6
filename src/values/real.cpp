#include "values/real.h"

#include <algorithm>
#include <cmath>

namespace rk {
namespace {

using wide::Natural;

/// The highest word may hold a single bit, so four are always full.
constexpr int real_words = 5;
/// Exponents stop here, so that sums of them cannot overflow.
constexpr int64_t farthest_exponent = int64_t{1} << 48;

/// The two highest words, as a count of the lower one.
long double leading_words(const Natural& digits) {
    return static_cast<long double>(digits.word(digits.size() - 1)) * 0x1p64L +
           static_cast<long double>(digits.word(digits.size() - 2));
}

}  // namespace

Real::Real(const Natural& digits, int64_t exponent, bool negative)
    : digits_(digits.size() > real_words ? digits.shifted(real_words - digits.size()) : digits),
      exponent_(digits.size() == 0 ? 0
                                   : std::clamp(exponent + digits.size() - digits_.size(), -farthest_exponent,
                                                farthest_exponent)),
      negative_(negative) {}

Real Real::of(Decimal value) {
    return Real(wide::magnitude(value.units), 0, value.units < 0) / Real(Decimal::one);
}

Real Real::of(double value) {
    int bits = 0;
    const auto digits = static_cast<uint64_t>(std::frexp(std::abs(value), &bits) * 0x1p64);
    return {wide::Uint128{digits} << (bits & 63), (bits >> 6) - 1, value < 0};
}

std::optional<Decimal> Real::to_decimal() const {
    if (top() > 2) return std::nullopt;
    // Rounding to one word below the last place comes first, so that an exact tie which binary digits can
    // only approach is still a tie.
    const Natural two_words_below = (digits_ * Natural(Decimal::one)).shifted(exponent_ + 2);
    const Natural one_word_below = (two_words_below + Natural(uint64_t{1} << 63)).shifted(-1);
    return wide::rounded_quotient(one_word_below, Natural(wide::join(1, 0)), negative_, Decimal::places,
                                  Rounding::HalfEven);
}

long double Real::approximate() const {
    constexpr int64_t beyond_any_float = 1000;
    const auto words = static_cast<int>(std::clamp(top() - 2, -beyond_any_float, beyond_any_float));
    return std::ldexp(sign() * leading_words(digits_), 64 * words);
}

std::optional<int64_t> Real::to_whole() const {
    if (sign() == 0) return 0;
    if (top() != 1) return std::nullopt;
    const uint64_t whole = digits_.word(digits_.size() - 1);
    if (whole > INT64_MAX || Natural(whole).shifted(-exponent_) != digits_) return std::nullopt;
    return sign() * static_cast<int64_t>(whole);
}

Real operator+(const Real& a, const Real& b) {
    if (a.sign() == 0) return b;
    if (b.sign() == 0) return a;
    const int64_t exponent = std::max(a.top(), b.top()) - real_words;
    const Natural x = a.digits_.shifted(a.exponent_ - exponent);
    const Natural y = b.digits_.shifted(b.exponent_ - exponent);
    if (a.negative_ == b.negative_) return {x + y, exponent, a.negative_};
    const bool first_is_larger = x > y;
    const Natural difference = first_is_larger ? x - y : y - x;
    // What cancels down to the last word is the rounding error of two equal values.
    if (difference.size() <= 1) return 0;
    return {difference, exponent, first_is_larger ? a.negative_ : b.negative_};
}

Real operator*(const Real& a, const Real& b) {
    return {a.digits_ * b.digits_, a.exponent_ + b.exponent_, a.negative_ != b.negative_};
}

Real operator/(const Real& a, const Real& b) {
    const int extra = real_words + b.digits_.size() - a.digits_.size();
    return {a.digits_.shifted(extra).take_multiples_of(b.digits_), a.exponent_ - extra - b.exponent_,
            a.negative_ != b.negative_};
}

Real exp(const Real& x) {
    constexpr long double beyond_any_use = 0x1p44L;
    const long double size = std::abs(x.approximate());
    if (size > beyond_any_use) return {1, x.sign() * farthest_exponent, false};

    // e^x is (e^(x / 2^n))^(2^n). Below 2^-8, this many terms of the series reach the last bit.
    constexpr int terms = 22;
    const int halvings = std::bit_width(static_cast<uint64_t>(size * 256));
    const Real small = x * Real(wide::Uint128{1} << (64 - halvings), -1, false);
    Real sum = 1;
    wide::Uint128 coefficient = 1;
    for (int term = terms; term > 0; --term) {
        coefficient *= term;
        sum = sum * small + Real(coefficient, 0, false);
    }
    sum = sum / Real(coefficient, 0, false);
    for (int i = 0; i < halvings; ++i) sum = sum * sum;
    return sum;
}

Real ln(const Real& x) {
    // ln x is estimate + 2 atanh z, and z is so small that three terms of that series do.
    const long double rough =
        std::log(leading_words(x.digits_) * 0x1p-64L) + (x.top() - 1) * std::log(0x1p64L);
    const Real estimate = Real::of(static_cast<double>(rough));
    const Real reached = exp(estimate);
    const Real z = (x - reached) / (x + reached);
    const Real square = z * z;
    return estimate + z * (30 + square * (10 + square * 6)) / 15;
}

Real power(const Real& base, int64_t exponent) {
    if (exponent == 0) return 1;
    const uint64_t count = wide::low(wide::magnitude(exponent));
    Real result = base;
    for (uint64_t bit = std::bit_floor(count) >> 1; bit != 0; bit >>= 1) {
        result = result * result;
        if ((count & bit) != 0) result = result * base;
    }
    return exponent < 0 ? 1 / result : result;
}

Real power(const Real& base, const Real& exponent) {
    const auto whole = exponent.to_whole();
    return whole ? power(base, *whole) : exp(exponent * ln(base));
}

}  // namespace rk
