#include "ir/liveness.h"

#include <algorithm>

namespace rk::ir {
namespace {

/// The lists of live registers may hold this many entries, and this many more for each instruction.
constexpr size_t live_entries_for_any = size_t{1} << 22;
constexpr size_t live_entries_per_instruction = 16;

/// By register, the blocks that write it, and those that read it before they write it.
struct BlockMentions {
    Groups writers, readers;
};

BlockMentions find_block_mentions(const Function& function, const std::vector<bool>& wanted) {
    Groups::Pairs writes, reads;
    std::vector<BlockId> last_seen(function.registers.size(), no_block);
    const auto note = [&](Groups::Pairs& list, Register subject, BlockId block) {
        if (last_seen[subject] != block && (wanted.empty() || wanted[subject]))
            list.emplace_back(subject, block);
        last_seen[subject] = block;
    };
    // A block that reads first is live-in whether or not it also writes, so only the first mention matters.
    for (BlockId block = 0; block < function.blocks.size(); ++block) {
        for (const Instruction& instruction : function.blocks[block].instructions) {
            for (const Register operand : function.operands_of(instruction)) note(reads, operand, block);
            for (const Register result : function.results_of(instruction)) note(writes, result, block);
        }
    }
    return {{function.registers.size(), writes}, {function.registers.size(), reads}};
}

/// The most blocks that a register may span if all the lists are to stay within their bound.
size_t longest_affordable(std::vector<uint32_t> spans, size_t budget) {
    std::sort(spans.begin(), spans.end());
    for (const uint32_t span : spans) {
        if (span > budget) return span - 1;
        budget -= span;
    }
    return SIZE_MAX;
}

/// By register, how many blocks its interval spans; 0 if it is live into none.
std::vector<uint32_t> find_spans(const Function& function, const Flow& flow, const Groups& readers) {
    std::vector<BlockId> block_at;
    for (BlockId block = 0; block < function.blocks.size(); ++block)
        block_at.resize(flow.first_position(block + 1), block);
    const std::vector<Interval> intervals = live_intervals(function, flow);
    std::vector<uint32_t> spans(intervals.size(), 0);
    for (Register subject = 0; subject < spans.size(); ++subject)
        if (!readers[subject].empty())
            spans[subject] =
                block_at[intervals[subject].last / 2] - block_at[intervals[subject].first / 2] + 1;
    return spans;
}

}  // namespace

std::vector<Interval> live_intervals(const Function& function, const Flow& flow) {
    std::vector<Interval> intervals(function.registers.size());
    for (const Register parameter : function.parameters) intervals[parameter].first = 0;
    uint32_t position = 0;
    for (BlockId block = 0; block < function.blocks.size(); ++block) {
        // Every path writes a register before it reads it, so it is live around only the loops that begin
        // after its first mention.
        const auto mention = [&](Register subject, uint32_t point) {
            Interval& interval = intervals[subject];
            interval.first = std::min(interval.first, point);
            if (point <= interval.last) return;
            interval.last = point;
            for (BlockId loop = flow.loop_of(block);
                 loop != no_block && interval.first < read_point(flow.first_position(loop));
                 loop = flow.outer_loop(loop))
                interval.last = write_point(flow.first_position(flow.loop_end(loop)) - 1);
        };
        for (const Instruction& instruction : function.blocks[block].instructions) {
            for (const Register operand : function.operands_of(instruction))
                mention(operand, read_point(position));
            for (const Register result : function.results_of(instruction))
                mention(result, write_point(position));
            ++position;
        }
    }
    return intervals;
}

Liveness::Liveness(const Function& function, const Flow& flow, const std::vector<bool>& wanted) {
    const auto block_count = static_cast<BlockId>(function.blocks.size());
    const BlockMentions mentions = find_block_mentions(function, wanted);

    const size_t budget =
        live_entries_for_any + live_entries_per_instruction * flow.first_position(block_count);
    std::vector<uint32_t> spans;
    if (function.registers.size() * block_count > budget)
        spans = find_spans(function, flow, mentions.readers);
    const size_t longest = longest_affordable(spans, budget);

    Groups::Pairs entries;
    std::vector<Register> settled(block_count, UINT32_MAX);  // the last register that each block is done with
    std::vector<BlockId> pending;
    for (Register subject = 0; subject < function.registers.size(); ++subject) {
        if (mentions.readers[subject].empty()) continue;
        if (!spans.empty() && spans[subject] > longest) {
            untracked_.push_back(subject);
            continue;
        }
        for (const BlockId writer : mentions.writers[subject]) settled[writer] = subject;
        pending.assign(mentions.readers[subject].begin(), mentions.readers[subject].end());
        while (!pending.empty()) {
            const BlockId block = pending.back();
            pending.pop_back();
            if (settled[block] == subject) continue;
            settled[block] = subject;
            entries.emplace_back(block, subject);
            for (const BlockId from : flow.predecessors(block)) pending.push_back(from);
        }
    }
    live_in_ = Groups(block_count, entries);
}

std::vector<Usage> count_usage(const Function& function) {
    std::vector<Usage> usage(function.registers.size());
    for (const Register parameter : function.parameters) ++usage[parameter].writes;
    for (const Block& block : function.blocks) {
        for (const Instruction& instruction : block.instructions) {
            for (const Register operand : function.operands_of(instruction)) ++usage[operand].reads;
            for (const Register result : function.results_of(instruction)) {
                if (++usage[result].writes == 1 && instruction.op == Op::Const)
                    usage[result].constant = static_cast<Word>(instruction.immediate.value);
                else
                    usage[result].constant.reset();
            }
        }
    }
    return usage;
}

}  // namespace rk::ir
