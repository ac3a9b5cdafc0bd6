// Decimal operations. Each decimal is two operands or two results, the low word first.

#include "native/function_compiler.h"
#include "values/decimal.h"

namespace rk::native {

void FunctionCompiler::decimal_add_or_subtract() {
    const Operand low = registers_.overwrite(0, 0), high = registers_.overwrite(1, 1);
    const auto apply = [&](bool adds) {
        code_.emit(adds ? kIdAdd : kIdSub, low, registers_.source(2));
        code_.emit(adds ? kIdAdc : kIdSbb, high, registers_.source(3));
    };
    apply(instruction_->op == Op::DecAdd);
    code_.jump_if(CondCode::kOverflow, fault([&] { apply(instruction_->op != Op::DecAdd); }));
}

/// Forms the whole signed product of three words. It fits if the top word only repeats the sign.
void FunctionCompiler::decimal_times_int() {
    registers_.claim(wide_registers);
    const Operand factor = registers_.in_register(2);
    const Operand low = registers_.fresh(0), high = registers_.fresh(1);

    code_.move(x86::rax, registers_.place(0));
    code_.emit(kIdMul, factor);
    code_.move(low, x86::rax);
    code_.move(high, x86::rdx);
    // That took a negative factor for 2^64 more than it is.
    code_.move(scratch, factor);
    code_.emit(kIdSar, scratch, Imm(63));
    code_.emit(kIdAnd, scratch, registers_.source(0));
    code_.emit(kIdSub, high, scratch);
    code_.move(scratch, high);
    code_.emit(kIdSar, scratch, Imm(63));

    code_.move(x86::rax, registers_.place(1));
    code_.emit(kIdImul, factor);
    code_.emit(kIdAdd, high, x86::rax);
    code_.emit(kIdAdc, x86::rdx, scratch);

    code_.move(scratch, high);
    code_.emit(kIdSar, scratch, Imm(63));
    code_.emit(kIdCmp, scratch, x86::rdx);
    code_.jump_if(CondCode::kNotEqual, fault());
}

/// The frame's first four words keep the operands for an error's message, and the next two take the result.
void FunctionCompiler::decimal_call() {
    constexpr size_t result_word = 4;
    std::vector<Move> moves;
    size_t count = 0;
    for (; count < instruction_->operand_count; ++count) {
        moves.push_back({cpp_arguments[count], registers_.place(count)});
        moves.push_back({stack_word(count), registers_.place(count)});
    }
    if (instruction_->op == Op::DecRound) moves.push_back({cpp_arguments[count++], Imm(immediate().value)});
    registers_.prepare_call(clobbered_by(instruction_->op), std::move(moves));
    code_.emit(kIdLea, cpp_arguments[count], stack_word(result_word));

    using WithDecimal = bool(Decimal, Decimal, Decimal&) noexcept;
    using WithInt = bool(Decimal, int64_t, Decimal&) noexcept;
    switch (instruction_->op) {
        case Op::DecMul: shared_.call_cpp<WithDecimal>(&try_multiply, "multiply"); break;
        case Op::DecDiv: shared_.call_cpp<WithDecimal>(&try_divide, "divide"); break;
        case Op::DecDivInt: shared_.call_cpp<WithInt>(&try_divide, "divide_by_int"); break;
        default: shared_.call_cpp(&try_round, "round"); break;
    }
    calls_cpp_ = true;
    code_.emit(kIdTest, x86::al, x86::al);
    code_.jump_if(CondCode::kZero, code_.out_of_line([&] {
        code_.call(shared_.unwinder, {ReturnPoint::Kind::Fault, instruction_});
    }));
    registers_.receive(0, stack_word(result_word));
    registers_.receive(1, stack_word(result_word + 1));
}

CondCode FunctionCompiler::decimal_compare() {
    using ir::Condition;
    const Condition condition = immediate().condition;
    if (condition == Condition::Equal || condition == Condition::NotEqual) {
        const Operand low = registers_.in_register(0), high = registers_.in_register(1);
        const Label settled = code_.new_label();
        code_.emit(kIdCmp, low, registers_.source(2));
        code_.jump_if(CondCode::kNotEqual, settled);
        code_.emit(kIdCmp, high, registers_.source(3));
        code_.bind(settled);
        return condition == Condition::Equal ? CondCode::kEqual : CondCode::kNotEqual;
    }
    // A subtraction over two words tells "less" but not "equal", so the other orders swap the operands.
    const size_t left = condition == Condition::Less || condition == Condition::GreaterEqual ? 0 : 2;
    const size_t right = 2 - left;
    const Operand low = registers_.in_register(left);
    code_.emit(kIdCmp, low, registers_.source(right));
    code_.move(scratch, registers_.place(left + 1));
    code_.emit(kIdSbb, scratch, registers_.source(right + 1));
    return condition == Condition::Less || condition == Condition::Greater ? CondCode::kSignedLT
                                                                           : CondCode::kSignedGE;
}

void FunctionCompiler::int_to_decimal() {
    registers_.claim(wide_registers);
    code_.move(x86::rax, Imm(Decimal::one));
    code_.emit(kIdImul, registers_.register_or_memory(0));
    registers_.deliver(0, x86::rax);
    registers_.deliver(1, x86::rdx);
}

}  // namespace rk::native
