#include <algorithm>

#include "ir/groups.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {
namespace {

bool must_stay(const Instruction& instruction) {
    return (info(instruction.op).effects & (Writes | Faults | Ends)) != 0;
}

}  // namespace

void remove_dead_code(Function& function) {
    std::vector<Register> pending;
    Groups::Pairs inputs;  // a register, and one that it is computed from
    for (const Block& block : function.blocks) {
        for (const Instruction& instruction : block.instructions) {
            for (const Register operand : function.operands_of(instruction)) {
                if (must_stay(instruction))
                    pending.push_back(operand);
                else
                    for (const Register result : function.results_of(instruction))
                        inputs.emplace_back(result, operand);
            }
        }
    }

    const Groups inputs_of(function.registers.size(), inputs);
    std::vector<bool> is_needed(function.registers.size());
    while (!pending.empty()) {
        const Register next = pending.back();
        pending.pop_back();
        if (is_needed[next]) continue;
        is_needed[next] = true;
        for (const Register input : inputs_of[next]) pending.push_back(input);
    }

    for (Block& block : function.blocks)
        std::erase_if(block.instructions, [&](const Instruction& instruction) {
            const auto results = function.results_of(instruction);
            return !must_stay(instruction) &&
                   std::none_of(results.begin(), results.end(),
                                [&](Register result) { return is_needed[result]; });
        });
}

}  // namespace rk::ir
