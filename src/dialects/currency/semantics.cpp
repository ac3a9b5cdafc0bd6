#include "dialects/currency/semantics.h"

#include "dialects/common/console.h"
#include "dialects/currency/builtins.h"
#include "formats/rates/rate_file.h"
#include "values/rate_table.h"

namespace rk::dialects {
namespace {
namespace currency {

class Semantics : public check::Language {
public:
    Semantics(const Setup& setup, bool table_is_faulty);

    const int places;

    Value default_value(Emitter& emit, const Type* type) const override {
        Value value = Language::default_value(emit, type);
        if (value.is(Kind::Money)) value.words[2] = emit.currency_value(no_currency()).word();
        return value;
    }

    std::optional<Currency> find_currency(const CurrencyTable& currencies,
                                          std::string_view code) const override {
        if (table_is_faulty_) return no_currency();
        const std::optional<Currency> found = currencies.find(code);
        return found && context_.rates.holds(*found) ? found : std::nullopt;
    }

    std::string advise_on_name(Code problem, std::string_view /*name*/) const override {
        if (problem != Code::unknown_currency) return {};
        return "the currencies in the rate table: " + list_currencies(context_.rates, context_.currencies);
    }

    std::string advise_on_mismatch(Emitter& /*emit*/, const Value& found, const Type* wanted) const override {
        if (!found.is(Kind::Money))
            return found.is(Kind::Decimal) && wanted->is(Kind::Money) ? needs_currency : "";
        if (wanted->is(Kind::Bool)) return "compare it with another `cur`";
        if (!wanted->is(Kind::Decimal)) return {};
        return "a `cur` divided by a `cur`, such as one unit of its currency, is a `num`";
    }

    std::string advise_on_operands(Emitter& /*emit*/, std::string_view name,
                                   std::span<const Value> operands) const override {
        if (name == "*") return "an amount of money can only be multiplied by a `num`";
        if (name == "@") return "a `cur` must follow `@`, and gives the result its currency";
        return operands.size() == 2 && operands[0].type != operands[1].type ? needs_currency : "";
    }

private:
    static constexpr const char* needs_currency =
        "a `num` gets a currency from a code after it, or from `@` and a `cur`";
    static Currency no_currency() { return find_iso_currency("XXX").value_or(Currency{}); }

    const runtime::Context& context_;
    bool table_is_faulty_;
};

int places_in(const Emitter& emit) {
    return static_cast<const Semantics&>(emit.language).places;
}

/// A `num`, or the amount of a `cur`.
Value amount_of(Emitter& emit, const Value& value) {
    Value amount = value.as(emit.types.decimal);
    amount.constant = value.constant;
    return amount;
}

Value with_currency(Emitter& emit, Value amount, Register code) {
    amount.type = emit.types.money;
    amount.words.push_back(code);
    return amount;
}

/// A `cur` is converted; a `num` is taken as it is.
Value amount_in(Emitter& emit, const Value& value, Register code) {
    if (value.is(Kind::Decimal)) return amount_of(emit, value);
    Value amount = emit.choose(
        emit.compare(Condition::Equal, value.words[2], code), emit.types.decimal,
        [&] { return amount_of(emit, value); },
        [&] {
            return emit.call("$exchange", {value, emit.make(emit.types.currency, {code}),
                                           emit.integer_value(places_in(emit))});
        });
    if (const auto* known = value.known<Decimal>(); known != nullptr && *known == Decimal{})
        amount.constant = *known;
    return amount;
}

/// The right operand's amount, in the left one's currency if both have one.
Value right_amount(Emitter& emit, const Use& use) {
    return use[0].is(Kind::Money) ? amount_in(emit, use[1], use[0].words[2]) : amount_of(emit, use[1]);
}

/// Constants are followed only so that a zero divisor can be found before the run.
void fold(Value& result, char operation, const Value& a, const Value& b, int places) {
    const auto* x = a.known<Decimal>();
    const auto* y = b.known<Decimal>();
    if (x == nullptr || y == nullptr) return;
    try {
        result.constant = operation == '+'   ? *x + *y
                          : operation == '-' ? *x - *y
                          : operation == '*' ? multiply(*x, *y, places, Rounding::HalfUp)
                                             : divide(*x, *y, places, Rounding::HalfUp);
    } catch (const Error&) {
        result.constant = {};  // the run reports the overflow, if it gets there
    }
}

/// `*` or `/`. The operands keep their currencies, for an error to name.
Value scale(Emitter& emit, const Use& use, const Value& right) {
    const bool are_both_money = use[0].is(Kind::Money) && use[1].is(Kind::Money);
    return emit.call(use.name == "*" ? "$multiply" : "$divide",
                     {use[0], are_both_money ? with_currency(emit, right, use[0].words[2]) : use[1],
                      emit.integer_value(places_in(emit))});
}

Value lower_fixed_point(Emitter& emit, const Use& use) {
    const char operation = use.name[0];
    const Value a = amount_of(emit, use[0]);
    const Value b = right_amount(emit, use);
    if (const auto* divisor = b.known<Decimal>();
        operation == '/' && divisor != nullptr && *divisor == Decimal{})
        emit.report(emit.span(), Code::divisor_is_zero).label(use[1].span, "this is always 0");

    Value result =
        operation == '+' || operation == '-' ? add_decimals(emit, use.name, a, b) : scale(emit, use, b);
    fold(result, operation, a, b, places_in(emit));
    if (use.result->is(Kind::Decimal)) return result;
    return with_currency(emit, std::move(result), use[use[0].is(Kind::Money) ? 0 : 1].words[2]);
}

Value lower_minus(Emitter& emit, const Use& use) {
    Value result = lower_negation(emit, use);
    fold(result, '-', emit.decimal_value({}), use[0], 0);
    return result;
}

Value lower_relation(Emitter& emit, const Use& use) {
    return emit.truth(compare_numbers(emit, condition_of(use.name), use[0], right_amount(emit, use)));
}

Value lower_cast(Emitter& emit, const Use& use) {
    const Register code = use[1].words.back();
    return with_currency(emit, amount_in(emit, use[0], code), code);
}

Value lower_scan(Emitter& emit, const Use& use) {
    return emit.call(fmt::format("${}", use.name), {emit.integer_value(places_in(emit))});
}

constexpr Intrinsic intrinsics[] = {
    {"+ - * /(a: num, b: num) -> num", lower_fixed_point},
    {"+ -(a: cur, b: cur) -> cur", lower_fixed_point},
    {"* /(a: cur, b: num) -> cur", lower_fixed_point},
    {"*(a: num, b: cur) -> cur", lower_fixed_point},
    {"/(a: cur, b: cur) -> num", lower_fixed_point},
    {"-(a: num) -> num", lower_minus},
    {"-(a: cur) -> cur", lower_minus},
    {"== != < <= > >=(a: num, b: num) -> num", lower_relation},
    {"== != < <= > >=(a: cur, b: cur) -> num", lower_relation},
    {"$amount(a: num, code: currency) -> cur", lower_cast},
    {"$amount(a: cur, code: currency) -> cur", lower_cast},
    {"@(a: num, like: cur) -> cur", lower_cast},
    {"@(a: cur, like: cur) -> cur", lower_cast},
    {"$condition(a: num) -> bool", lower_is_not_zero},
    {"$text(a: string) -> string", lower_identity},
    {"print $write(values: any...)", lower_print},
    {"scanNum() -> num", lower_scan, "Reads a number from the input."},
    {"scanCur() -> cur", lower_scan, "Reads a number, then asks up to three times for its currency."},
};

Semantics::Semantics(const Setup& setup, bool table_is_faulty)
    : places(setup.options.precision), context_(setup.context), table_is_faulty_(table_is_faulty) {
    const ir::TypeTable& types = context_.types;
    rules = {.library = {{"currency", intrinsics, currency_builtins()}},
             .types = {{"num", types.decimal}, {"cur", types.money}, {"void", types.nothing}},
             .truth = types.decimal,
             .entries = {"main"}};
}

/// Loads the first `currency_config.cfg` that it finds. False if that has errors.
bool load_table(const Setup& setup) {
    constexpr std::string_view file_name = "currency_config.cfg";
    runtime::Context& context = setup.context;
    for (const std::string& folder : {setup.script_folder, std::string(), setup.executable_folder}) {
        const std::string path = folder.empty() || folder == "." ? std::string(file_name)
                                                                 : fmt::format("{}/{}", folder, file_name);
        if (!context.host.exists(path)) continue;
        const RateLoad load =
            load_rate_file(path, *context.host.open(path), context.rates, context.currencies, context.guard,
                           {.diagnostics = &setup.diagnostics});
        if (load == RateLoad::Empty)
            setup.diagnostics.report({}, Code::no_rate_table, fmt::format("`{}` is empty", excerpt(path)));
        return load != RateLoad::Failed;
    }
    setup.diagnostics.report(
        {}, Code::no_rate_table,
        fmt::format("no `{}` is beside the program, in the working folder or beside the executable",
                    file_name));
    return true;
}

}  // namespace currency
}  // namespace

std::unique_ptr<check::Language> currency_language(Setup& setup) {
    const bool has_table = setup.has_rates || currency::load_table(setup);
    return std::make_unique<currency::Semantics>(setup, !has_table);
}

}  // namespace rk::dialects
