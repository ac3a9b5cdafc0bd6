#pragma once

#include "runtime/call.h"

namespace rk::runtime {

/// The float nearest to an int, a decimal, a float or the amount of money; a date's days.
inline double as_float(View number) {
    switch (number.type->kind) {
        case ir::Kind::Float: return number.floating();
        case ir::Kind::Decimal:
        case ir::Kind::Money: return to_double(number.decimal());
        default: return static_cast<double>(number.integer());
    }
}

}  // namespace rk::runtime
