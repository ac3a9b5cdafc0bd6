// Float operations, in SSE2, which every x86-64 processor has.

#include <cmath>

#include "native/function_compiler.h"

namespace rk::native {
namespace {

bool has_exact_reciprocal(double number) {
    int exponent = 0;
    return std::isnormal(number) && std::abs(std::frexp(number, &exponent)) == 0.5;
}

}  // namespace

void FunctionCompiler::float_arithmetic(InstId id, size_t left) {
    const Operand result = registers_.overwrite(0, left);
    code_.emit(id, result, registers_.source(1 - left));
}

void FunctionCompiler::float_multiply() {
    const size_t left = registers_.better_to_overwrite();
    if (registers_.constant(1 - left) != std::bit_cast<int64_t>(2.0)) return float_arithmetic(kIdMulsd, left);
    const Operand result = registers_.overwrite(0, left);
    code_.emit(kIdAddsd, result, result);
}

void FunctionCompiler::float_divide() {
    const std::optional<int64_t> divisor = registers_.constant(1);
    if (divisor && has_exact_reciprocal(std::bit_cast<double>(*divisor))) {
        const x86::Mem reciprocal =
            code_.float_constant(std::bit_cast<Word>(1 / std::bit_cast<double>(*divisor)));
        return code_.emit(kIdMulsd, registers_.overwrite(0, 0), reciprocal);
    }
    if (!divisor || std::bit_cast<double>(*divisor) == 0) {
        // Doubling the bits drops the sign.
        code_.move(scratch, registers_.place(1));
        code_.emit(kIdAdd, scratch, scratch);
        code_.jump_if(CondCode::kZero, fault());
    }
    float_arithmetic(kIdDivsd, 0);
}

void FunctionCompiler::float_sign(InstId id, Word mask) {
    const Operand result = registers_.overwrite(0, 0);
    code_.move(float_scratch, Imm(mask));
    code_.emit(id, result, float_scratch);
}

void FunctionCompiler::float_root() {
    const Operand result = registers_.overwrite(0, 0);
    code_.move(float_scratch, Imm(0));
    code_.emit(kIdUcomisd, float_scratch, result);
    code_.jump_if(CondCode::kA, fault());
    code_.emit(kIdSqrtsd, result, result);
}

CondCode FunctionCompiler::float_compare() {
    using ir::Condition;
    const Condition condition = immediate().condition;
    if (condition == Condition::Equal || condition == Condition::NotEqual) {
        constexpr int ordered_and_equal = 0;
        code_.move(float_scratch, registers_.place(0));
        code_.emit(kIdCmpsd, float_scratch, registers_.source(1), ordered_and_equal);
        code_.emit(kIdMovd, scratch.r32(), float_scratch);
        code_.emit(kIdTest, scratch.r32(), scratch.r32());
        return condition == Condition::Equal ? CondCode::kNotZero : CondCode::kZero;
    }
    // A NaN sets the carry flag, so "above" is the test that it fails.
    const size_t greater = condition == Condition::Greater || condition == Condition::GreaterEqual ? 0 : 1;
    const Operand first = registers_.in_register(greater);
    code_.emit(kIdUcomisd, first, registers_.source(1 - greater));
    return condition == Condition::Greater || condition == Condition::Less ? CondCode::kA : CondCode::kAE;
}

void FunctionCompiler::int_to_float() {
    const Operand result = registers_.fresh(0);
    convert_to_float(result, registers_.register_or_memory(0));
}

void FunctionCompiler::convert_to_float(const Operand& result, const Operand& integer) {
    code_.move(result, Imm(0));  // the conversion would otherwise wait for the register's old contents
    code_.emit(kIdCvtsi2sd, result, integer);
}

void FunctionCompiler::float_to_int() {
    const Operand result = registers_.fresh(0);
    const Label done = code_.new_label();
    code_.emit(kIdCvttsd2si, result, registers_.source(0));
    // Whatever is out of range gives the lowest integer, which is right for just one float.
    code_.emit(kIdCmp, result, Imm(1));
    code_.jump_if(CondCode::kOverflow, fault([&] {
                      code_.move(scratch, registers_.place(0));
                      code_.emit(kIdCmp, scratch, code_.constant(std::bit_cast<Word>(-0x1p63)));
                      code_.jump_if(CondCode::kEqual, done);
                  }));
    code_.bind(done);
}

}  // namespace rk::native
