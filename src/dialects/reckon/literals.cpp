#include <cmath>

#include "dialects/reckon/tables.h"

namespace rk::dialects {
namespace {

std::optional<double> calculate_as_float(std::string_view name, double a) {
    if (name == "-") return -a;
    if (name == "abs") return std::abs(a);
    if (name == "sqrt") return std::sqrt(a);
    if (name == "exp") return std::exp(a);
    if (name == "ln") return std::log(a);
    if (name == "log10") return std::log10(a);
    return std::nullopt;
}

std::optional<double> calculate_as_float(std::string_view name, double a, double b) {
    if (name == "+") return a + b;
    if (name == "-") return a - b;
    if (name == "*") return a * b;
    if (name == "/") return a / b;
    if (name == "^") return std::pow(a, b);
    return std::nullopt;
}

}  // namespace

Value as_literal_if(const Use& use, Value result) {
    if (use.arguments.empty() || use.arguments.size() > 2 ||
        !(result.is(Kind::Int) || result.is(Kind::Decimal)))
        return result;
    const std::optional<double> a = use.arguments.front().as_float;
    const std::optional<double> b = use.arguments.back().as_float;
    if (!a || !b) return result;
    result.as_float =
        use.arguments.size() == 1 ? calculate_as_float(use.name, *a) : calculate_as_float(use.name, *a, *b);
    result.is_literal = result.as_float.has_value();
    return result;
}

}  // namespace rk::dialects
