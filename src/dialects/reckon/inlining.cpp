// The runtime's functions that are a few instructions on some types. Each gives nothing on the others.

#include "dialects/reckon/tables.h"
#include "runtime/object.h"

namespace rk::dialects {
namespace {
namespace script {

using Inlined = std::optional<Value>;

bool is_exact_number(const Value& value) {
    return value.is(Kind::Int) || value.is(Kind::Decimal) || value.type->currency;
}

Register dot_product(Emitter& emit, const Value& a, const Value& b) {
    Register sum = calculate(emit, "*", a.word(), b.word());
    for (size_t i = 1; i < a.words.size(); ++i)
        sum = calculate(emit, "+", sum, calculate(emit, "*", a.words[i], b.words[i]));
    return sum;
}

Inlined inline_length(Emitter& emit, const Use& use) {
    if (use[0].is(Kind::String)) return std::nullopt;
    return emit.make(use.result, {emit.length(use[0])});
}

Inlined inline_push(Emitter& emit, const Use& use) {
    emit.push(use[0], use[1]);
    return emit.nothing();
}

Inlined inline_has_key(Emitter& emit, const Use& use) {
    if (!use[1].is(Kind::Map)) return std::nullopt;
    Value offset = emit.find(use[1], use[0]);
    if (offset.is_absent()) return offset;
    return emit.truth(emit.compare(Condition::GreaterEqual, offset.word(), emit.integer(0)));
}

Inlined inline_extent(Emitter& emit, const Use& use) {
    const uint32_t word = use.name == ".rows" ? runtime::Object::rows_word : runtime::Object::columns_word;
    return emit.load({check::Slot::Home::Object, use.result, {use[0].word(), emit.integer(0)}, {1, word}});
}

Inlined inline_number(Emitter& emit, const Use& use) {
    if (use[0].type == use.result) return use[0].as(use.result);
    if (use[0].is(Kind::Int) || (use[0].is(Kind::Decimal) && use[0].as_float && use.name == "float"))
        return emit.convert(use[0], use.result).as(use.result);
    if (use[0].is(Kind::Float) && use.name == "int")
        return emit.operation(Op::FloatToInt, use.result, use[0].words);
    return std::nullopt;
}

Inlined inline_sqrt(Emitter& emit, const Use& use) {
    if (!use[0].is(Kind::Float)) return std::nullopt;
    return emit.operation(Op::FSqrt, use.result, use[0].words);
}

Inlined inline_abs(Emitter& emit, const Use& use) {
    if (use[0].is(Kind::Float)) return emit.operation(Op::FAbs, use.result, use[0].words);
    return emit.choose(
        compare_numbers(emit, Condition::Less, use[0], emit.zero(use.result)), use.result,
        [&] { return lower_negation(emit, use); }, [&] { return use[0]; });
}

Inlined inline_extreme(Emitter& emit, const Use& use) {
    if (use.arguments.size() != 2 || !(is_exact_number(use[0]) || use[0].is(Kind::Float)))
        return std::nullopt;
    const bool is_min = use.name == "min";
    const auto first = [&] { return use[0]; };
    const auto second_or_nan = [&] {
        if (!use[0].is(Kind::Float)) return use[1];
        return emit.choose(
            compare_numbers(emit, is_min ? Condition::Greater : Condition::Less, use[0], use[1]), use.result,
            [&] { return use[1]; }, [&] { return emit.call_runtime(use.name, use.arguments); });
    };
    return emit.choose(
        compare_numbers(emit, is_min ? Condition::LessEqual : Condition::GreaterEqual, use[0], use[1]),
        use.result, first, second_or_nan);
}

Inlined inline_round(Emitter& emit, const Use& use) {
    const auto* mode = use[2].known<std::string_view>();
    if (use[0].words.size() < 2 || mode == nullptr || *mode != "half-up") return std::nullopt;
    std::optional<int64_t> places;
    if (const auto* given = use[1].known<int64_t>()) places = *given;
    if (const std::optional<Currency> fixed = use[0].type->currency;
        fixed && use[1].known<check::NoneConstant>() != nullptr)
        places = emit.currencies().minor_places(*fixed);
    if (!places || *places < 0 || *places > Decimal::places) return std::nullopt;
    Value rounded =
        emit.operation(Op::DecRound, emit.types.decimal, {use[0].words[0], use[0].words[1]}, {*places});
    rounded.words.push_back(use[0].words.back());
    return rounded.as(use.result);
}

Inlined inline_amount(Emitter& /*emit*/, const Use& use) {
    return use[0].as(use.result);
}

Inlined inline_currency(Emitter& emit, const Use& use) {
    const std::optional<Currency> fixed = use[0].type->currency;
    return emit.make(use.result, {fixed ? emit.currency_value(*fixed).word() : use[0].words[2]});
}

Inlined inline_vector(Emitter& emit, const Use& use) {
    Value vector = emit.make(use.result, {});
    for (const Value& component : use.arguments) vector.words.push_back(component.word());
    return vector;
}

Inlined inline_component(Emitter& /*emit*/, const Use& use) {
    return use[0].part(use.result, use.name[1] - 'x');
}

Inlined inline_dot(Emitter& emit, const Use& use) {
    if (!use[0].is(Kind::Vector)) return std::nullopt;
    return emit.make(use.result, {dot_product(emit, use[0], use[1])});
}

Inlined inline_cross(Emitter& emit, const Use& use) {
    return emit.make(use.result, cross_product(emit, use[0], use[1]));
}

/// The runtime takes over where the square of the length is too large or too small for a float.
Inlined inline_norm(Emitter& emit, const Use& use) {
    if (!use[0].is(Kind::Vector)) return std::nullopt;
    const Register square = dot_product(emit, use[0], use[0]);
    const auto carefully = [&] { return emit.call_runtime(use.name, use.arguments); };
    const auto directly = [&] {
        const Value length = emit.operation(Op::FSqrt, emit.types.floating, {square});
        return use.name == "norm" ? length : emit.call("/", {use[0], length});
    };
    const Register is_ordinary =
        emit.compute(Op::And, WordKind::Int,
                     {emit.compare(Condition::Greater, square, emit.float_value(1e-280).word()),
                      emit.compare(Condition::Less, square, emit.float_value(1e280).word())});
    return emit.choose(is_ordinary, use.result, directly, carefully);
}

struct Shortcut {
    std::string_view name;
    Inlined (*lower)(Emitter&, const Use&);
};

constexpr Shortcut shortcuts[] = {
    {"len", inline_length},     {"push", inline_push},
    {".rows", inline_extent},   {".cols", inline_extent},
    {"int", inline_number},     {"decimal", inline_number},
    {"float", inline_number},   {"sqrt", inline_sqrt},
    {"abs", inline_abs},        {"min", inline_extreme},
    {"max", inline_extreme},    {"round", inline_round},
    {".amount", inline_amount}, {".currency", inline_currency},
    {"vec2", inline_vector},    {"vec3", inline_vector},
    {".x", inline_component},   {".y", inline_component},
    {".z", inline_component},   {"dot", inline_dot},
    {"cross", inline_cross},    {"norm", inline_norm},
    {"normalize", inline_norm}, {"in", inline_has_key},
};

}  // namespace script
}  // namespace

std::optional<Value> inline_reckon_builtin(Emitter& emit, const Use& use) {
    for (const script::Shortcut& shortcut : script::shortcuts) {
        if (shortcut.name != use.name) continue;
        if (const std::optional<Value> result = shortcut.lower(emit, use)) return as_literal_if(use, *result);
    }
    if (!as_literal_if(use, emit.make(use.result, {})).is_literal) return std::nullopt;
    return as_literal_if(use, emit.call_runtime(use.name, use.arguments));
}

}  // namespace rk::dialects
