#include <algorithm>

#include "ir/liveness.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {
namespace {

/// What keeps a borrowed Ref alive: a register, or from the number of registers on, a bit of GlobalEffects.
using Lender = uint32_t;

/// By lender, the positions at which it may let go of what it holds: where it is written, handed over or
/// taken from.
Groups find_hazards(const Module& module, const Function& function, const GlobalEffects& effects) {
    const size_t register_count = function.registers.size();
    Groups::Pairs positions;
    uint32_t position = 0;
    for (const Block& block : function.blocks) {
        for (const Instruction& instruction : block.instructions) {
            const auto operands = function.operands_of(instruction);
            for (size_t i = 0; i < operands.size(); ++i)
                if (is_ref(function, operands[i]) && hands_over(module, instruction, i))
                    positions.emplace_back(operands[i], position);
            for (const Register result : function.results_of(instruction)) {
                if (!is_ref(function, result)) continue;
                positions.emplace_back(result, position);
                if (instruction.op == Op::Take) positions.emplace_back(operands[0], position);
            }
            GlobalEffects::for_each_bit(effects.written_by(instruction), [&](size_t bit) {
                positions.emplace_back(register_count + bit, position);
            });
            ++position;
        }
    }
    return {register_count + GlobalEffects::bits, positions};
}

/// Where a register is loaded from, and by how many instructions.
struct Source {
    Lender from = no_register;
    uint32_t loads = 0;
};

/// By register. Loads from anywhere but the first place are not counted.
std::vector<Source> find_sources(const Function& function) {
    std::vector<Source> sources(function.registers.size());
    for (const Block& block : function.blocks) {
        for (const Instruction& instruction : block.instructions) {
            if (instruction.op != Op::Load && instruction.op != Op::LoadGlobal) continue;
            const Lender from = instruction.op == Op::Load
                                    ? function.operands_of(instruction)[0]
                                    : static_cast<Lender>(sources.size() +
                                                          GlobalEffects::bit_of(instruction.immediate.value));
            Source& source = sources[function.results_of(instruction)[0]];
            if (source.loads == 0) source.from = from;
            source.loads += source.from == from;
        }
    }
    return sources;
}

/// After each use of a borrowed Ref, looks at the register that it is borrowed from.
void keep_lenders_live(Function& function, const std::vector<Lender>& lenders,
                       const std::vector<bool>& borrowed) {
    for (Block& block : function.blocks) {
        for (const Instruction& instruction : std::exchange(block.instructions, {})) {
            block.instructions.push_back(instruction);
            for (size_t i = 0; i < instruction.operand_count; ++i) {
                const Lender lender = lenders[function.operands_of(instruction)[i]];
                if (lender < lenders.size() && !borrowed[lender])
                    block.instructions.push_back(make_instruction(function, instruction.site, Op::IsNull,
                                                                  {add_register(function, WordKind::Int)},
                                                                  {lender}));
            }
        }
    }
}

}  // namespace

std::vector<bool> borrow_references(const Module& module, Function& function, const GlobalEffects& effects) {
    std::vector<bool> borrowed = find_lasting_references(function);
    const Groups hazards = find_hazards(module, function, effects);
    const std::vector<Interval> intervals = live_intervals(function, Flow(function));
    const std::vector<Source> sources = find_sources(function);
    std::vector<Lender> lenders(function.registers.size(), no_register);

    uint32_t position = 0;
    for (const Block& block : function.blocks) {
        for (const Instruction& instruction : block.instructions) {
            const uint32_t here = position++;
            if (instruction.op != Op::Load && instruction.op != Op::LoadGlobal) continue;
            const Register loaded = function.results_of(instruction)[0];
            // It must be a Ref that is only ever loaded from one place, first here, and only looked at.
            if (intervals[loaded].first != write_point(here) ||
                hazards[loaded].size() != sources[loaded].loads)
                continue;

            Lender lender = sources[loaded].from;
            if (lender < lenders.size() && lenders[lender] != no_register) lender = lenders[lender];
            const auto dangers = hazards[lender];
            const auto next = std::upper_bound(dangers.begin(), dangers.end(), here);
            const bool lasts = lender < borrowed.size() && borrowed[lender];
            if (!lasts && next != dangers.end() && read_point(*next) <= intervals[loaded].last) continue;
            lenders[loaded] = lender;
            borrowed[loaded] = true;
        }
    }
    keep_lenders_live(function, lenders, borrowed);
    return borrowed;
}

}  // namespace rk::ir
