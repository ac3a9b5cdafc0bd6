#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "ir/liveness.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {
namespace {

// In instructions.
constexpr uint32_t largest_peeled_loop = 250;
constexpr uint32_t most_peeled_in_a_function = 5000;
constexpr uint32_t largest_rotated_test = 16;

/// The blocks from a loop's header up to `end`.
struct LoopStart {
    BlockId header, end;
};

/// Copies the blocks of each start, and enters its loop through the copy.
bool copy_loop_starts(Function& function, const Flow& flow, const std::vector<LoopStart>& starts) {
    if (starts.empty()) return false;
    const std::vector<Interval> intervals = live_intervals(function, flow);
    std::vector<BlockId> entrances(function.blocks.size(), no_block);
    std::vector<BlockId> originals(function.blocks.size());
    for (BlockId block = 0; block < originals.size(); ++block) originals[block] = block;

    for (const LoopStart start : starts) {
        // What lives only in these blocks gets new registers, so that each is still written once.
        std::unordered_map<Register, Register> names;
        const auto rename = [&](Register each) {
            if (intervals[each].first < read_point(flow.first_position(start.header)) ||
                intervals[each].last >= read_point(flow.first_position(start.end)))
                return each;
            const auto [name, is_new] = names.try_emplace(each);
            if (is_new) name->second = add_register(function, function.registers[each]);
            return name->second;
        };
        const BlockId entrance = entrances[start.header] = static_cast<BlockId>(function.blocks.size());
        for (BlockId block = start.header; block < start.end; ++block) {
            Block copy;
            for (const Instruction& instruction : function.blocks[block].instructions)
                copy.instructions.push_back(copy_instruction(function, function, instruction, rename));
            for (BlockId& next : successors(copy))
                if (next > start.header && next < start.end) next += entrance - start.header;
            function.blocks.push_back(std::move(copy));
            originals.push_back(block);
        }
    }

    for (BlockId block = 0; block < function.blocks.size(); ++block)
        for (BlockId& next : successors(function.blocks[block]))
            if (next < entrances.size() && entrances[next] != no_block &&
                !is_back_edge(originals[block], next))
                next = entrances[next];
    order_blocks(function);
    return true;
}

bool is_innermost(const Flow& flow, BlockId header) {
    for (BlockId block = header; block < flow.loop_end(header); ++block)
        if (flow.loop_of(block) != header) return false;
    return true;
}

/// Whether every iteration does something that the first has already done.
bool repeats_work(const Function& function, LoopStart loop, const Dominators& dominators,
                  const GlobalEffects& effects) {
    std::unordered_set<Register> changed;
    GlobalEffects::Set changed_globals = 0;
    for (BlockId block = loop.header; block < loop.end; ++block) {
        for (const Instruction& instruction : function.blocks[block].instructions) {
            for (const Register result : function.results_of(instruction)) changed.insert(result);
            if (changes_in_place(function, instruction)) changed.insert(function.operands_of(instruction)[0]);
            changed_globals |= effects.written_by(instruction);
        }
    }

    const auto is_repeated = [&](const Instruction& instruction) {
        if (instruction.op == Op::Unique) return changes_in_place(function, instruction);
        if (instruction.op == Op::LoadGlobal)
            return (changed_globals & GlobalEffects::set_of(instruction.immediate.value)) == 0;
        const OpInfo& op = info(instruction.op);
        const auto operands = function.operands_of(instruction);
        return !op.has(Writes) && !op.has(Ends) && instruction.op != Op::Move && !is_test(instruction) &&
               !operands.empty() && std::none_of(operands.begin(), operands.end(), [&](Register each) {
                   return changed.contains(each);
               });
    };
    for (BlockId block = loop.header; block < loop.end; ++block) {
        const std::vector<Instruction>& instructions = function.blocks[block].instructions;
        if (dominators.dominates(block, loop.end - 1) &&
            std::any_of(instructions.begin(), instructions.end(), is_repeated))
            return true;
    }
    return false;
}

}  // namespace

bool peel_loops(Function& function, const GlobalEffects& effects) {
    const Flow flow(function);
    const Dominators dominators(function, flow);
    std::vector<LoopStart> loops;
    uint32_t total = 0;
    for (BlockId header = 0; header < function.blocks.size(); ++header) {
        if (!flow.is_loop_header(header)) continue;
        const LoopStart loop = {header, flow.loop_end(header)};
        const uint32_t size = flow.first_position(loop.end) - flow.first_position(header);
        if (size > largest_peeled_loop || total + size > most_peeled_in_a_function ||
            !is_innermost(flow, header) || !repeats_work(function, loop, dominators, effects))
            continue;
        total += size;
        loops.push_back(loop);
    }
    return copy_loop_starts(function, flow, loops);
}

bool rotate_loops(Function& function) {
    const Flow flow(function);
    std::vector<LoopStart> tests;
    for (BlockId header = 0; header < function.blocks.size(); ++header) {
        if (!flow.is_loop_header(header) ||
            function.blocks[header].instructions.size() > largest_rotated_test)
            continue;
        const auto targets = successors(function.blocks[header]);
        const auto stays = [&](BlockId next) { return next > header && next < flow.loop_end(header); };
        const auto goes_on = [&](BlockId next) { return stays(next) && !flow.is_loop_header(next); };
        if (targets.size() == 2 && stays(targets[0]) != stays(targets[1]) &&
            (goes_on(targets[0]) || goes_on(targets[1])) && targets[0] != header && targets[1] != header)
            tests.push_back({header, header + 1});
    }
    return copy_loop_starts(function, flow, tests);
}

}  // namespace rk::ir
