#pragma once

#include <optional>

#include "ir/flow.h"

namespace rk::ir {

/// The instruction at a position (Flow::first_position) reads its operands at one point and writes its
/// results at the next.
constexpr uint32_t read_point(uint32_t position) {
    return 2 * position;
}
constexpr uint32_t write_point(uint32_t position) {
    return 2 * position + 1;
}

/// Covers every point at which a register is written or live, both ends included. A parameter's starts at 0.
struct Interval {
    uint32_t first = UINT32_MAX;
    uint32_t last = 0;

    bool is_empty() const { return first > last; }
};

/// By register. Linear in the function's size, however many registers are live at once.
std::vector<Interval> live_intervals(const Function& function, const Flow& flow);

/// Exactly which registers are live into each block. It takes time in step with the size of that answer, and
/// keeps that in step with the function's size by giving up on the registers that are live the longest.
class Liveness {
public:
    /// Considers the registers that `wanted` marks, or all if it is empty.
    Liveness(const Function& function, const Flow& flow, const std::vector<bool>& wanted = {});

    /// In rising order. What is live out of a block is what is live into any of its successors.
    std::span<const Register> live_in(BlockId block) const { return live_in_[block]; }
    /// The registers that it gave up on, which are in no block's list. Only huge functions have any.
    std::span<const Register> untracked() const { return untracked_; }

private:
    Groups live_in_;
    std::vector<Register> untracked_;
};

/// How a register is mentioned. Being a parameter counts as a write.
struct Usage {
    uint32_t reads = 0;
    uint32_t writes = 0;
    /// If its only write is a Const. A back end needs no place for such a register.
    std::optional<Word> constant;
};

/// By register.
std::vector<Usage> count_usage(const Function& function);

}  // namespace rk::ir
