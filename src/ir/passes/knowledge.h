#pragma once

#include <array>
#include <map>

#include "ir/flow.h"
#include "ir/passes/editing.h"
#include "ir/passes/ranges.h"

namespace rk::ir {

/// Names one word that the function computes. A list whose contents change becomes another value.
using ValueId = uint32_t;
constexpr ValueId no_value = 0;

/// An operation on values. Computing it again gives the same results.
struct Expression {
    Op op;
    int64_t detail = 0;
    std::array<ValueId, 4> operands = {};

    bool operator==(const Expression&) const = default;
};

using Results = std::array<ValueId, 2>;

/// What is known at one point of a walk over a function's blocks in flow order.
///
/// Each fact carries the block that it was learnt in, and holds in the blocks that this dominates. A fact
/// about a register ends when the walk passes a write to it, or enters a loop that has one: in flow order,
/// these are all the writes that can come between the two blocks. So the walk needs no SSA form and never
/// goes back.
class Knowledge {
public:
    Knowledge(const Function& function, const Flow& flow);

    void enter(BlockId block) { block_ = block; }

    ValueId new_value(Range range = {});
    ValueId constant(WordKind kind, Word bits);
    /// For a float or a Ref, it only tells whether the word is a constant.
    Range range_of(ValueId value);
    void restrict(ValueId value, Range range);
    /// The length of a list or string. For a matrix it stands for the shape.
    ValueId length_of(ValueId object);
    void set_length(ValueId object, ValueId length) { values_[object].length = length; }

    ValueId value_of(Register subject);
    void write(Register subject, ValueId value);
    bool has_met(Register subject) const { return registers_[subject].since != no_block; }
    /// It now holds something unknown.
    void forget(Register subject);
    /// Gives it a new value of the same length, as when its object's contents change.
    void renew(Register subject);
    /// A register that holds the value, or no_register.
    Register holder_of(ValueId value) const;
    void set_holder(ValueId value, Register subject) { values_[value].holder = subject; }

    /// Whether nothing else refers to the register's object.
    bool is_sole_owner(Register subject) const { return holds_here(registers_[subject].sole_since); }
    void set_sole_owner(Register subject, bool is_sole) {
        registers_[subject].sole_since = is_sole ? block_ : no_block;
    }

    /// Finds only what was computed lately, which bounds both the search and how long results stay live; and
    /// nothing from a loop that has ended, whose temporaries thus stay its own.
    std::optional<Results> find(const Expression& expression) const;
    void remember(const Expression& expression, Results results);

private:
    static constexpr uint32_t none = 0;  ///< entry 0 of each list is a placeholder

    struct Value {
        Range range;
        uint32_t restriction = none;  ///< the latest
        ValueId length = no_value;
        Register holder = no_register;
    };
    struct Restriction {
        Range range;
        BlockId block;
        uint32_t earlier;
    };
    struct Content {
        ValueId value = no_value;
        BlockId since = no_block;
        BlockId length_since = no_block;
        BlockId sole_since = no_block;
    };
    struct Computed {
        Expression expression;
        Results results;
        BlockId block;
        BlockId end;       ///< of the loop around it
        uint32_t earlier;  ///< in the same bucket
    };

    bool holds_here(BlockId since) const { return since != no_block && dominators_.dominates(since, block_); }
    size_t bucket_of(const Expression& expression) const;

    const Function& function_;
    const Flow& flow_;
    const Dominators dominators_;
    const std::vector<bool> naturals_;
    BlockId block_ = 0;
    std::vector<Value> values_;
    std::vector<Restriction> restrictions_;
    std::vector<Content> registers_;
    std::map<std::pair<WordKind, Word>, ValueId> constants_;
    std::vector<Computed> computed_;  ///< a ring
    uint32_t computed_count_ = 1;
    std::vector<uint32_t> buckets_;
};

}  // namespace rk::ir
