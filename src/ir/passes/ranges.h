#pragma once

#include <optional>

#include "ir/module.h"

namespace rk::ir {

/// What an integer may be, both ends included.
struct Range {
    int64_t low = INT64_MIN;
    int64_t high = INT64_MAX;

    bool is_constant() const { return low == high; }
    bool is(int64_t value) const { return low == value && high == value; }
    /// What is in both. If nothing is, the code cannot be reached, and any answer will do.
    Range within(Range other) const;
};

constexpr Range truth_range = {0, 1};
constexpr Range natural_range = {0, INT64_MAX};
constexpr Range length_range = {0, int64_t{1} << 60};

struct RangeResult {
    Range range;  ///< given that there was no fault
    bool may_overflow = true;
};

/// For an operation from Add to Or with two operands.
RangeResult compute_range(Op op, int64_t width, Range a, Range b);
/// The outcome of comparing anything in `a` with anything in `b`, if it is always the same.
std::optional<bool> decide(Condition condition, Range a, Range b);
/// What is left of `a` once it is known to stand in this relation to something in `b`.
Range narrow(Condition condition, Range a, Range b);

/// By register, the integers that are never negative at any point, such as most loop counters.
std::vector<bool> find_naturals(const Function& function);

}  // namespace rk::ir
