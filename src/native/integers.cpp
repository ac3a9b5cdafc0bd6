// Integer operations. The operands of a 32-bit one fit 32 bits, and are held sign-extended.

#include "native/function_compiler.h"

namespace rk::native {
namespace {

constexpr RegisterId float_divisor = first_float_register + 14;

bool gives_quotient(Op op) {
    return op == Op::Div || op == Op::FloorDiv;
}

bool floors(Op op) {
    return op == Op::FloorDiv || op == Op::FloorMod;
}

/// For n from 0 to 2^(bits - 1), n / divisor is the high word of n * multiplier, shifted right.
struct Reciprocal {
    uint64_t multiplier;
    int shift;
};

/// Rounding 2^(64 + shift) / divisor up is exact if n times the excess stays below 2^(64 + shift). That is so
/// at the latest when 2^(shift + 1) passes the divisor, and the multiplier still fits a word then.
Reciprocal find_reciprocal(uint64_t divisor, int bits) {
    for (int shift = 0;; ++shift) {
        const unsigned __int128 scale = static_cast<unsigned __int128>(1) << (64 + shift);
        const unsigned __int128 multiplier = scale / divisor + 1;
        if ((multiplier * divisor - scale) << (bits - 1) < scale)
            return {static_cast<uint64_t>(multiplier), shift};
    }
}

CondCode signed_condition(ir::Condition condition) {
    constexpr CondCode codes[] = {CondCode::kEqual,    CondCode::kNotEqual, CondCode::kSignedLT,
                                  CondCode::kSignedLE, CondCode::kSignedGT, CondCode::kSignedGE};
    return codes[static_cast<size_t>(condition)];
}

}  // namespace

void FunctionCompiler::add_or_subtract() {
    const bool adds = instruction_->op == Op::Add;
    const size_t left = adds ? registers_.better_to_overwrite() : 0;
    const Operand result = registers_.overwrite(0, left);
    const Operand right = registers_.source(1 - left);
    code_.emit(adds ? kIdAdd : kIdSub, result, right);
    check_width(result, fault([&] {
                    if (result == registers_.place(left)) code_.emit(adds ? kIdSub : kIdAdd, result, right);
                }));
}

void FunctionCompiler::negate() {
    const Operand result = registers_.overwrite(0, 0);
    code_.emit(kIdNeg, result);
    check_width(result, fault([&] { code_.emit(kIdNeg, result); }));
}

/// Follows a 64-bit operation. Checking a narrow result on the side keeps it ready a cycle sooner.
void FunctionCompiler::check_width(const Operand& result, const Label& on_overflow) {
    if (!is_narrow()) return code_.jump_if(CondCode::kOverflow, on_overflow);
    code_.emit(kIdMovsxd, scratch, low_half(result));
    code_.emit(kIdCmp, scratch, result);
    code_.jump_if(CondCode::kNotEqual, on_overflow);
}

void FunctionCompiler::multiply() {
    const size_t left = registers_.better_to_overwrite();
    const Operand right = registers_.source(1 - left);
    const bool has_three_operands = right.isImm() && !registers_.ends(left);
    const Operand result = has_three_operands ? registers_.fresh(0) : registers_.overwrite(0, left);
    const bool is_in_place = result == registers_.place(left);
    if (is_in_place) code_.move(scratch, result);
    if (has_three_operands)
        code_.emit(kIdImul, sized(result), sized(registers_.register_or_memory(left)),
                   right.as<Imm>().valueAs<int32_t>());
    else
        code_.emit(kIdImul, sized(result), sized(right));
    code_.jump_if(CondCode::kOverflow, fault([&] {
                      if (is_in_place) code_.move(result, scratch);
                  }));
    if (is_narrow()) code_.emit(kIdMovsxd, result, low_half(result));
}

void FunctionCompiler::wrapping_add() {
    const size_t left = registers_.better_to_overwrite();
    const Operand base = registers_.place(left), step = registers_.source(1 - left);
    if (registers_.ends(left) || !base.isReg() || !step.isImm()) return combine(kIdAdd);
    code_.emit(kIdLea, registers_.fresh(0), x86::ptr(base.as<x86::Gp>(), step.as<Imm>().valueAs<int32_t>()));
}

void FunctionCompiler::combine(InstId id) {
    const size_t left = registers_.better_to_overwrite();
    const Operand result = registers_.overwrite(0, left);
    code_.emit(id, result, registers_.source(1 - left));
}

void FunctionCompiler::divide() {
    if (const std::optional<int64_t> divisor = registers_.constant(1); divisor && *divisor > 0)
        return std::has_single_bit(static_cast<uint64_t>(*divisor)) ? divide_by_power_of_two(*divisor)
                                                                    : divide_by_constant(*divisor);
    const Op op = instruction_->op;
    const bool uses_floats = tests_divisibility();
    registers_.claim(wide_registers | (uses_floats ? only(float_divisor) : 0));
    const Operand divisor = registers_.in_register(1);
    const Operand result = gives_quotient(op) ? x86::rax : x86::rdx;
    code_.move(x86::rax, registers_.place(0));

    // The processor traps on a divisor of 0, and on -1 with the lowest dividend.
    const Label divided = code_.new_label(), on_fault = fault();
    code_.emit(kIdLea, scratch, word_at(divisor, 1));
    code_.emit(kIdCmp, scratch, Imm(1));
    code_.jump_if(CondCode::kUnsignedLE, code_.out_of_line([&] {
        code_.jump_if(CondCode::kEqual, on_fault);
        code_.move(x86::rdx, Imm(0));
        if (gives_quotient(op)) {
            code_.emit(kIdNeg, sized(x86::rax));
            code_.jump_if(CondCode::kOverflow, on_fault);
        }
        code_.jump(divided);
    }));
    if (uses_floats)
        remainder_through_floats(divisor, divided);
    else
        divide_rax(divisor);
    code_.bind(divided);
    if (uses_floats) return registers_.deliver(0, result);  // flooring would not change whether it is 0
    if (is_narrow()) code_.emit(kIdMovsxd, result, low_half(result));

    if (floors(op)) {
        const Label floored = code_.new_label();
        code_.move(scratch, x86::rdx);
        code_.emit(kIdXor, sized(scratch), sized(divisor));
        code_.jump_if(CondCode::kSign, code_.out_of_line([&] {
            code_.emit(kIdTest, x86::rdx, x86::rdx);
            code_.jump_if(CondCode::kZero, floored);
            code_.emit(kIdAdd, result, gives_quotient(op) ? Imm(-1) : divisor);
            code_.jump(floored);
        }));
        code_.bind(floored);
    }
    registers_.deliver(0, result);
}

void FunctionCompiler::divide_rax(const Operand& divisor) {
    code_.emit(is_narrow() ? kIdCdq : kIdCqo);
    code_.emit(kIdIdiv, sized(divisor));
}

/// Whether this is `a % b`, and all that comes of it is a branch on its being 0.
bool FunctionCompiler::tests_divisibility() const {
    const ir::Instruction& next = instruction_[1];
    if (gives_quotient(instruction_->op) || next.op != Op::Compare || !registers_.feeds_only(next))
        return false;
    const ir::Condition condition = next.immediate.condition;
    return (condition == ir::Condition::Equal || condition == ir::Condition::NotEqual) &&
           registers_.is_zero(function_.operands_of(next)[1]) && instruction_[2].op == Op::Branch;
}

/// Floats take longer to divide than `idiv` does, but more of them are under way at once. That pays where
/// nothing waits for the result. The quotient truncates exactly while the dividend is below 2^52.
void FunctionCompiler::remainder_through_floats(const Operand& divisor, const Label& divided) {
    constexpr int exact_bits = 52;
    code_.move(x86::rdx, x86::rax);
    if (!is_narrow()) {
        code_.move(scratch, x86::rax);
        code_.emit(kIdShr, scratch, Imm(exact_bits));
        code_.jump_if(CondCode::kNotZero, code_.out_of_line([&] {
            divide_rax(divisor);
            code_.jump(divided);
        }));
    }
    convert_to_float(float_scratch, x86::rax);
    convert_to_float(machine_register(float_divisor), divisor);
    code_.emit(kIdDivsd, float_scratch, machine_register(float_divisor));
    code_.emit(kIdCvttsd2si, x86::rax, float_scratch);
    code_.emit(kIdImul, x86::rax, divisor);
    code_.emit(kIdSub, x86::rdx, x86::rax);
}

void FunctionCompiler::divide_by_power_of_two(int64_t divisor) {
    const Op op = instruction_->op;
    const Operand result = registers_.overwrite(0, 0);
    const auto apply = [&](InstId shift) {
        const int64_t mask = divisor - 1;
        if (gives_quotient(op))
            code_.emit(shift, result, Imm(std::countr_zero(static_cast<uint64_t>(divisor))));
        else
            code_.emit(kIdAnd, result, fits_32_bits(mask) ? Operand(Imm(mask)) : code_.constant(mask));
    };
    if (floors(op)) return apply(kIdSar);

    const Label done = code_.new_label();
    code_.emit(kIdTest, result, result);
    code_.jump_if(CondCode::kSign, code_.out_of_line([&] {
        code_.emit(kIdNeg, result);
        apply(kIdShr);
        code_.emit(kIdNeg, result);
        code_.jump(done);
    }));
    apply(kIdShr);
    code_.bind(done);
}

/// A quotient and a remainder of the same numbers share one multiplication.
void FunctionCompiler::divide_by_constant(int64_t divisor) {
    const int64_t division = floors(instruction_->op) ? -divisor : divisor;
    registers_.claim(wide_registers);
    if (!is_left(quotient_, 0, division, x86::rdx)) quotient_to_rdx(divisor);
    quotient_ = leave(0, division);
    if (gives_quotient(instruction_->op)) return registers_.deliver(0, x86::rdx);

    if (fits_32_bits(divisor)) {
        code_.emit(kIdImul, x86::rax, x86::rdx, static_cast<int32_t>(divisor));
    } else {
        code_.move(x86::rax, Imm(divisor));
        code_.emit(kIdImul, x86::rax, x86::rdx);
    }
    code_.emit(kIdSub, registers_.overwrite(0, 0), x86::rax);
}

/// Dividends are seldom negative, so those go out of line: -(-n / d) truncates and ~(~n / d) floors.
void FunctionCompiler::quotient_to_rdx(int64_t divisor) {
    const Reciprocal reciprocal = find_reciprocal(divisor, static_cast<int>(immediate().value));
    const auto multiply_by_reciprocal = [&](const Operand& magnitude) {
        code_.move(x86::rax, Imm(reciprocal.multiplier));
        code_.emit(kIdMul, magnitude);
        if (reciprocal.shift != 0) code_.emit(kIdShr, x86::rdx, Imm(reciprocal.shift));
    };
    const Operand dividend = registers_.in_register(0);
    const Label divided = code_.new_label();
    code_.emit(kIdTest, dividend, dividend);
    code_.jump_if(CondCode::kSign, code_.out_of_line([&] {
        const InstId reflect = floors(instruction_->op) ? kIdNot : kIdNeg;
        code_.move(x86::rdx, dividend);
        code_.emit(reflect, x86::rdx);
        multiply_by_reciprocal(x86::rdx);
        code_.emit(reflect, x86::rdx);
        code_.jump(divided);
    }));
    multiply_by_reciprocal(dividend);
    code_.bind(divided);
}

CondCode FunctionCompiler::compare() {
    const size_t left = registers_.constant(0) ? 1 : 0;
    const Operand right = registers_.source(1 - left);
    const Operand first =
        right.isMem() || registers_.constant(left) ? registers_.in_register(left) : registers_.place(left);
    if (!first.isReg() || registers_.constant(1 - left) != 0)
        code_.emit(kIdCmp, first, right);
    else if (!code_.has_just_tested(first))
        code_.emit(kIdTest, first, first);
    return signed_condition(left == 0 ? immediate().condition : ir::mirrored(immediate().condition));
}

CondCode FunctionCompiler::test_for_zero() {
    const Operand word = registers_.register_or_memory(0);
    if (!word.isReg())
        code_.emit(kIdCmp, word, Imm(0));
    else if (!code_.has_just_tested(word))
        code_.emit(kIdTest, word, word);
    return CondCode::kZero;
}

}  // namespace rk::native
