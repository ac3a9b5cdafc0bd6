#include "runtime/call.h"
#include "runtime/library.h"
#include "values/rate_table.h"

namespace rk::runtime {
namespace {

std::optional<Date> day_asked(View on) {
    return on.is_present() ? std::optional(on.unwrap().date()) : std::nullopt;
}

void convert_money(Call& call) {
    const Context& context = call.context;
    call.give.decimal(
        context.rates.convert(call[0].money(), call[1].currency(), day_asked(call[2]), context.currencies));
}

void look_up_rate(Call& call) {
    const Context& context = call.context;
    const std::optional<Date> on = day_asked(call[2]);
    const ExchangeRate rate =
        context.rates.rate(call[0].currency(), call[1].currency(), on, context.currencies);
    // A rate that holds on any day is given the day that it is used for.
    const std::optional<Date> day = rate.day ? rate.day : on ? on : context.rates.newest_day();
    call.give.decimal(rate.value);
    call.give.date(day ? *day : Date{context.host.today()});
}

constexpr ir::Builtin rate_table[] = {
    {"rate(from: currency, to: currency, on: date? = none) -> Rate",
     "The exchange rate that `to` uses: its `.value` for one unit of `from`, and the `.day` that it is from.",
     "rate(EUR, EUR, on: 2026-03-02).value => 1", look_up_rate},
    {"$convert(amount: money, target: currency, on: date?) -> decimal", "", "", convert_money},
};

}  // namespace

Builtins rate_builtins() {
    return rate_table;
}

}  // namespace rk::runtime
