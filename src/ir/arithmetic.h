#pragma once

#include <cmath>

#include "ir/module.h"

/// What the operations on numbers mean, for the VM and for folding constants. Each returns false on a fault.
namespace rk::ir {

constexpr bool fits(int64_t value, int64_t width) {
    return width == 64 || value == static_cast<int32_t>(value);
}

/// Div, Rem, FloorDiv or FloorMod.
[[gnu::always_inline]] inline bool divide_integers(Op op, int64_t a, int64_t b, int64_t& result) {
    const bool wants_quotient = op == Op::Div || op == Op::FloorDiv;
    if (b == 0) [[unlikely]]
        return false;
    if (b == -1) [[unlikely]]
        return !__builtin_sub_overflow(int64_t{0}, wants_quotient ? a : 0, &result);
    if ((static_cast<Word>(a | b) >> 32) == 0) {  // many processors divide 32 bits much faster
        const auto dividend = static_cast<uint32_t>(a), divisor = static_cast<uint32_t>(b);
        result = wants_quotient ? dividend / divisor : dividend % divisor;
        return true;
    }
    const int64_t quotient = a / b, remainder = a % b;
    const bool rounds_down =
        (op == Op::FloorDiv || op == Op::FloorMod) && remainder != 0 && (remainder ^ b) < 0;
    result = wants_quotient ? quotient - rounds_down : remainder + (rounds_down ? b : 0);
    return true;
}

/// Any operation from Add to Or. Neg ignores `b`.
[[gnu::always_inline]] inline bool compute_integer(Op op, int64_t width, int64_t a, int64_t b,
                                                   int64_t& result) {
    switch (op) {
        case Op::Add: return !__builtin_add_overflow(a, b, &result) && fits(result, width);
        case Op::Sub: return !__builtin_sub_overflow(a, b, &result) && fits(result, width);
        case Op::Mul: return !__builtin_mul_overflow(a, b, &result) && fits(result, width);
        case Op::Neg: return !__builtin_sub_overflow(int64_t{0}, a, &result) && fits(result, width);
        case Op::WrapAdd:
            result = static_cast<int64_t>(static_cast<Word>(a) + static_cast<Word>(b));
            return true;
        case Op::And: result = a & b; return true;
        case Op::Or: result = a | b; return true;
        default: return divide_integers(op, a, b, result) && fits(result, width);
    }
}

/// Any operation from FAdd to FSqrt. Those of one operand ignore `b`.
[[gnu::always_inline]] inline bool compute_float(Op op, double a, double b, double& result) {
    switch (op) {
        case Op::FAdd: result = a + b; return true;
        case Op::FSub: result = a - b; return true;
        case Op::FMul: result = a * b; return true;
        case Op::FNeg: result = -a; return true;
        case Op::FAbs: result = std::fabs(a); return true;
        case Op::FDiv:
            if (b == 0) return false;
            result = a / b;
            return true;
        default:
            if (a < 0) return false;
            result = std::sqrt(a);
            return true;
    }
}

/// FloatToInt.
inline bool truncate(double value, int64_t& result) {
    if (!(value >= -0x1p63 && value < 0x1p63)) return false;
    result = static_cast<int64_t>(value);
    return true;
}

}  // namespace rk::ir
