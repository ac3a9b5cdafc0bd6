// The allocator's work between blocks: which assignment each begins with, and the moves that lead to it.

#include <algorithm>

#include "native/allocator.h"

namespace rk::native {
namespace {

/// A crowded loop leaves this many registers of each sort to the values that live within one turn.
constexpr int spare_registers = 2;

void assign(Assignment& assignment, Value value, RegisterId id, bool is_unsaved) {
    assignment.holders[id] = value;
    assignment.used |= only(id);
    if (is_unsaved) assignment.unsaved |= only(id);
}

}  // namespace

void Allocator::begin_block(BlockId block) {
    block_ = block;
    position_ = flow_.first_position(block);
    Assignment& entry = entries_[block];
    entry = block == 0 ? place_parameters() : merge_predecessors(block);
    if (flow_.is_loop_header(block)) entry = settle_loop(block, entry);

    for_each_register(now_.used, [&](RegisterId id) { release(id); });
    for_each_register(entry.used, [&](RegisterId id) {
        hold(entry.holders[id], id, (entry.unsaved & only(id)) != 0);
        if (flow_.is_loop_header(block)) homes_[entry.holders[id]] = id;
    });
}

Assignment Allocator::place_parameters() {
    Assignment entry;
    Convention convention;
    for (const Value parameter : function_.parameters) {
        const Operand from = convention.next(function_.registers[parameter]);
        if (!lifetimes_.is_live_in(0, parameter)) continue;
        if (from.isReg())
            assign(entry, parameter, id_of(from), true);
        else
            slot(parameter);
    }
    return entry;
}

/// Follows the predecessor that has the most in registers, so that a path with a call pays for it alone.
Assignment Allocator::merge_predecessors(BlockId block) {
    Assignment best;
    for (const BlockId from : flow_.predecessors(block)) {
        if (ir::is_back_edge(from, block)) break;
        Assignment exit = exits_[from];
        for_each_register(exit.used, [&](RegisterId id) {
            if (!lifetimes_.is_live_in(block, exit.holders[id])) exit.used &= ~only(id);
        });
        if (std::popcount(exit.used) > std::popcount(best.used)) best = exit;
    }
    best.unsaved = 0;
    for (const BlockId from : flow_.predecessors(block)) {
        if (ir::is_back_edge(from, block)) break;
        const Assignment& exit = exits_[from];
        for_each_register(exit.unsaved,
                          [&](RegisterId id) { best.unsaved |= only(best.find(exit.holders[id])); });
    }
    return best;
}

/// Loads what the loop reads before it starts. If it will run short of registers, whatever else is live is
/// saved before it starts, too.
Assignment Allocator::settle_loop(BlockId header, Assignment entering) {
    const Lifetimes::Demand& demand = lifetimes_.demand(header);
    const RegisterSet usable = available_ & ~(demand.clobbered & wide_registers);
    const auto is_short = [&](RegisterSet sort, uint32_t live) {
        return static_cast<int>(live) >= std::popcount(sort & available_ & ~demand.clobbered);
    };
    const RegisterSet crowded = (is_short(general_registers, demand.others) ? general_registers : 0) |
                                (is_short(float_registers, demand.floats) ? float_registers : 0);

    RegisterSet always_clobbered = 0;
    std::vector<Candidate> candidates = find_candidates(header, always_clobbered);
    for_each_register(entering.used & ~crowded, [&](RegisterId id) {
        candidates.push_back({entering.holders[id], 0, ~demand.clobbered});
    });

    Assignment settled;
    for (const Candidate& candidate : candidates) {
        const Value value = candidate.value;
        RegisterSet open = suitable(value) & ~settled.used;
        const bool is_crowded = (suitable(value) & crowded) != 0;
        if (is_crowded && std::popcount(open) <= spare_registers) continue;
        open &= usable & candidate.registers;
        if (open == 0 || settled.find(value) != no_register) continue;

        const RegisterId before = entering.find(value);
        for (const RegisterSet better : {~always_clobbered, ~demand.clobbered, only(before), ~entering.used})
            if ((open & better) != 0) open &= better;
        const bool was_unsaved = (entering.unsaved & only(before)) != 0;
        const bool is_unsaved = lifetimes_.is_written_in_loop(value, header) || (was_unsaved && !is_crowded);
        assign(settled, value, first_of(open), is_unsaved);
    }

    for_each_register(entering.unsaved, [&](RegisterId id) {
        if ((settled.unsaved & only(settled.find(entering.holders[id]))) == 0) slot(entering.holders[id]);
    });
    return settled;
}

/// The values that are live into the loop and read in it outside its inner loops, the most read first.
std::vector<Allocator::Candidate> Allocator::find_candidates(BlockId header,
                                                             RegisterSet& always_clobbered) const {
    std::vector<Candidate> reads;
    const BlockId end = flow_.loop_end(header);
    BlockId skipped_to = header;  // some turns leave out the blocks before this one
    for (BlockId block = header; block < end; ++block) {
        if (block != header && flow_.is_loop_header(block)) {
            block = flow_.loop_end(block) - 1;
            continue;
        }
        if (flow_.is_cold(block)) continue;
        for (const ir::Instruction& instruction : function_.blocks[block].instructions) {
            for (const Value operand : function_.operands_of(instruction))
                if (lifetimes_.is_live_in(header, operand)) reads.push_back({operand, 1, ~always_clobbered});
            if (block >= skipped_to) always_clobbered |= clobbered_by(instruction.op);
        }
        for (const BlockId next : ir::successors(function_.blocks[block]))
            if (next < end) skipped_to = std::max(skipped_to, next == header ? end : next);
    }

    std::sort(reads.begin(), reads.end(),
              [](const Candidate& a, const Candidate& b) { return a.value < b.value; });
    std::vector<Candidate> candidates;
    for (const Candidate& read : reads) {
        if (candidates.empty() || candidates.back().value != read.value) {
            // A value that changes would cost a store as well as a load.
            candidates.push_back(
                {read.value, lifetimes_.is_written_in_loop(read.value, header) ? 2U : 0U, 0});
        }
        candidates.back().reads += read.reads;
        candidates.back().registers |= read.registers;
    }
    std::sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
        return std::pair(b.reads, a.value) < std::pair(a.reads, b.value);
    });
    return candidates;
}

std::vector<Move> Allocator::moves_on_entry(Convention parameters) {
    std::vector<Move> moves;
    for (const Value parameter : function_.parameters) {
        const Operand from = parameters.next(function_.registers[parameter]);
        if (from.isMem() && lifetimes_.is_live_in(0, parameter)) moves.push_back({slot(parameter), from});
    }
    return moves;
}

std::vector<Move> Allocator::moves_on_edge(BlockId from, BlockId to) {
    const Assignment &exit = exits_[from], &entry = entries_[to];
    std::vector<Move> moves;
    for_each_register(exit.unsaved, [&](RegisterId id) {
        const Value value = exit.holders[id];
        if ((entry.unsaved & only(entry.find(value))) == 0 && lifetimes_.is_live_in(to, value))
            moves.push_back({slot(value), machine_register(id)});
    });
    for_each_register(entry.used, [&](RegisterId id) {
        const RegisterId before = exit.find(entry.holders[id]);
        if (before != id) moves.push_back({machine_register(id), place_in(entry.holders[id], before)});
    });
    return moves;
}

std::vector<Move> Allocator::moves_on_return(BlockId from, Convention results) {
    std::vector<Move> moves;
    for (const Value value : function_.operands_of(function_.blocks[from].instructions.back()))
        moves.push_back(
            {results.next(function_.registers[value]), place_in(value, exits_[from].find(value))});
    return moves;
}

}  // namespace rk::native
