#pragma once

#include "values/decimal.h"

/// Powers, logarithms, rounding and parsing for ints, decimals and floats. Each raises an error outside its
/// domain and where the result is out of range. A decimal result is the nearest to the true one.
namespace rk {

int64_t power(int64_t base, int64_t exponent);
Decimal power(Decimal base, int64_t exponent);
Decimal power(Decimal base, Decimal exponent);
double power(double base, int64_t exponent);
double power(double base, double exponent);

Decimal sqrt(Decimal x);
Decimal exp(Decimal x);
Decimal ln(Decimal x);
Decimal log10(Decimal x);

int64_t round_int(int64_t x, int64_t places, Rounding mode);
/// Rounds the shortest digits that read back as `x`, which are the ones that users see: 2.675 goes up.
double round_float(double x, int64_t places, Rounding mode);

/// The whole number at or below `a / b`.
double floor_divide(double a, double b);
/// What floor_divide leaves over. It has the sign of `b`.
double modulo(double a, double b);

/// Toward zero.
int64_t to_int(double x);

// These allow spaces around the number.
int64_t int_from_text(std::string_view text);
Decimal decimal_from_text(std::string_view text);
double float_from_text(std::string_view text);

/// `what` is the expression whose value does not fit.
[[noreturn]] void raise_int_overflow(const std::string& what);
[[noreturn]] void raise_float_overflow(const std::string& what);

}  // namespace rk
