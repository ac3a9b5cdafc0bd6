#pragma once

#include "ir/liveness.h"
#include "native/machine.h"

namespace rk::native {

/// The registers that an operation overwrites, besides those of its results.
RegisterSet clobbered_by(Op op);

/// All that the allocator needs to know ahead about a function's values.
class Lifetimes {
public:
    /// What happens in a loop, the loops inside it included and its error paths not.
    struct Demand {
        uint32_t floats = 0;  ///< the most that are live at once
        uint32_t others = 0;
        RegisterSet clobbered = 0;
    };

    /// Where a value is headed, so that it can be computed there.
    struct Hint {
        static constexpr Value none = UINT32_MAX;
        Value variable = none;
        RegisterId argument = no_register;
    };

    Lifetimes(const ir::Function& function, const ir::Flow& flow);

    /// A constant needs no place, and is never live.
    const std::optional<Word>& constant(Value value) const { return usage_[value].constant; }
    bool is_live_in(BlockId block, Value value) const;
    /// Liveness has given up on it, so it counts as live everywhere.
    bool is_untracked(Value value) const { return untracked_[value]; }
    /// The last position at which the value may be live.
    uint32_t last_position(Value value) const { return intervals_[value].last / 2; }

    /// Nothing reads the operand's present contents after this instruction, or the result's at all.
    /// `mention` counts the instruction's results and then its operands.
    bool ends_at(uint32_t position, size_t mention) const {
        return ends_[first_mention_[position] + mention];
    }
    /// About how many instructions run before the value is read again. Leaving a loop counts as far.
    uint64_t distance_to_read(Value value, BlockId block, uint32_t position) const;

    bool is_written_in_loop(Value value, BlockId header) const;
    const Demand& demand(BlockId header) const { return demands_[header]; }
    const Hint& hint(Value value) const { return hints_[value]; }

private:
    void index_mentions();
    void walk_backward(BlockId block, std::vector<BlockId>& live_in_block);
    void note_hints(const ir::Instruction& instruction, uint32_t position);

    const ir::Function& function_;
    const ir::Flow& flow_;
    std::vector<ir::Usage> usage_;
    ir::Liveness liveness_;
    std::vector<ir::Interval> intervals_;
    std::vector<bool> untracked_;
    ir::Groups reads_, writes_;            ///< by value, the positions
    std::vector<uint32_t> first_mention_;  ///< by position, an index into ends_
    std::vector<bool> ends_;
    std::vector<Demand> demands_;
    std::vector<Hint> hints_;
};

}  // namespace rk::native
