#include "ir/liveness.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {
namespace {

/// A Return of more words than this is not worth copying.
constexpr uint32_t most_words_copied = 4;

std::vector<bool> find_loop_headers(const Function& function) {
    std::vector<bool> is_header(function.blocks.size());
    for (BlockId block = 0; block < function.blocks.size(); ++block)
        for (const BlockId next : successors(function.blocks[block]))
            if (is_back_edge(block, next)) is_header[next] = true;
    return is_header;
}

/// Sends each edge straight to where a run of empty blocks would lead it.
void bypass_empty_blocks(Function& function, const std::vector<bool>& is_header) {
    std::vector<BlockId> destinations(function.blocks.size());
    for (auto block = static_cast<BlockId>(function.blocks.size()); block-- > 0;) {
        for (BlockId& next : successors(function.blocks[block]))
            if (!is_back_edge(block, next)) next = destinations[next];
        Instruction& end = function.blocks[block].instructions.back();
        if (end.op == Op::Branch && end.immediate.targets[0] == end.immediate.targets[1])
            end = make_jump(end.site, end.immediate.targets[0]);
        const bool is_empty = function.blocks[block].instructions[0].op == Op::Jump;
        destinations[block] = is_empty && !is_header[block] ? end.immediate.targets[0] : block;
    }
}

/// Replaces a jump to a lone Branch or Return by a copy of it, which may then be decided or fused.
bool thread_jumps(Function& function, const std::vector<bool>& is_header) {
    std::vector<Usage> usage;
    for (Block& block : function.blocks) {
        Instruction& end = block.instructions.back();
        if (end.op != Op::Jump || is_header[end.immediate.targets[0]]) continue;
        const Instruction lone = function.blocks[end.immediate.targets[0]].instructions[0];
        if ((lone.op != Op::Branch && lone.op != Op::Return) || lone.operand_count > most_words_copied)
            continue;
        if (usage.empty()) usage = count_usage(function);

        // What is computed only for the copy gets a register of its own.
        Register shared = no_register, own = no_register;
        if (lone.operand_count == 1 && block.instructions.size() > 1) {
            const auto results = function.results_of(block.instructions.end()[-2]);
            if (results.size() == 1 && results[0] == function.operands_of(lone)[0] &&
                usage[results[0]].reads == 1) {
                shared = results[0];
                own = results[0] = add_register(function, function.registers[shared]);
            }
        }
        end = copy_instruction(function, function, lone,
                               [&](Register each) { return each == shared ? own : each; });
    }
    return !usage.empty();
}

/// Returns whether any block is now out of reach, having been merged or otherwise.
bool merge_blocks(Function& function) {
    std::vector<uint32_t> ways_in(function.blocks.size(), 0);
    std::vector<BlockId> reached = {0};
    for (size_t i = 0; i < reached.size(); ++i)
        for (const BlockId next : successors(function.blocks[reached[i]]))
            if (ways_in[next]++ == 0) reached.push_back(next);

    bool has_merged = false;
    for (const BlockId block : reached) {
        std::vector<Instruction>& instructions = function.blocks[block].instructions;
        while (!instructions.empty() && instructions.back().op == Op::Jump &&
               ways_in[instructions.back().immediate.targets[0]] == 1) {
            const std::vector<Instruction> rest =
                std::exchange(function.blocks[instructions.back().immediate.targets[0]].instructions, {});
            instructions.pop_back();
            instructions.insert(instructions.end(), rest.begin(), rest.end());
            has_merged = true;
        }
    }
    return has_merged || reached.size() < function.blocks.size();
}

}  // namespace

bool simplify_flow(Function& function) {
    if (function.blocks.size() == 1) return false;
    const std::vector<bool> is_header = find_loop_headers(function);  // a loop must keep its one way in
    bypass_empty_blocks(function, is_header);
    const bool has_threaded = thread_jumps(function, is_header);
    const bool has_changed = merge_blocks(function) || has_threaded;
    if (has_changed) order_blocks(function);
    return has_changed;
}

}  // namespace rk::ir
