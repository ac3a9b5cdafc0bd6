#include "dialects/reckon/tables.h"

namespace rk::dialects {
namespace {
namespace script {

/// `+ - * /` on a decimal or an amount, and another or an int.
Value calculate_decimal(Emitter& emit, std::string_view name, const Value& a, const Value& b) {
    const Type* decimal = emit.types.decimal;
    if (name == "+" || name == "-") return add_decimals(emit, name, a, b);
    if (a.is(Kind::Int)) return calculate_decimal(emit, name, b, a);  // only a product has its int first
    if (b.is(Kind::Int))
        return emit.operation(name == "*" ? Op::DecMulInt : Op::DecDivInt, decimal,
                              {a.words[0], a.words[1], b.word()});
    return emit.operation(name == "*" ? Op::DecMul : Op::DecDiv, decimal,
                          {a.words[0], a.words[1], b.words[0], b.words[1]});
}

/// Currencies that the types do not fix are compared in the run.
void require_one_currency(Emitter& emit, std::string_view operation, const Value& a, const Value& b) {
    if (!a.is(Kind::Money) || !b.is(Kind::Money) || a.type->currency) return;
    emit.when(emit.compare(Condition::NotEqual, a.words[2], b.words[2]), [&] {
        emit.call_runtime("$same_currency", {emit.text(operation), a, b});
    });
}

Value lower_int(Emitter& emit, const Use& use) {
    return as_literal_if(use, lower_arithmetic(emit, use));
}

Value lower_floor_division(Emitter& emit, const Use& use) {
    return emit.operation(use.name == "%" ? Op::FloorMod : Op::FloorDiv, use.result,
                          {use[0].word(), use[1].word()}, {64});
}

Value lower_decimal(Emitter& emit, const Use& use) {
    const bool divides_ints = use.name == "/" && use[0].is(Kind::Int);
    return as_literal_if(
        use,
        calculate_decimal(emit, use.name, divides_ints ? emit.convert(use[0], use.result) : use[0], use[1]));
}

Value lower_money(Emitter& emit, const Use& use) {
    require_one_currency(emit,
                         use.name == "+"   ? "add"
                         : use.name == "-" ? "subtract"
                                           : "divide",
                         use[0], use[1]);
    Value result = calculate_decimal(emit, use.name, use[0], use[1]);
    if (use.result == emit.types.money) result.words.push_back(use[use[0].is(Kind::Money) ? 0 : 1].words[2]);
    return result.as(use.result);
}

Value lower_minus(Emitter& emit, const Use& use) {
    return as_literal_if(use, lower_negation(emit, use));
}

Value make_money(Emitter& emit, Value amount, const Value& currency) {
    amount.words.push_back(currency.word());
    return amount.as(money_type_of(emit, currency));
}

Value lower_amount(Emitter& emit, const Use& use) {
    if (emit.source_of(use[0]).ends_with('%'))
        emit.report(emit.span(), Code::bad_operands, "make an amount of money from a percentage")
            .suggest("multiply an amount by it");
    return make_money(emit, use[0], use[1]);
}

Value lower_exchange(Emitter& emit, const Use& use) {
    const Value target = use[1].is(Kind::String) ? emit.call_runtime("$parse_currency", {use[1]}) : use[1];
    return make_money(emit, emit.call_runtime("$convert", {use[0], target, use[2]}), target);
}

Value lower_unit(Emitter& emit, const Use& use) {
    const int64_t factor = use.name == "$weeks" ? 7 : use.name == "$years" ? 12 : 1;
    const Register count =
        factor == 1 ? use[0].word() : calculate(emit, "*", use[0].word(), emit.integer(factor));
    const Register zero = emit.integer(0);
    const bool is_days = use.name == "$days" || use.name == "$weeks";
    return emit.make(use.result, {is_days ? zero : count, is_days ? count : zero});
}

Value lower_days_between(Emitter& emit, const Use& use) {
    return emit.make(use.result, {emit.integer(0), calculate(emit, "-", use[0].word(), use[1].word())});
}

/// `31 days >= 1 month` holds for every month, though `>` does not, so no three-way order will do.
Register order_periods(Emitter& emit, Condition condition, const Value& a, const Value& b) {
    const bool swaps = condition == Condition::Greater || condition == Condition::LessEqual;
    const Register is_shorter =
        emit.call_runtime("$period_is_shorter", {swaps ? b : a, swaps ? a : b}).word();
    return condition == Condition::Less || condition == Condition::Greater ? is_shorter
                                                                           : emit.negation(is_shorter);
}

Value lower_relation(Emitter& emit, const Use& use) {
    const Condition condition = condition_of(use.name);
    const bool is_equality = condition == Condition::Equal || condition == Condition::NotEqual;
    const Value& a = use[0];
    const Value& b = use[1];
    require_one_currency(emit, "compare", a, b);
    if (a.is(Kind::Period) && !is_equality) return emit.truth(order_periods(emit, condition, a, b));
    switch (a.type->kind) {
        case Kind::Int:
        case Kind::Float:
        case Kind::Decimal:
        case Kind::Money:
        case Kind::Date: return emit.truth(compare_numbers(emit, condition, a, b));
        case Kind::Bool:
        case Kind::Currency:
        case Kind::Period:
        case Kind::Vector:
            if (is_equality) return emit.truth(compare_words(emit, condition, a, b));
            [[fallthrough]];
        default: return emit.truth(compare_deeply(emit, condition, a, b));
    }
}

Value lower_none_test(Emitter& emit, const Use& use) {
    const Register is_present = emit.is_present(use[use[0].is(Kind::None) ? 1 : 0]);
    return emit.truth(use.name == "!=" ? is_present : emit.negation(is_present));
}

constexpr Intrinsic operators[] = {
    {"+ - *(a: int, b: int) -> int", lower_int},
    {"// %(a: int, b: int) -> int", lower_floor_division},
    {"/(a: int, b: int) -> decimal", lower_decimal},
    {"+ - * /(a: decimal, b: decimal) -> decimal", lower_decimal},
    {"* /(a: decimal, b: int) -> decimal", lower_decimal},
    {"*(a: int, b: decimal) -> decimal", lower_decimal},
    {"+ - * /(a: float, b: float) -> float", lower_arithmetic},
    {"-(a: int) -> int", lower_minus},
    {"-(a: decimal) -> decimal", lower_minus},
    {"-(a: float) -> float", lower_negation},

    {"$amount(a: decimal, code: currency) -> any", lower_amount},
    {"+ -(a: M, b: M) -> M", lower_money},
    {"* /(a: M, b: int) -> M", lower_money},
    {"* /(a: M, b: decimal) -> M", lower_money},
    {"*(a: int, b: M) -> M", lower_money},
    {"*(a: decimal, b: M) -> M", lower_money},
    {"/(a: M, b: M) -> decimal", lower_money},
    {"-(a: M) -> M", lower_negation},
    {"$to(a: M, target: currency, on: date? = none) -> any", lower_exchange},
    {"$to(a: M, target: string, on: date? = none) -> money", lower_exchange},

    {"$days $weeks $months $years(count: int) -> period", lower_unit},
    {"-(a: date, b: date) -> period", lower_days_between},
    {"+ -(a: period, b: period) -> period", lower_arithmetic},
    {"*(a: period, b: int) -> period", lower_arithmetic},
    {"*(a: int, b: period) -> period", lower_arithmetic},
    {"-(a: period) -> period", lower_negation},

    {"+ -(a: vec2, b: vec2) -> vec2", lower_arithmetic},
    {"* /(a: vec2, b: float) -> vec2", lower_arithmetic},
    {"*(a: float, b: vec2) -> vec2", lower_arithmetic},
    {"-(a: vec2) -> vec2", lower_negation},
    {"+ -(a: vec3, b: vec3) -> vec3", lower_arithmetic},
    {"* /(a: vec3, b: float) -> vec3", lower_arithmetic},
    {"*(a: float, b: vec3) -> vec3", lower_arithmetic},
    {"-(a: vec3) -> vec3", lower_negation},

    {"== !=(a: T?, b: none) -> bool", lower_none_test},
    {"== !=(a: none, b: T?) -> bool", lower_none_test},
    {"== != < <= > >=(a: T, b: T) -> bool", lower_relation},
    {"$condition(a: bool) -> bool", lower_identity},
};

}  // namespace script
}  // namespace

const Type* money_type_of(Emitter& emit, const Value& currency) {
    const auto* fixed = currency.known<Currency>();
    return fixed == nullptr ? emit.types.money : emit.types.money_in(*fixed, emit.currencies().code(*fixed));
}

std::span<const Intrinsic> reckon_operators() {
    return script::operators;
}

}  // namespace rk::dialects
