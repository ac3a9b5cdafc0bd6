#include "vm/frame.h"

#include <algorithm>

namespace rk::vm {
namespace {

using ir::Op;
using ir::Register;

constexpr uint32_t unplaced = UINT32_MAX;

bool passes_arguments(const ir::Instruction& instruction) {
    return instruction.op == Op::Call || instruction.op == Op::CallClosure ||
           instruction.op == Op::CallBuiltin;
}

/// By register, which argument it is if it can be computed straight into that argument's slot.
std::vector<uint32_t> find_direct_arguments(const ir::Function& function,
                                            const std::vector<ir::Usage>& usage) {
    std::vector<uint32_t> argument_of(usage.size(), unplaced), written_in(usage.size(), 0);
    uint32_t stretch = 0;  // a run of instructions within a block, between two calls
    for (const ir::Block& block : function.blocks) {
        ++stretch;
        for (const ir::Instruction& instruction : block.instructions) {
            if (!passes_arguments(instruction)) {
                for (const Register result : function.results_of(instruction)) written_in[result] = stretch;
                continue;
            }
            for (uint32_t i = 0; i < instruction.operand_count; ++i) {
                const Register operand = function.operands_of(instruction)[i];
                if (written_in[operand] == stretch && usage[operand].reads == 1 && usage[operand].writes == 1)
                    argument_of[operand] = i;
            }
            ++stretch;
        }
    }
    return argument_of;
}

}  // namespace

Frame::Frame(const ir::Function& function, const ir::Flow& flow, const std::vector<ir::Usage>& usage)
    : slots(usage.size(), unplaced) {
    const std::vector<ir::Interval> intervals = ir::live_intervals(function, flow);
    const std::vector<uint32_t> argument_of = find_direct_arguments(function, usage);
    for (const Register parameter : function.parameters) slots[parameter] = scratch++;

    // Registers whose intervals do not meet share a slot. The slot freed last is taken first, which makes
    // most moves out of a dying register vanish.
    ir::Groups::Pairs events;
    for (Register each = 0; each < usage.size(); ++each) {
        if (intervals[each].is_empty() || usage[each].constant || argument_of[each] != unplaced) continue;
        if (slots[each] == unplaced) events.emplace_back(2 * intervals[each].first, each);
        events.emplace_back(2 * intervals[each].last + 1, each);
    }
    std::sort(events.begin(), events.end());
    std::vector<uint32_t> free;
    for (const auto& [time, each] : events) {
        if (slots[each] != unplaced) {
            free.push_back(slots[each]);
            continue;
        }
        if (free.empty()) free.push_back(scratch++);
        slots[each] = free.back();
        free.pop_back();
    }

    size = arguments = scratch + scratch_count + 1;
    for (Register each = 0; each < usage.size(); ++each)
        if (argument_of[each] != unplaced) slots[each] = arguments + argument_of[each];
    for (const ir::Block& block : function.blocks)
        for (const ir::Instruction& instruction : block.instructions)
            if (passes_arguments(instruction))
                size = std::max(size, arguments + instruction.operand_count + instruction.result_count);
}

}  // namespace rk::vm
