#include <numeric>

#include "ir/liveness.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {

void coalesce_moves(Function& function) {
    const Flow flow(function);
    std::vector<Interval> intervals = live_intervals(function, flow);
    std::vector<uint32_t> last_mention(intervals.size(), 0);
    std::vector<std::pair<Register, Register>> merges;  // a temporary, and the register that replaces it

    uint32_t position = 0;
    for (const Block& block : function.blocks) {
        const uint32_t block_start = write_point(position);
        for (const Instruction& instruction : block.instructions) {
            if (instruction.op == Op::Move) {
                const Register target = function.results_of(instruction)[0];
                const Register source = function.operands_of(instruction)[0];
                const Interval life = intervals[source];
                if (life.first >= block_start && life.last == read_point(position) &&
                    last_mention[target] < life.first) {
                    merges.emplace_back(source, target);
                    intervals[target].first = std::min(intervals[target].first, life.first);
                }
            }
            for (const Register operand : function.operands_of(instruction))
                last_mention[operand] = read_point(position);
            for (const Register result : function.results_of(instruction))
                last_mention[result] = write_point(position);
            ++position;
        }
    }
    if (merges.empty()) return;

    std::vector<Register> names(intervals.size());
    std::iota(names.begin(), names.end(), 0);
    for (size_t i = merges.size(); i-- > 0;) names[merges[i].first] = names[merges[i].second];
    for (Register& each : function.register_lists) each = names[each];
    for (Block& block : function.blocks)
        std::erase_if(block.instructions, [&](const Instruction& instruction) {
            return instruction.op == Op::Move &&
                   function.results_of(instruction)[0] == function.operands_of(instruction)[0];
        });
}

}  // namespace rk::ir
