#include <algorithm>
#include <unordered_map>

#include "ir/liveness.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {

void release_globals_early(const Module& module, Function& function, const GlobalEffects& effects) {
    std::vector<Usage> usage;
    std::vector<std::pair<size_t, size_t>> moves;  // before which instruction, and which one
    for (Block& block : function.blocks) {
        std::vector<Instruction>& instructions = block.instructions;
        const auto takes_operand = [&](const Instruction& instruction) {
            return instruction.op == Op::CallBuiltin &&
                   module.builtin_calls[instruction.immediate.value].takes_first;
        };
        if (std::none_of(instructions.begin(), instructions.end(), takes_operand)) continue;
        if (usage.empty()) usage = count_usage(function);

        // Each of these is the index just past the latest such instruction.
        std::unordered_map<int64_t, size_t> past_access;
        size_t past_call[GlobalEffects::bits] = {};
        std::vector<size_t> takers;
        moves.clear();
        for (size_t i = 0; i < instructions.size(); ++i) {
            const Instruction& instruction = instructions[i];
            if (takes_operand(instruction)) takers.push_back(i);
            GlobalEffects::for_each_bit(effects.accessed_by(instruction),
                                        [&](size_t bit) { past_call[bit] = i + 1; });
            if (!accesses_global(instruction)) continue;
            const int64_t global = instruction.immediate.value;
            const size_t earliest =
                std::max(std::exchange(past_access[global], i + 1), past_call[GlobalEffects::bit_of(global)]);
            if (instruction.op != Op::TakeGlobal) continue;
            const Usage& taken = usage[function.results_of(instruction)[0]];
            const auto taker = std::lower_bound(takers.begin(), takers.end(), earliest);
            if (taken.reads == 0 && taker != takers.end()) moves.emplace_back(*taker, i);
        }
        if (moves.empty()) continue;

        std::sort(moves.begin(), moves.end());
        std::vector<bool> is_moved(instructions.size());
        std::vector<Instruction> reordered;
        auto move = moves.begin();
        for (size_t i = 0; i < instructions.size(); ++i) {
            for (; move != moves.end() && move->first == i; ++move) {
                reordered.push_back(instructions[move->second]);
                is_moved[move->second] = true;
            }
            if (!is_moved[i]) reordered.push_back(instructions[i]);
        }
        instructions = std::move(reordered);
    }
}

}  // namespace rk::ir
