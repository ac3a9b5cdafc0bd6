#include "values/money.h"

#include "base/diagnostic.h"
#include "values/wide.h"

namespace rk {

std::string to_string(Money money, const CurrencyTable& currencies) {
    std::string text = to_string(money.amount, currencies.minor_places(money.currency));
    text += ' ';
    text += currencies.code(money.currency);
    return text;
}

Int128 minor_units(Money money, const CurrencyTable& currencies, std::string_view action) {
    const Decimal unit = minor_unit(money.currency, currencies);
    const Int128 count = money.amount.units / unit.units;
    if (count * unit.units != money.amount.units)
        raise(Code::money_too_fine, action, to_string(money, currencies),
              to_string(Money{unit, money.currency}, currencies));
    return count;
}

Decimal minor_unit(Currency currency, const CurrencyTable& currencies) {
    return {static_cast<Int128>(wide::powers_of_ten[Decimal::places - currencies.minor_places(currency)])};
}

void raise_mixed_currencies(std::string_view operation, Money left, Money right,
                            const CurrencyTable& currencies) {
    const char* pattern = "{0} `{1}` with `{2}`";
    if (operation == "add") pattern = "add `{2}` to `{1}`";
    if (operation == "subtract") pattern = "subtract `{2}` from `{1}`";
    if (operation == "divide") pattern = "divide `{1}` by `{2}`";
    raise(Code::money_mismatch,
          fmt::format(fmt::runtime(pattern), operation, to_string(left, currencies),
                      to_string(right, currencies)),
          currencies.code(left.currency));
}

}  // namespace rk
