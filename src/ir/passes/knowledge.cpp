#include "ir/passes/knowledge.h"

#include <algorithm>
#include <bit>

namespace rk::ir {
namespace {

/// How many expressions back a search reaches, and how many of one bucket it looks at.
constexpr uint32_t horizon = 512;
constexpr int most_probes = 8;

}  // namespace

Knowledge::Knowledge(const Function& function, const Flow& flow)
    : function_(function),
      flow_(flow),
      dominators_(function, flow),
      naturals_(find_naturals(function)),
      values_(1),
      restrictions_(1),
      registers_(function.registers.size()),
      computed_(1),
      buckets_(std::bit_ceil(std::min<size_t>(count_instructions(function), 2 * horizon)), none) {
    values_.reserve(2 * count_instructions(function));
    for (const Register parameter : function.parameters) forget(parameter);
}

ValueId Knowledge::new_value(Range range) {
    values_.push_back({range});
    return static_cast<ValueId>(values_.size() - 1);
}

ValueId Knowledge::constant(WordKind kind, Word bits) {
    ValueId& value = constants_[{kind, bits}];
    if (value == no_value) value = new_value({static_cast<int64_t>(bits), static_cast<int64_t>(bits)});
    return value;
}

Range Knowledge::range_of(ValueId value) {
    uint32_t& latest = values_[value].restriction;
    while (latest != none && !holds_here(restrictions_[latest].block)) latest = restrictions_[latest].earlier;
    return latest != none ? restrictions_[latest].range : values_[value].range;
}

void Knowledge::restrict(ValueId value, Range range) {
    const Range known = range_of(value), both = known.within(range);
    if (both.low == known.low && both.high == known.high) return;
    restrictions_.push_back({both, block_, values_[value].restriction});
    values_[value].restriction = static_cast<uint32_t>(restrictions_.size() - 1);
}

ValueId Knowledge::length_of(ValueId object) {
    if (values_[object].length == no_value) set_length(object, new_value(length_range));
    return values_[object].length;
}

ValueId Knowledge::value_of(Register subject) {
    if (!holds_here(registers_[subject].since)) renew(subject);
    return registers_[subject].value;
}

void Knowledge::write(Register subject, ValueId value) {
    registers_[subject] = {value, block_, block_};
    if (holder_of(value) == no_register) set_holder(value, subject);
}

void Knowledge::forget(Register subject) {
    registers_[subject] = {};
    renew(subject);
}

void Knowledge::renew(Register subject) {
    const WordKind kind = function_.registers[subject];
    const ValueId value = new_value(kind == WordKind::Int && naturals_[subject] ? natural_range : Range{});
    Content& content = registers_[subject];
    if (kind == WordKind::Ref && holds_here(content.length_since))
        set_length(value, length_of(content.value));
    else
        content.length_since = block_;
    content.value = value;
    content.since = block_;
    set_holder(value, subject);
}

Register Knowledge::holder_of(ValueId value) const {
    const Register holder = values_[value].holder;
    const bool still_holds =
        holder != no_register && registers_[holder].value == value && holds_here(registers_[holder].since);
    return still_holds ? holder : no_register;
}

size_t Knowledge::bucket_of(const Expression& expression) const {
    constexpr uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    uint64_t hash =
        static_cast<uint64_t>(expression.detail) * golden_ratio + static_cast<uint64_t>(expression.op);
    for (const ValueId operand : expression.operands) hash = (hash + operand) * golden_ratio;
    return (hash >> 48) & (buckets_.size() - 1);
}

std::optional<Results> Knowledge::find(const Expression& expression) const {
    uint32_t at = buckets_[bucket_of(expression)];
    for (int probe = 0; probe < most_probes && at != none && computed_count_ - at <= horizon; ++probe) {
        const Computed& computed = computed_[at % horizon];
        if (computed.expression == expression && block_ < computed.end && holds_here(computed.block))
            return computed.results;
        at = computed.earlier;
    }
    return std::nullopt;
}

void Knowledge::remember(const Expression& expression, Results results) {
    uint32_t& latest = buckets_[bucket_of(expression)];
    const BlockId loop = flow_.loop_of(block_);
    if (computed_.size() < horizon) computed_.emplace_back();
    computed_[computed_count_ % horizon] = {expression, results, block_,
                                            loop == no_block ? no_block : flow_.loop_end(loop), latest};
    latest = computed_count_++;
}

}  // namespace rk::ir
