#include "runtime/call.h"
#include "runtime/library.h"
#include "values/allocation.h"
#include "values/numbers.h"

namespace rk::runtime {
namespace {

Currency currency_named(std::string_view code, const CurrencyTable& currencies) {
    if (const auto found = currencies.find(code)) return *found;
    std::string tidied;
    for (const char c : excerpt(code))
        if (c != ' ') tidied += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    raise(Code::money_unknown_code, excerpt(code),
          currencies.find(tidied)
              ? fmt::format("did you mean \"{}\"?", tidied)
              : "use an ISO 4217 code such as \"EUR\", or declare another, as in `currency BTC(8)`");
}

void give_rounded_money(Call& call, int64_t places, Rounding mode) {
    const Money money = call[0].money();
    call.give_money({round(money.amount, places, mode), money.currency});
}

void round_money(Call& call) {
    const int64_t places = call[1].is_present()
                               ? call[1].unwrap().integer()
                               : call.context.currencies.minor_places(call[0].money().currency);
    give_rounded_money(call, places, rounding_named(call[2].text()));
}

void give_extreme_money(Call& call, bool larger) {
    const Money a = call[0].money(), b = call[1].money();
    if (a.currency != b.currency) raise_mixed_currencies("compare", a, b, call.context.currencies);
    call.give_money((a.amount < b.amount) == larger ? b : a);
}

void count_minor_units(Call& call) {
    const Money money = call[0].money();
    const Int128 count = minor_units(money, call.context.currencies, "count the minor units of");
    if (count < INT64_MIN || count > INT64_MAX)
        raise_int_overflow(fmt::format("minor_units({})", to_string(money, call.context.currencies)));
    call.give.integer(static_cast<int64_t>(count));
}

/// Gives a list of amounts in the first argument's currency.
template <typename Share>
void give_shares(Call& call, int64_t count, Share share) {
    const Currency currency = call[0].money().currency;
    Object* list = call.heap().make_list(call.site.result, count);
    Output out{list->words()};
    for (int64_t i = 0; i < count; ++i) {
        call.context.guard.poll();
        out.money(call.site.result->element, {share(i), currency});
    }
    call.give.object(list);
}

void allocate_money(Call& call) {
    const View list = call[1];
    const Charge scratch(call.context.guard, list.length() * sizeof(Decimal));
    std::vector<Decimal> weights(list.length());
    for (int64_t i = 0; i < list.length(); ++i) {
        const View weight = list.element(i);
        if (weight.type->is(ir::Kind::Money) && weight.money().currency != list.element(0).money().currency)
            raise_mixed_currencies("compare", list.element(0).money(), weight.money(),
                                   call.context.currencies);
        weights[i] = weight.type->is(ir::Kind::Int) ? Decimal::from_int(weight.integer()) : weight.decimal();
    }
    const auto shares = allocate(call[0].money(), weights, call.context.currencies, call.context.guard);
    give_shares(call, list.length(), [&](int64_t index) { return shares[index]; });
}

void check_weight_type(const ir::BuiltinCall& site) {
    const Type* weight = site.parameters[1]->element;
    if (!weight->is(ir::Kind::Int) && !weight->is(ir::Kind::Decimal) && !weight->is(ir::Kind::Money))
        raise(Code::bad_shares, "allocate by a", site.parameters[1]->name,
              "weights are ints, decimals or amounts of money");
}

void split_money(Call& call) {
    const EvenSplit split = split_evenly(call[0].money(), call[1].integer(), call.context.currencies);
    give_shares(call, call[1].integer(), [&](int64_t index) { return split.share(index); });
}

constexpr ir::Builtin money_table[] = {
    {"money(amount: decimal, currency: currency) -> money",
     "An amount in a currency that is known only when the script runs.", R"(money(12.5, "CHF") => 12.50 CHF)",
     [](Call& call) {
         call.give_money({call[0].decimal(), call[1].currency()});
     }},
    {"money(amount: decimal, currency: string) -> money", "", "",
     [](Call& call) {
         call.give_money({call[0].decimal(), currency_named(call[1].text(), call.context.currencies)});
     }},
    {".amount(x: M) -> decimal", "The number, without its currency.", "(12.50 CHF).amount => 12.5",
     [](Call& call) { call.give.decimal(call[0].decimal()); }},
    {".currency(x: M) -> currency", "The currency of an amount.", "(12.50 CHF).currency => CHF",
     [](Call& call) { call.give.currency(call[0].money().currency); }},
    {"minor_units(x: M) -> int",
     "The amount in its currency's minor unit, such as cents. It must be a whole number of them.",
     "minor_units(12.50 CHF) => 1250", count_minor_units},

    {R"(round(x: M, places: int? = none, mode: string = "half-up") -> M)",
     "Rounds money, to its currency's minor unit unless `places` is given.", "round(20 EUR / 3) => 6.67 EUR",
     round_money},
    {"floor(x: M) -> M", "Rounds money down to a whole unit of its currency.", "floor(7.80 EUR) => 7.00 EUR",
     [](Call& call) { give_rounded_money(call, 0, Rounding::Floor); }},
    {"ceil(x: M) -> M", "Rounds money up to a whole unit of its currency.", "ceil(7.20 EUR) => 8.00 EUR",
     [](Call& call) { give_rounded_money(call, 0, Rounding::Ceiling); }},
    {"abs(x: M) -> M", "", "",
     [](Call& call) {
         call.give_money({abs(call[0].decimal()), call[0].money().currency});
     }},
    {"min(a: M, b: M) -> M", "", "", [](Call& call) { give_extreme_money(call, false); }},
    {"max(a: M, b: M) -> M", "", "", [](Call& call) { give_extreme_money(call, true); }},

    {"allocate(amount: M, weights: [int]) -> [M]",
     "Shares an amount out in proportion to weights (ints, decimals or amounts of money), in whole minor "
     "units that sum to it exactly.",
     "allocate(10 EUR, [1, 1, 4]) => [1.67 EUR, 1.67 EUR, 6.66 EUR]", allocate_money},
    {"allocate(amount: M, weights: [decimal]) -> [M]", "", "", allocate_money},
    {"allocate(amount: M, weights: [T]) -> [M]", "", "", allocate_money, check_weight_type},
    {"split(amount: M, parts: int) -> [M]",
     "Splits an amount into equal shares that sum to it exactly. The earlier ones take what is left over.",
     "split(20 EUR, 3) => [6.67 EUR, 6.67 EUR, 6.66 EUR]", split_money},

    {"$same_currency(operation: string, left: money, right: money) -> never", "", "",
     [](Call& call) {
         raise_mixed_currencies(call[0].text(), call[1].money(), call[2].money(), call.context.currencies);
     }},
    {"$wrong_currency(value: money, wanted: currency) -> never", "", "",
     [](Call& call) {
         const CurrencyTable& currencies = call.context.currencies;
         raise(Code::money_wrong_currency, to_string(call[0].money(), currencies),
               currencies.code(call[1].currency()));
     }},
    {"$parse_currency(code: string) -> currency", "", "",
     [](Call& call) { call.give.currency(currency_named(call[0].text(), call.context.currencies)); }},
};

}  // namespace

Builtins money_builtins() {
    return money_table;
}

}  // namespace rk::runtime
