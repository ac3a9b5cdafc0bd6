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
        context.prompt("Currency: ");
        const std::string word = scan_word(context, "scanCur", wanted);
        const std::optional<Currency> found = context.currencies.find(word);
        if (found && context.rates.holds(*found)) return call.give_money({amount, *found});
        if (attempt == tries) reject_word("scanCur", wanted, word);
        context.prompt(fmt::format("`{}` is not a currency. There are: {}\n", excerpt(word), codes));
    }
}

void exchange(Call& call) {
    const runtime::Context& context = call.context;
    call.give.decimal(context.rates.convert_rounded(call[0].money(), call[1].currency(), places_of(call),
                                                    context.currencies));
}

void money_text(Call& call) {
    const Money money = call[0].money();
    call.give_text(
        fmt::format("{} {}", to_string(money.amount), call.context.currencies.code(money.currency)));
}

constexpr ir::Builtin builtins[] = {
    {"$multiply(a: num, b: num, places: int) -> num", "", "",
     [](Call& call) {
         call.give.decimal(multiply(call[0].decimal(), call[1].decimal(), places_of(call), Rounding::HalfUp));
     }},
    {"$divide(a: num, b: num, places: int) -> num", "", "",
     [](Call& call) {
         call.give.decimal(divide(call[0].decimal(), call[1].decimal(), places_of(call), Rounding::HalfUp));
     }},
    {"$exchange(amount: cur, target: currency, places: int) -> num", "", "", exchange},
    {"$scanNum(places: int) -> num", "", "",
     [](Call& call) { call.give.decimal(scan_number(call, "scanNum")); }},
    {"$scanCur(places: int) -> cur", "", "", scan_money},
    {"$text(a: num) -> string", "", "", [](Call& call) { call.give_text(to_string(call[0].decimal())); }},
    {"$text(a: cur) -> string", "", "", money_text},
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
