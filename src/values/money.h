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

}  // namespace rk
