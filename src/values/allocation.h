#pragma once

#include <span>
#include <vector>

#include "base/guard.h"
#include "values/money.h"

/// Sharing money out in whole minor units that sum to it exactly. The units that are left over go to the
/// largest remainders, on a tie to the earlier share, and a negative amount mirrors the positive one.
namespace rk {

/// One share for each weight. Raises an error for a negative weight, and if all are zero.
std::vector<Decimal> allocate(Money money, std::span<const Decimal> weights, const CurrencyTable& currencies,
                              Guard& guard);

/// Equal shares, of which the first few are one minor unit larger.
struct EvenSplit {
    Decimal larger;
    Decimal smaller;
    int64_t larger_count;

    Decimal share(int64_t index) const { return index < larger_count ? larger : smaller; }
};

EvenSplit split_evenly(Money money, int64_t parts, const CurrencyTable& currencies);

}  // namespace rk
