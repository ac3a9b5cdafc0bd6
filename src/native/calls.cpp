// Calls of our own functions, and of the runtime.

#include <algorithm>

#include "native/function_compiler.h"

namespace rk::native {

/// The most words that one of the function's calls passes at the bottom of its frame.
uint32_t FunctionCompiler::passed_words(const ir::Function& function) {
    constexpr size_t for_decimals = 6;
    size_t most = 0;
    for (const ir::Block& block : function.blocks) {
        for (const ir::Instruction& instruction : block.instructions) {
            const size_t operands = instruction.operand_count, results = instruction.result_count;
            if (instruction.op == Op::CallBuiltin)
                most = std::max(most, operands + results);
            else if (instruction.op == Op::Call || instruction.op == Op::CallClosure)
                most = std::max(most, Convention::most_stack_words(std::max(operands, results)));
            else if (instruction.op != Op::New && clobbered_by(instruction.op) == ~kept_by_cpp)
                most = std::max(most, for_decimals);
        }
    }
    return static_cast<uint32_t>(most);
}

void FunctionCompiler::call() {
    const std::span<const Value> operands = function_.operands_of(*instruction_);
    const std::span<const Value> results = function_.results_of(*instruction_);
    Convention in, out;
    std::vector<Move> moves;
    for (size_t index = 0; index < operands.size(); ++index)
        moves.push_back({in.next(function_.registers[operands[index]]), registers_.place(index)});
    const Operand target = instruction_->op == Op::Call ? Operand(shared_.function(immediate().value))
                                                        : word_at(moves[0].target, sizeof(runtime::Object));

    registers_.prepare_call(clobbered_by(Op::Call), std::move(moves));
    code_.call(target, {ReturnPoint::Kind::Call, instruction_});
    calls_ours_ = true;
    for (size_t index = 0; index < results.size(); ++index)
        registers_.receive(index, out.next(function_.registers[results[index]]));
}

void FunctionCompiler::call_builtin() {
    const ir::BuiltinCall& site = shared_.module.builtin_calls[immediate().value];
    const size_t count = instruction_->operand_count;
    std::vector<Move> moves;
    for (size_t index = 0; index < count; ++index)
        moves.push_back({stack_word(index), registers_.place(index)});
    registers_.prepare_call(clobbered_by(Op::CallBuiltin), std::move(moves));

    code_.move(cpp_arguments[0], shared_.runner_address);
    code_.move(cpp_arguments[1], Imm(&site));
    code_.move(cpp_arguments[2], x86::rsp);
    code_.emit(kIdLea, cpp_arguments[3], stack_word(count));
    code_.move(cpp_arguments[4], Imm(&shared_.module.sites[instruction_->site].span));
    code_.remark(site.builtin->signature);
    shared_.call_cpp(&Runner::call_builtin, "call_builtin");
    calls_cpp_ = true;
    code_.emit(kIdTest, x86::al, x86::al);
    code_.jump_if(CondCode::kZero, failure());
    for (size_t index = 0; index < instruction_->result_count; ++index)
        registers_.receive(index, stack_word(count + index));
}

/// The way out when the runtime has left a failure pending.
Label FunctionCompiler::failure() {
    return code_.out_of_line([&] { code_.call(shared_.unwinder, {ReturnPoint::Kind::Call, instruction_}); });
}

/// Calls the runner from a path that is seldom taken, and so leaves every value in its register. The result
/// is in the scratch register.
void FunctionCompiler::call_aside(const x86::Mem& function, const Operand& object) {
    std::vector<Operand> saved;
    for_each_register(registers_.outliving() & ~kept_by_cpp,
                      [&](RegisterId id) { saved.push_back(machine_register(id)); });
    const Imm bytes((saved.size() + saved.size() % 2) * word_bytes);

    if (!saved.empty()) code_.emit(kIdSub, x86::rsp, bytes);
    for (size_t index = 0; index < saved.size(); ++index) code_.move(stack_word(index), saved[index]);
    code_.move(cpp_arguments[1], object);
    code_.move(cpp_arguments[0], shared_.runner_address);
    code_.emit(kIdCall, function);
    calls_cpp_ = true;
    code_.move(scratch, x86::rax);
    for (size_t index = 0; index < saved.size(); ++index) code_.move(saved[index], stack_word(index));
    if (!saved.empty()) code_.emit(kIdAdd, x86::rsp, bytes);
}

}  // namespace rk::native
