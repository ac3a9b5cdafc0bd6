#include "dialects/currency/builtins.h"

#include "dialects/common/console.h"
#include "values/rate_table.h"

namespace rk::dialects {
namespace {
namespace currency {

using runtime::Call;

int places_of(const Call& call) {
    return static_cast<int>(call[call.site.parameters.size() - 1].integer());
}

Decimal scan_number(Call& call, std::string_view function) {
    const int places = places_of(call);
    const std::string wanted = fmt::format("a number with at most {} decimal places", places);
    const std::string word = scan_word(call.context, function, wanted);
    const std::optional<Decimal> number = parse_decimal(word);
    if (!number || round(*number, places, Rounding::Down) != *number) reject_word(function, wanted, word);
    return *number;
}

void scan_money(Call& call) {
    constexpr int tries = 3;
    runtime::Context& context = call.context;
    const Decimal amount = scan_number(call, "scanCur");
    const std::string codes = list_currencies(context.rates, context.currencies);
    const std::string wanted = fmt::format("one of the currencies ({})", codes);
    for (int attempt = 1;; ++attempt) {
        context.prompt("Enter the currency's code:\n");
        const std::string word = scan_word(context, "scanCur", wanted);
        const std::optional<Currency> found = context.currencies.find(word);
        if (found && context.rates.holds(*found)) return call.give_money({amount, *found});
        if (attempt == tries) reject_word("scanCur", wanted, word);
        context.prompt(fmt::format("`{}` is not a currency. There are: {}\n", excerpt(word), codes));
    }
}

/// Of a `num` or a `cur`.
std::string text_of(const Call& call, size_t index) {
    std::string text = to_string(call[index].decimal());
    if (!call[index].type->is(Kind::Money)) return text;
    return fmt::format("{} {}", text, call.context.currencies.code(call[index].money().currency));
}

void give_text(Call& call) {
    call.give_text(text_of(call, 0));
}

/// Raises an arithmetic error again, in the dialect's own terms.
[[noreturn]] void reword(const Error& error, const std::string& operation) {
    Diagnostic reworded = describe(error.diagnostic.code, operation);
    if (reworded.code == Code::decimal_overflow)
        reworded.suggest("a `num` or a `cur` stays within about ±1.7e20");
    throw Error(std::move(reworded));
}

void scale(Call& call, char sign) {
    const Decimal a = call[0].decimal();
    const Decimal b = call[1].decimal();
    try {
        call.give.decimal(sign == '*' ? multiply(a, b, places_of(call), Rounding::HalfUp)
                                      : divide(a, b, places_of(call), Rounding::HalfUp));
    } catch (const Error& error) {
        reword(error, fmt::format("{} {} {}", text_of(call, 0), sign, text_of(call, 1)));
    }
}

void exchange(Call& call) {
    const runtime::Context& context = call.context;
    const Currency target = call[1].currency();
    try {
        call.give.decimal(
            context.rates.convert_rounded(call[0].money(), target, places_of(call), context.currencies));
    } catch (const Error& error) {
        if (error.diagnostic.code != Code::decimal_overflow) throw;
        reword(error, fmt::format("({}) {}", text_of(call, 0), context.currencies.code(target)));
    }
}

constexpr ir::Builtin builtins[] = {
    {"$multiply(a: T, b: U, places: int) -> num", "", "", [](Call& call) { scale(call, '*'); }},
    {"$divide(a: T, b: U, places: int) -> num", "", "", [](Call& call) { scale(call, '/'); }},
    {"$exchange(amount: cur, target: currency, places: int) -> num", "", "", exchange},
    {"$scanNum(places: int) -> num", "", "",
     [](Call& call) { call.give.decimal(scan_number(call, "scanNum")); }},
    {"$scanCur(places: int) -> cur", "", "", scan_money},
    {"$text(a: num) -> string", "", "", give_text},
    {"$text(a: cur) -> string", "", "", give_text},
};

}  // namespace currency
}  // namespace

std::span<const ir::Builtin> currency_builtins() {
    return currency::builtins;
}

std::string list_currencies(const RateTable& rates, const CurrencyTable& currencies) {
    std::string codes;
    for (const Currency held : rates.held(currencies))
        codes += fmt::format("{}{}", codes.empty() ? "" : ", ", currencies.code(held));
    return codes.empty() ? "none" : codes;
}

}  // namespace rk::dialects
