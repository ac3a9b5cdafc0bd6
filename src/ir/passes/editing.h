#pragma once

#include <utility>

#include "ir/builder.h"
#include "ir/op_info.h"

/// Small tools for changing a function. Making an instruction invalidates every span of its registers.
namespace rk::ir {

constexpr Register no_register = UINT32_MAX;

inline Register add_register(Function& function, WordKind kind) {
    function.registers.push_back(kind);
    return static_cast<Register>(function.registers.size() - 1);
}

/// The lists must not be parts of `function`.
inline Instruction make_instruction(Function& function, SiteId site, Op op, Registers results,
                                    Registers operands, Immediate immediate = {}) {
    std::vector<Register>& lists = function.register_lists;
    const auto first = static_cast<uint32_t>(lists.size());
    for (const Register result : results) lists.push_back(result);
    for (const Register operand : operands) lists.push_back(operand);
    return {
        op,       static_cast<uint16_t>(results.size()), static_cast<uint32_t>(operands.size()), first, site,
        immediate};
}

inline Instruction make_jump(SiteId site, BlockId target) {
    return {Op::Jump, 0, 0, 0, site, {.targets = {target, target}}};
}

/// A copy, for `function`, of an instruction of `source`, which may be the same function.
template <typename Rename>
Instruction copy_instruction(Function& function, const Function& source, Instruction instruction,
                             Rename rename) {
    const uint32_t from =
        std::exchange(instruction.first, static_cast<uint32_t>(function.register_lists.size()));
    for (uint32_t i = 0; i < instruction.result_count + instruction.operand_count; ++i)
        function.register_lists.push_back(rename(source.register_lists[from + i]));
    return instruction;
}

inline bool is_ref(const Function& function, Register subject) {
    return function.registers[subject] == WordKind::Ref;
}

inline bool is_call(const Instruction& instruction) {
    return instruction.op == Op::Call || instruction.op == Op::CallClosure;
}

/// A back end fuses these with the Branch that they decide.
inline bool is_test(const Instruction& instruction) {
    return info(instruction.op).immediate == ImmediateKind::Condition || instruction.op == Op::IsNull;
}

inline bool accesses_global(const Instruction& instruction) {
    return info(instruction.op).immediate == ImmediateKind::Global;
}

/// Whether an operand, if it is a Ref, gives its count to the instruction.
inline bool hands_over(const Module& module, const Instruction& instruction, size_t operand) {
    if (instruction.op == Op::CallBuiltin) {
        const BuiltinCall& call = module.builtin_calls[instruction.immediate.value];
        return call.takes_first && operand < call.parameters[0]->size();
    }
    return !is_call(instruction) &&
           (instruction.op == Op::Return || info(instruction.op).operands[operand] != 'r');
}

/// Whether it may change the contents of its first operand, which goes on naming the same list or matrix.
inline bool changes_in_place(const Function& function, const Instruction& instruction) {
    return instruction.op == Op::Store || instruction.op == Op::Take ||
           (instruction.op == Op::Unique &&
            function.results_of(instruction)[0] == function.operands_of(instruction)[0]);
}

inline size_t count_instructions(const Function& function) {
    size_t count = 0;
    for (const Block& block : function.blocks) count += block.instructions.size();
    return count;
}

}  // namespace rk::ir
