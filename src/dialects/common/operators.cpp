#include "dialects/common/operators.h"

namespace rk::dialects {

Register calculate(Emitter& emit, std::string_view name, Register a, Register b, int bits) {
    const size_t which = std::string_view("+-*/%").find(name[0]);
    if (emit.kind_of(a) == WordKind::Float) {
        constexpr Op on_floats[] = {Op::FAdd, Op::FSub, Op::FMul, Op::FDiv};
        return emit.compute(on_floats[which], WordKind::Float, {a, b});
    }
    constexpr Op on_ints[] = {Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Rem};
    return emit.compute(on_ints[which], WordKind::Int, {a, b}, {bits});
}

Register negate(Emitter& emit, Register a, int bits) {
    if (emit.kind_of(a) == WordKind::Float) return emit.compute(Op::FNeg, WordKind::Float, {a});
    return emit.compute(Op::Neg, WordKind::Int, {a}, {bits});
}

check::Words cross_product(Emitter& emit, const Value& a, const Value& b, int bits) {
    const auto minor = [&](size_t i, size_t j) {
        const Register first = calculate(emit, "*", a.words[i], b.words[j], bits);
        return calculate(emit, "-", first, calculate(emit, "*", a.words[j], b.words[i], bits), bits);
    };
    if (a.words.size() == 2) return {minor(0, 1)};
    return {minor(1, 2), minor(2, 0), minor(0, 1)};
}

Value add_decimals(Emitter& emit, std::string_view name, const Value& a, const Value& b) {
    return emit.operation(name == "+" ? Op::DecAdd : Op::DecSub, emit.types.decimal,
                          {a.words[0], a.words[1], b.words[0], b.words[1]});
}

Condition condition_of(std::string_view name) {
    if (name[0] == '<') return name.size() == 1 ? Condition::Less : Condition::LessEqual;
    if (name[0] == '>') return name.size() == 1 ? Condition::Greater : Condition::GreaterEqual;
    return name == "==" ? Condition::Equal : Condition::NotEqual;
}

Register compare_numbers(Emitter& emit, Condition condition, const Value& a, const Value& b) {
    if (a.words.size() == 1) return emit.compare(condition, a.word(), b.word());
    return emit.compute(Op::DecCompare, WordKind::Int, {a.words[0], a.words[1], b.words[0], b.words[1]},
                        {.condition = condition});
}

Register compare_words(Emitter& emit, Condition condition, const Value& a, const Value& b) {
    Register result = emit.compare(condition, a.word(), b.word());
    for (size_t i = 1; i < a.words.size(); ++i) {
        const Register next = emit.compare(condition, a.words[i], b.words[i]);
        result =
            emit.compute(condition == Condition::Equal ? Op::And : Op::Or, WordKind::Int, {result, next});
    }
    return result;
}

Register compare_deeply(Emitter& emit, Condition condition, const Value& a, const Value& b) {
    const bool is_equality = condition == Condition::Equal || condition == Condition::NotEqual;
    const Value answer = emit.call_runtime(is_equality ? "$equal" : "$order", {a, b});
    if (answer.is_absent()) return emit.integer(0);
    return emit.compare(condition, answer.word(), emit.integer(is_equality ? 1 : 0));
}

std::string advise_on_number_as_condition(Emitter& emit, const Value& number) {
    return fmt::format("compare it with zero: `({} != 0)`", emit.source_of(number));
}

Value lower_arithmetic(Emitter& emit, const Use& use) {
    const auto word = [](const Value& value, size_t index) {
        return value.words[value.words.size() == 1 ? 0 : index];
    };
    Value result = emit.make(use.result, {});
    for (size_t i = 0; i < use.result->size(); ++i)
        result.words.push_back(calculate(emit, use.name, word(use[0], i), word(use[1], i)));
    return result;
}

Value lower_negation(Emitter& emit, const Use& use) {
    Value result = emit.make(use.result, use[0].words);
    if (result.is(Kind::Decimal) || result.is(Kind::Money)) {
        const Value amount = add_decimals(emit, "-", emit.decimal_value({}), use[0]);
        std::copy(amount.words.begin(), amount.words.end(), result.words.begin());
    } else {
        for (Register& word : result.words) word = negate(emit, word);
    }
    return result;
}

Value lower_comparison(Emitter& emit, const Use& use) {
    return emit.truth(compare_numbers(emit, condition_of(use.name), use[0], use[1]));
}

Value lower_is_not_zero(Emitter& emit, const Use& use) {
    return emit.make(emit.types.boolean,
                     {compare_numbers(emit, Condition::NotEqual, use[0], emit.zero(use[0].type))});
}

Value lower_identity(Emitter& /*emit*/, const Use& use) {
    return use[0];
}

}  // namespace rk::dialects
