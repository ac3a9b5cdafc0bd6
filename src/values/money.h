#pragma once

#include "values/currency.h"
#include "values/decimal.h"

namespace rk {

struct Money {
    Decimal amount;
    Currency currency;

    bool operator==(const Money&) const = default;
};

/// At least the minor unit's places, then the code: `5.00 USD`.
std::string to_string(Money money, const CurrencyTable& currencies);

/// The amount as a count of its currency's minor unit. Raises an error if it is finer than that, saying that
/// it cannot `action` it.
Int128 minor_units(Money money, const CurrencyTable& currencies, std::string_view action);

/// The size of a currency's minor unit: 0.01 for `USD`.
Decimal minor_unit(Currency currency, const CurrencyTable& currencies);

/// Raises the error for an operation on two currencies. `operation` is a verb such as "add" or "compare".
[[noreturn]] void raise_mixed_currencies(std::string_view operation, Money left, Money right,
                                         const CurrencyTable& currencies);

}  // namespace rk
