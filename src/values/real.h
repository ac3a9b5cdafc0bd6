#pragma once

#include "values/wide.h"

namespace rk {

/// A floating-point number of at least 256 bits, with an exponent that no calculation exhausts. A formula
/// that is worked out in it and then made a decimal is, in effect, rounded once.
class Real {
public:
    Real(int64_t value = 0) : Real(wide::magnitude(value), 0, value < 0) {}
    static Real of(Decimal value);
    /// Exactly. It must be finite.
    static Real of(double value);

    /// Rounds half to even. Nothing if it is out of range.
    std::optional<Decimal> to_decimal() const;
    /// Infinite if it is out of range.
    long double approximate() const;
    /// Nothing unless it is a whole number that fits.
    std::optional<int64_t> to_whole() const;

    /// -1, 0 or 1.
    int sign() const { return digits_.size() == 0 ? 0 : negative_ ? -1 : 1; }

    Real operator-() const { return {digits_, exponent_, !negative_}; }
    friend Real operator+(const Real& a, const Real& b);
    friend Real operator-(const Real& a, const Real& b) { return a + -b; }
    friend Real operator*(const Real& a, const Real& b);
    /// `b` must not be zero.
    friend Real operator/(const Real& a, const Real& b);

    friend Real exp(const Real& x);
    /// `x` must be above zero.
    friend Real ln(const Real& x);

private:
    Real(const wide::Natural& digits, int64_t exponent, bool negative);

    /// The value is below 2^(64 * top()).
    int64_t top() const { return exponent_ + digits_.size(); }

    wide::Natural digits_;
    int64_t exponent_;  ///< in words
    bool negative_;
};

/// A base of zero needs an exponent of at least zero.
Real power(const Real& base, int64_t exponent);
/// The base must be above zero.
Real power(const Real& base, const Real& exponent);

}  // namespace rk
