#include "values/numbers.h"

#include <algorithm>
#include <cmath>

#include "runtime/as_float.h"
#include "runtime/call.h"
#include "runtime/library.h"

namespace rk::runtime {
namespace {

/// Applies a function of the C library, unless its value shows that the argument is outside its domain or
/// that the result is out of range.
void give_checked(Call& call, double (*function)(double), std::string_view domain) {
    const double x = as_float(call[0]);
    const double value = function(x);
    if (!std::isfinite(value) && !std::isnan(x) && value != x) {
        const std::string text = fmt::format("{}({})", call.site.builtin->name(), x);
        if (value > 0) raise_float_overflow(text);
        raise(Code::outside_domain, text, fmt::format("the argument must {}", domain));
    }
    call.give.floating(value);
}

void sine(Call& call) {
    give_checked(call, std::sin, "be finite");
}

void cosine(Call& call) {
    give_checked(call, std::cos, "be finite");
}

void tangent(Call& call) {
    give_checked(call, std::tan, "be finite");
}

void arc_sine(Call& call) {
    give_checked(call, std::asin, "be from -1 to 1");
}

void arc_cosine(Call& call) {
    give_checked(call, std::acos, "be from -1 to 1");
}

void arc_tangent(Call& call) {
    call.give.floating(std::atan(as_float(call[0])));
}

void angle_of_point(Call& call) {
    call.give.floating(std::atan2(as_float(call[0]), as_float(call[1])));
}

void int_magnitude(Call& call) {
    const int64_t x = call[0].integer();
    if (x == INT64_MIN) raise_int_overflow(fmt::format("abs({})", x));
    call.give.integer(x < 0 ? -x : x);
}

void same_number(Call& call) {
    call.give.copy(call[0]);
}

constexpr ir::Builtin number_table[] = {
    {R"(round(x: int, places: int = 0, mode: string = "half-up") -> int)",
     "Rounds to a number of decimal places, which may be negative. The modes are `half-up` (away from zero), "
     "`half-even`, `up`, `down`, `ceiling` and `floor`.",
     R"(round(2.665, 2, mode: "half-even") => 2.66)",
     [](Call& call) {
         call.give.integer(round_int(call[0].integer(), call[1].integer(), rounding_named(call[2].text())));
     }},
    {R"(round(x: decimal, places: int = 0, mode: string = "half-up") -> decimal)", "", "",
     [](Call& call) {
         call.give.decimal(round(call[0].decimal(), call[1].integer(), rounding_named(call[2].text())));
     }},
    {R"(round(x: float, places: int = 0, mode: string = "half-up") -> float)", "", "",
     [](Call& call) {
         call.give.floating(
             round_float(call[0].floating(), call[1].integer(), rounding_named(call[2].text())));
     }},

    {"floor(x: int) -> int", "The whole number at or below `x`, of the same type.", "floor(-2.5) => -3",
     same_number},
    {"floor(x: decimal) -> decimal", "", "",
     [](Call& call) { call.give.decimal(round(call[0].decimal(), 0, Rounding::Floor)); }},
    {"floor(x: float) -> float", "", "",
     [](Call& call) { call.give.floating(std::floor(call[0].floating()) + 0.0); }},
    {"ceil(x: int) -> int", "The whole number at or above `x`, of the same type.", "ceil(2.1) => 3",
     same_number},
    {"ceil(x: decimal) -> decimal", "", "",
     [](Call& call) { call.give.decimal(round(call[0].decimal(), 0, Rounding::Ceiling)); }},
    {"ceil(x: float) -> float", "", "",
     [](Call& call) { call.give.floating(std::ceil(call[0].floating()) + 0.0); }},

    {"abs(x: int) -> int", "`x` without its sign.", "abs(-4.5) => 4.5", int_magnitude},
    {"abs(x: decimal) -> decimal", "", "", [](Call& call) { call.give.decimal(abs(call[0].decimal())); }},
    {"abs(x: float) -> float", "", "", [](Call& call) { call.give.floating(std::abs(call[0].floating())); }},

    {"min(a: int, b: int) -> int", "The smaller of two values.", "min(3, 2.5) => 2.5",
     [](Call& call) { call.give.integer(std::min(call[0].integer(), call[1].integer())); }},
    {"min(a: decimal, b: decimal) -> decimal", "", "",
     [](Call& call) { call.give.decimal(std::min(call[0].decimal(), call[1].decimal())); }},
    {"min(a: float, b: float) -> float", "", "",
     [](Call& call) {
         const double a = call[0].floating(), b = call[1].floating();
         call.give.floating(b < a || std::isnan(b) ? b : a);
     }},
    {"max(a: int, b: int) -> int", "The larger of two values.", "max(3, 2.5) => 3",
     [](Call& call) { call.give.integer(std::max(call[0].integer(), call[1].integer())); }},
    {"max(a: decimal, b: decimal) -> decimal", "", "",
     [](Call& call) { call.give.decimal(std::max(call[0].decimal(), call[1].decimal())); }},
    {"max(a: float, b: float) -> float", "", "",
     [](Call& call) {
         const double a = call[0].floating(), b = call[1].floating();
         call.give.floating(b > a || std::isnan(b) ? b : a);
     }},

    {"sqrt(x: float) -> float", "The square root.", "sqrt(6.25) => 2.5",
     [](Call& call) { give_checked(call, std::sqrt, "not be negative"); }},
    {"sqrt(x: decimal) -> decimal", "", "", [](Call& call) { call.give.decimal(sqrt(call[0].decimal())); }},
    {"exp(x: float) -> float", "e to the power `x`.", "exp(1.0) => 2.718281828459045235",
     [](Call& call) { give_checked(call, std::exp, "be a number"); }},
    {"exp(x: decimal) -> decimal", "", "", [](Call& call) { call.give.decimal(exp(call[0].decimal())); }},
    {"ln(x: float) -> float", "The natural logarithm.", "ln(2.0) => 0.693147180559945309",
     [](Call& call) { give_checked(call, std::log, "be above zero"); }},
    {"ln(x: decimal) -> decimal", "", "", [](Call& call) { call.give.decimal(ln(call[0].decimal())); }},
    {"log10(x: float) -> float", "The logarithm to base 10.", "log10(0.001) => -3",
     [](Call& call) { give_checked(call, std::log10, "be above zero"); }},
    {"log10(x: decimal) -> decimal", "", "", [](Call& call) { call.give.decimal(log10(call[0].decimal())); }},

    {"sin(x: float) -> float", "The sine of an angle in radians.", "sin(pi / 2) => 1", sine},
    {"sin(x: decimal) -> float", "", "", sine},
    {"cos(x: float) -> float", "The cosine of an angle in radians.", "cos(pi) => -1", cosine},
    {"cos(x: decimal) -> float", "", "", cosine},
    {"tan(x: float) -> float", "The tangent of an angle in radians.", "round(tan(pi / 4), 6) => 1", tangent},
    {"tan(x: decimal) -> float", "", "", tangent},
    {"asin(x: float) -> float", "The angle from -pi/2 to pi/2 whose sine is `x`.", "asin(1) / pi => 0.5",
     arc_sine},
    {"asin(x: decimal) -> float", "", "", arc_sine},
    {"acos(x: float) -> float", "The angle from 0 to pi whose cosine is `x`.", "acos(-1) / pi => 1",
     arc_cosine},
    {"acos(x: decimal) -> float", "", "", arc_cosine},
    {"atan(x: float) -> float", "The angle from -pi/2 to pi/2 whose tangent is `x`.", "atan(1) / pi => 0.25",
     arc_tangent},
    {"atan(x: decimal) -> float", "", "", arc_tangent},
    {"atan2(y: float, x: float) -> float", "The angle of the point (x, y), from -pi to pi.",
     "atan2(1, -1) / pi => 0.75", angle_of_point},
    {"atan2(y: decimal, x: decimal) -> float", "", "", angle_of_point},

    {"^(base: int, exponent: int) -> int", "A power.", "1.1 ^ 3 => 1.331",
     [](Call& call) { call.give.integer(power(call[0].integer(), call[1].integer())); }},
    {"^(base: decimal, exponent: int) -> decimal", "", "",
     [](Call& call) { call.give.decimal(power(call[0].decimal(), call[1].integer())); }},
    {"^(base: decimal, exponent: decimal) -> decimal", "", "",
     [](Call& call) { call.give.decimal(power(call[0].decimal(), call[1].decimal())); }},
    {"^(base: float, exponent: int) -> float", "", "",
     [](Call& call) { call.give.floating(power(call[0].floating(), call[1].integer())); }},
    {"^(base: float, exponent: float) -> float", "", "",
     [](Call& call) { call.give.floating(power(call[0].floating(), call[1].floating())); }},

    {"//(a: decimal, b: decimal) -> decimal", "The whole number at or below `a / b`.", "-7.5 // 2 => -4",
     [](Call& call) { call.give.decimal(floor_divide(call[0].decimal(), call[1].decimal())); }},
    {"//(a: float, b: float) -> float", "", "",
     [](Call& call) { call.give.floating(floor_divide(call[0].floating(), call[1].floating())); }},
    {"%(a: decimal, b: decimal) -> decimal", "What `a // b` leaves over. It has the sign of `b`.",
     "-7.5 % 2 => 0.5", [](Call& call) { call.give.decimal(modulo(call[0].decimal(), call[1].decimal())); }},
    {"%(a: float, b: float) -> float", "", "",
     [](Call& call) { call.give.floating(modulo(call[0].floating(), call[1].floating())); }},

    {"int(x: int) -> int", "Converts a number, toward zero, or reads a whole number from text.",
     "int(-2.9) => -2", same_number},
    {"int(x: decimal) -> int", "", "", [](Call& call) { call.give.integer(to_int(call[0].decimal())); }},
    {"int(x: float) -> int", "", "", [](Call& call) { call.give.integer(to_int(call[0].floating())); }},
    {"int(x: string) -> int", "", "", [](Call& call) { call.give.integer(int_from_text(call[0].text())); }},
    {"decimal(x: int) -> decimal",
     "Converts a number or reads text. A float gives the digits that it prints as, to 18 places.",
     R"(decimal("19.90") + decimal(1e-1) => 20)",
     [](Call& call) { call.give.decimal(Decimal::from_int(call[0].integer())); }},
    {"decimal(x: decimal) -> decimal", "", "", same_number},
    {"decimal(x: float) -> decimal", "", "",
     [](Call& call) { call.give.decimal(to_decimal(call[0].floating())); }},
    {"decimal(x: string) -> decimal", "", "",
     [](Call& call) { call.give.decimal(decimal_from_text(call[0].text())); }},
    {"float(x: int) -> float", "Converts a number to the nearest float, or reads text.",
     "float(1) / 3 => 0.3333333333333333",
     [](Call& call) { call.give.floating(static_cast<double>(call[0].integer())); }},
    {"float(x: decimal) -> float", "", "",
     [](Call& call) { call.give.floating(to_double(call[0].decimal())); }},
    {"float(x: float) -> float", "", "", same_number},
    {"float(x: string) -> float", "", "",
     [](Call& call) { call.give.floating(float_from_text(call[0].text())); }},

    {"is_nan(x: float) -> bool", "Whether a float is not a number.", R"(is_nan(float("nan")) => true)",
     [](Call& call) { call.give.boolean(std::isnan(call[0].floating())); }},
};

}  // namespace

Builtins number_builtins() {
    return number_table;
}

}  // namespace rk::runtime
