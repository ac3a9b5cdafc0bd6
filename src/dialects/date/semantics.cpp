#include "dialects/date/semantics.h"

#include "dialects/common/console.h"

namespace rk::dialects {
namespace {
namespace date {

std::string date_text(Date day) {
    const CivilDate civil = to_civil(day);
    return fmt::format("{:04}:{:02}:{:02}", civil.year, civil.month, civil.day);
}

std::string period_text(Period period) {
    return fmt::format("{}y{}m{}d", period.months / 12, period.months % 12, period.days);
}

void subtract_dates(runtime::Call& call) {
    const Date later = call[0].date();
    const Date earlier = call[1].date();
    if (later < earlier) raise(Code::later_date_subtracted, date_text(later), date_text(earlier));
    call.give.period(between(earlier, later));
}

/// Words its error in the dialect's own notation.
Date moved(Date day, char sign, Period period) {
    try {
        return sign == '+' ? day + period : day - period;
    } catch (const Error&) {
        raise(Code::date_out_of_range, fmt::format("{} {} {}", date_text(day), sign, period_text(period)));
    }
}

void order_periods(runtime::Call& call) {
    const std::strong_ordering order = compare_on_average(call[0].period(), call[1].period());
    call.give.integer(std::is_lt(order) ? -1 : std::is_gt(order) ? 1 : 0);
}

Value lower_equality(Emitter& emit, const Use& use) {
    return emit.truth(compare_words(emit, condition_of(use.name), use[0], use[1]));
}

Value lower_period_order(Emitter& emit, const Use& use) {
    return emit.truth(
        emit.compare(condition_of(use.name), emit.call("$order", use.arguments).word(), emit.integer(0)));
}

Value lower_text_comparison(Emitter& emit, const Use& use) {
    return emit.truth(compare_deeply(emit, condition_of(use.name), use[0], use[1]));
}

constexpr Intrinsic intrinsics[] = {
    {"+ - * /(a: int, b: int) -> int", lower_arithmetic},
    {"+ - * /(a: float, b: float) -> float", lower_arithmetic},
    {"+ -(a: timeDiff, b: timeDiff) -> timeDiff", lower_arithmetic},
    {"+(a: string, b: any) -> string", lower_concatenation},
    {"+(a: any, b: string) -> string", lower_concatenation},
    {"-(a: int) -> int", lower_negation},
    {"-(a: float) -> float", lower_negation},
    {"-(a: timeDiff) -> timeDiff", lower_negation},
    {"== != < <= > >=(a: int, b: int) -> bool", lower_comparison},
    {"== != < <= > >=(a: float, b: float) -> bool", lower_comparison},
    {"== != < <= > >=(a: date, b: date) -> bool", lower_comparison},
    {"== != < <= > >=(a: string, b: string) -> bool", lower_text_comparison},
    {"== !=(a: bool, b: bool) -> bool", lower_equality},
    {"== !=(a: timeDiff, b: timeDiff) -> bool", lower_equality},
    {"< <= > >=(a: timeDiff, b: timeDiff) -> bool", lower_period_order},
    {"$condition(a: bool) -> bool", lower_identity},
    {"$condition(a: int) -> bool", lower_is_not_zero},
    {"$condition(a: float) -> bool", lower_is_not_zero},
    {"$text(a: string) -> string", lower_identity},
    {"$text(a: int) -> string", lower_plain_text},
    {"$write(value: any)", lower_print},
    {"print(text: string)", lower_print, "Writes the text, and no newline."},
};

constexpr ir::Builtin builtins[] = {
    {"+(a: date, b: timeDiff) -> date", "", "",
     [](runtime::Call& call) { call.give.date(moved(call[0].date(), '+', call[1].period())); }},
    {"+(a: timeDiff, b: date) -> date", "", "",
     [](runtime::Call& call) { call.give.date(moved(call[1].date(), '+', call[0].period())); }},
    {"-(a: date, b: timeDiff) -> date", "", "",
     [](runtime::Call& call) { call.give.date(moved(call[0].date(), '-', call[1].period())); }},
    {"-(later: date, earlier: date) -> timeDiff", "", "", subtract_dates},
    {"$order(a: timeDiff, b: timeDiff) -> int", "", "", order_periods},
    {"$text(a: float) -> string", "", "", give_float_text},
    {"$text(a: bool) -> string", "", "",
     [](runtime::Call& call) { call.give_text(call[0].boolean() ? "True" : "False"); }},
    {"$text(a: date) -> string", "", "",
     [](runtime::Call& call) { call.give_text(date_text(call[0].date())); }},
    {"$text(a: timeDiff) -> string", "", "",
     [](runtime::Call& call) { call.give_text(period_text(call[0].period())); }},
};

class Semantics : public check::Language {
public:
    explicit Semantics(const ir::TypeTable& types) {
        rules = {.library = {{"date", intrinsics, builtins}},
                 .types = {{"int", types.integer},
                           {"float", types.floating},
                           {"string", types.string},
                           {"bool", types.boolean},
                           {"date", types.date},
                           {"timeDiff", types.period}},
                 .truth = types.boolean,
                 .logical_operand = types.boolean,
                 .entries = {"main", "start"}};
    }

    std::optional<int> conversion_cost(Shape from, const Type* to) const override {
        if (from.type->is(Kind::Int) && to->is(Kind::Float)) return 1;
        if (from.type->is(Kind::Float) && to->is(Kind::Int)) return 4;
        return std::nullopt;
    }

    std::string advise_on_mismatch(Emitter& emit, const Value& found, const Type* wanted) const override {
        if (wanted->is(Kind::Bool) && (found.is(Kind::Int) || found.is(Kind::Float)))
            return advise_on_number_as_condition(emit, found);
        if (!wanted->is(Kind::String) || found.is(Kind::Void)) return {};
        return fmt::format("`\"\" + ({})` is a string", emit.source_of(found));
    }

    std::string advise_on_operands(Emitter& /*emit*/, std::string_view name,
                                   std::span<const Value> operands) const override {
        if ((name != "+" && name != "-") || operands.size() != 2 || !operands[0].is(Kind::Date)) return {};
        return "a date moves by a `timeDiff`, such as `{0y0m1d}`";
    }
};

}  // namespace date
}  // namespace

std::unique_ptr<check::Language> date_language(Setup& setup) {
    return std::make_unique<date::Semantics>(setup.context.types);
}

}  // namespace rk::dialects
