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

}  // namespace rk
