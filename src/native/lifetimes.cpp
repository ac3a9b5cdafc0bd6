#include "native/lifetimes.h"

#include <algorithm>

namespace rk::native {
namespace {

std::vector<bool> mark_variables(const std::vector<ir::Usage>& usage) {
    std::vector<bool> marks(usage.size());
    for (size_t value = 0; value < usage.size(); ++value) marks[value] = !usage[value].constant;
    return marks;
}

/// The first of the rising `positions` that is `from` or later, or else UINT32_MAX.
uint32_t first_from(std::span<const uint32_t> positions, uint32_t from) {
    const auto found = std::lower_bound(positions.begin(), positions.end(), from);
    return found == positions.end() ? UINT32_MAX : *found;
}

void add_demand(Lifetimes::Demand& total, const Lifetimes::Demand& part) {
    total.floats = std::max(total.floats, part.floats);
    total.others = std::max(total.others, part.others);
    total.clobbered |= part.clobbered;
}

}  // namespace

RegisterSet clobbered_by(Op op) {
    switch (op) {
        case Op::Call:
        case Op::CallClosure: return ~RegisterSet{0};
        case Op::CallBuiltin:
        case Op::New:
        case Op::DecMul:
        case Op::DecDiv:
        case Op::DecDivInt:
        case Op::DecRound: return ~kept_by_cpp;
        case Op::Div:
        case Op::Rem:
        case Op::FloorDiv:
        case Op::FloorMod:
        case Op::Find:
        case Op::DecMulInt:
        case Op::IntToDec: return wide_registers;
        default: return 0;
    }
}

Lifetimes::Lifetimes(const ir::Function& function, const ir::Flow& flow)
    : function_(function),
      flow_(flow),
      usage_(ir::count_usage(function)),
      liveness_(function, flow, mark_variables(usage_)),
      intervals_(ir::live_intervals(function, flow)),
      untracked_(usage_.size()),
      demands_(function.blocks.size()),
      hints_(usage_.size()) {
    for (const Value value : liveness_.untracked()) untracked_[value] = true;
    index_mentions();
    std::vector<BlockId> live_in_block(usage_.size(), ir::no_block);
    for (auto block = static_cast<BlockId>(function.blocks.size()); block-- > 0;) {
        walk_backward(block, live_in_block);
        if (flow.is_loop_header(block) && flow.outer_loop(block) != ir::no_block)
            add_demand(demands_[flow.outer_loop(block)], demands_[block]);
    }
}

bool Lifetimes::is_live_in(BlockId block, Value value) const {
    const std::span<const Value> live = liveness_.live_in(block);
    return untracked_[value] || std::binary_search(live.begin(), live.end(), value);
}

uint64_t Lifetimes::distance_to_read(Value value, BlockId block, uint32_t position) const {
    const uint32_t next = first_from(reads_[value], position);
    const BlockId loop = flow_.loop_of(block);
    if (loop == ir::no_block) return next - position;
    const uint32_t begin = flow_.first_position(loop), end = flow_.first_position(flow_.loop_end(loop));
    if (next < end) return next - position;
    const uint32_t again = first_from(reads_[value], begin);
    if (again < end) return (end - position) + (again - begin);
    return uint64_t{UINT32_MAX} + next;
}

bool Lifetimes::is_written_in_loop(Value value, BlockId header) const {
    return first_from(writes_[value], flow_.first_position(header)) <
           flow_.first_position(flow_.loop_end(header));
}

void Lifetimes::index_mentions() {
    ir::Groups::Pairs reads, writes;
    uint32_t mentions = 0;
    for (BlockId block = 0; block < function_.blocks.size(); ++block) {
        for (const ir::Instruction& instruction : function_.blocks[block].instructions) {
            const auto position = static_cast<uint32_t>(first_mention_.size());
            first_mention_.push_back(mentions);
            mentions += instruction.result_count + instruction.operand_count;
            if (flow_.is_cold(block) && flow_.loop_of(block) != ir::no_block) continue;
            for (const Value operand : function_.operands_of(instruction))
                if (!constant(operand)) reads.emplace_back(operand, position);
            if (flow_.loop_of(block) == ir::no_block) continue;
            for (const Value result : function_.results_of(instruction))
                writes.emplace_back(result, position);
        }
    }
    reads_ = {usage_.size(), reads};
    writes_ = {usage_.size(), writes};
    ends_.resize(mentions);
}

/// A value is live at the point reached exactly if `live_in_block` names this block for it.
void Lifetimes::walk_backward(BlockId block, std::vector<BlockId>& live_in_block) {
    Demand live, peak;
    const auto set_live = [&](Value value, bool is_live) {
        if ((live_in_block[value] == block) == is_live || constant(value)) return;
        live_in_block[value] = is_live ? block : ir::no_block;
        uint32_t& count = function_.registers[value] == WordKind::Float ? live.floats : live.others;
        count = is_live ? count + 1 : count - 1;
    };
    for (const BlockId next : ir::successors(function_.blocks[block]))
        for (const Value value : liveness_.live_in(next)) set_live(value, true);

    const std::vector<ir::Instruction>& instructions = function_.blocks[block].instructions;
    uint32_t position = flow_.first_position(block + 1);
    for (auto instruction = instructions.rbegin(); instruction != instructions.rend(); ++instruction) {
        size_t mention = first_mention_[--position];
        const auto note_ends = [&](std::span<const Value> values, bool are_live_before) {
            for (const Value value : values)
                ends_[mention++] = live_in_block[value] != block && !untracked_[value];
            for (const Value value : values) set_live(value, are_live_before);
        };
        note_ends(function_.results_of(*instruction), false);
        note_ends(function_.operands_of(*instruction), true);
        note_hints(*instruction, position);
        live.clobbered = clobbered_by(instruction->op);
        add_demand(peak, live);
    }
    if (flow_.loop_of(block) != ir::no_block && !flow_.is_cold(block))
        add_demand(demands_[flow_.loop_of(block)], peak);
}

void Lifetimes::note_hints(const ir::Instruction& instruction, uint32_t position) {
    const std::span<const Value> results = function_.results_of(instruction);
    const std::span<const Value> operands = function_.operands_of(instruction);
    const auto ends = [&](size_t index) {
        return ends_at(position, results.size() + index) && !constant(operands[index]);
    };
    // The result is computed in its operand's register, so the operand had better start where that ends up.
    const auto pass_on = [&](size_t result_index, size_t operand_index) {
        const Value result = results[result_index], operand = operands[operand_index];
        if (!ends(operand_index) || operand == result) return;
        hints_[operand] = usage_[result].writes > 1 ? Hint{result} : hints_[result];
    };

    switch (instruction.op) {
        case Op::Call:
        case Op::CallClosure:
        case Op::Return: {
            Convention convention;
            for (size_t index = 0; index < operands.size(); ++index) {
                const Operand place = convention.next(function_.registers[operands[index]]);
                if (ends(index)) hints_[operands[index]] = {.argument = id_of(place)};
            }
            break;
        }
        case Op::Add:
        case Op::Mul:
        case Op::WrapAdd:
        case Op::And:
        case Op::Or:
        case Op::FAdd:
        case Op::FMul:
            if (operands[1] != results[0]) pass_on(0, ends(0) ? 0 : 1);
            break;
        case Op::DecAdd:
        case Op::DecSub: pass_on(1, 1); [[fallthrough]];
        case Op::Move:
        case Op::Sub:
        case Op::Neg:
        case Op::Div:
        case Op::Rem:
        case Op::FloorDiv:
        case Op::FloorMod:
        case Op::FSub:
        case Op::FDiv:
        case Op::FNeg:
        case Op::FAbs:
        case Op::FSqrt:
        case Op::Unique:
        case Op::Append: pass_on(0, 0); break;
        default: break;
    }
}

}  // namespace rk::native
