#pragma once

#include <string_view>

#include "ir/module.h"

namespace rk::ir {

enum class ImmediateKind : uint8_t {
    None,
    Bits,
    Text,
    Width,
    Condition,
    Places,
    Type,
    Access,
    Global,
    Function,
    Builtin,
    Target,
    Targets,
};

enum Effect : uint8_t { Pure = 0, Reads = 1, Writes = 2, Faults = 4, Ends = 8 };

/// One row of ops.def.
struct OpInfo {
    std::string_view name;
    std::string_view results;
    std::string_view operands;
    ImmediateKind immediate;
    uint8_t effects;

    constexpr bool has(Effect effect) const { return (effects & effect) != 0; }
};

inline constexpr OpInfo op_infos[] = {
#define OP(name, results, operands, immediate, effects) \
    {#name, results, operands, ImmediateKind::immediate, effects},
#include "ir/ops.def"
};

constexpr const OpInfo& info(Op op) {
    return op_infos[static_cast<size_t>(op)];
}

/// Holds of two integers exactly when `condition` does not. That is not so of floats.
constexpr Condition negated(Condition condition) {
    using enum Condition;
    constexpr Condition opposites[] = {NotEqual, Equal, GreaterEqual, Greater, LessEqual, Less};
    return opposites[static_cast<size_t>(condition)];
}

/// The same test with its operands swapped.
constexpr Condition mirrored(Condition condition) {
    using enum Condition;
    constexpr Condition mirrors[] = {Equal, NotEqual, Greater, GreaterEqual, Less, LessEqual};
    return mirrors[static_cast<size_t>(condition)];
}

template <typename Number>
constexpr bool holds(Condition condition, Number left, Number right) {
    switch (condition) {
        case Condition::Equal: return left == right;
        case Condition::NotEqual: return left != right;
        case Condition::Less: return left < right;
        case Condition::LessEqual: return left <= right;
        case Condition::Greater: return left > right;
        default: return left >= right;
    }
}

inline size_t target_count(const Instruction& instruction) {
    return instruction.op == Op::Branch ? 2 : instruction.op == Op::Jump ? 1 : 0;
}

inline std::span<const BlockId> successors(const Block& block) {
    return {block.instructions.back().immediate.targets, target_count(block.instructions.back())};
}

inline std::span<BlockId> successors(Block& block) {
    return {block.instructions.back().immediate.targets, target_count(block.instructions.back())};
}

}  // namespace rk::ir
