#include "ir/passes/ranges.h"

#include <algorithm>

#include "ir/groups.h"
#include "ir/op_info.h"
#include "values/decimal.h"

namespace rk::ir {
namespace {

RangeResult clamp_to_width(Int128 low, Int128 high, int64_t width) {
    const Int128 most = width == 32 ? INT32_MAX : INT64_MAX, least = -most - 1;
    return {{static_cast<int64_t>(std::clamp(low, least, most)),
             static_cast<int64_t>(std::clamp(high, least, most))},
            low < least || high > most};
}

/// The operands that must be natural for the result to be; nothing if that is not enough.
std::optional<std::span<const Register>> natural_inputs(const Function& function,
                                                        const Instruction& instruction) {
    const std::span<const Register> operands = function.operands_of(instruction);
    switch (instruction.op) {
        case Op::Const: return instruction.immediate.value >= 0 ? std::optional(operands) : std::nullopt;
        case Op::Length:
        case Op::Compare: return operands.first(0);
        case Op::Move:
        case Op::Add:
        case Op::WrapAdd:
        case Op::Mul:
        case Op::Div:
        case Op::FloorDiv: return operands;
        case Op::Rem: return operands.first(1);
        case Op::And:
        case Op::FloorMod: return operands.last(1);
        default: return std::nullopt;
    }
}

}  // namespace

Range Range::within(Range other) const {
    const Range both = {std::max(low, other.low), std::min(high, other.high)};
    return both.low <= both.high ? both : *this;
}

RangeResult compute_range(Op op, int64_t width, Range a, Range b) {
    const Int128 low = a.low, high = a.high;
    switch (op) {
        case Op::WrapAdd:
        case Op::Add: return clamp_to_width(low + b.low, high + b.high, width);
        case Op::Sub: return clamp_to_width(low - b.high, high - b.low, width);
        case Op::Mul: {
            const auto [least, most] = std::minmax({low * b.low, low * b.high, high * b.low, high * b.high});
            return clamp_to_width(least, most, width);
        }
        case Op::Div:
        case Op::FloorDiv:
            return {a.low >= 0 && b.low >= 0 ? Range{0, a.high / std::max<int64_t>(b.low, 1)} : Range{}};
        case Op::Rem:
        case Op::FloorMod:
            if (b.low < 0 || b.high == 0) return {};
            return {{op == Op::FloorMod || a.low >= 0 ? 0 : 1 - b.high, b.high - 1}};
        case Op::And: return {b.low >= 0 ? Range{0, b.high} : Range{}};
        default: return {};
    }
}

std::optional<bool> decide(Condition condition, Range a, Range b) {
    if (condition == Condition::Equal || condition == Condition::NotEqual) {
        const bool are_apart = a.high < b.low || b.high < a.low;
        if (!are_apart && !(a.is_constant() && b.is_constant())) return std::nullopt;
        return are_apart == (condition == Condition::NotEqual);
    }
    const bool at_one_extreme = holds(condition, a.low, b.high);
    return at_one_extreme == holds(condition, a.high, b.low) ? std::optional(at_one_extreme) : std::nullopt;
}

Range narrow(Condition condition, Range a, Range b) {
    switch (condition) {
        case Condition::Equal: return a.within(b);
        case Condition::NotEqual:
            if (a.is_constant()) return a;
            return {a.low + b.is(a.low), a.high - b.is(a.high)};
        case Condition::Less: return b.high == INT64_MIN ? a : a.within({INT64_MIN, b.high - 1});
        case Condition::LessEqual: return a.within({INT64_MIN, b.high});
        case Condition::Greater: return b.low == INT64_MAX ? a : a.within({b.low + 1, INT64_MAX});
        default: return a.within({b.low, INT64_MAX});
    }
}

std::vector<bool> find_naturals(const Function& function) {
    // Every register is taken to be natural until one of its writes shows otherwise.
    std::vector<Register> doubtful = function.parameters;
    Groups::Pairs dependencies;
    for (const Block& block : function.blocks) {
        for (const Instruction& instruction : block.instructions) {
            const auto inputs = natural_inputs(function, instruction);
            for (const Register result : function.results_of(instruction)) {
                if (!inputs)
                    doubtful.push_back(result);
                else
                    for (const Register input : *inputs) dependencies.emplace_back(input, result);
            }
        }
    }

    const Groups dependents(function.registers.size(), dependencies);
    std::vector<bool> naturals(function.registers.size(), true);
    while (!doubtful.empty()) {
        const Register next = doubtful.back();
        doubtful.pop_back();
        if (!naturals[next]) continue;
        naturals[next] = false;
        for (const Register dependent : dependents[next]) doubtful.push_back(dependent);
    }
    return naturals;
}

}  // namespace rk::ir
