#include "values/allocation.h"

#include <algorithm>

#include "base/diagnostic.h"
#include "values/wide.h"

namespace rk {

std::vector<Decimal> allocate(Money money, std::span<const Decimal> weights, const CurrencyTable& currencies,
                              Guard& guard) {
    const auto refuse = [&](const std::string& reason) {
        raise(Code::bad_shares, "allocate", to_string(money, currencies), reason);
    };
    const wide::Uint128 count = wide::magnitude(minor_units(money, currencies, "allocate"));
    const auto unit = static_cast<wide::Uint128>(minor_unit(money.currency, currencies).units);
    // Unsigned products wrap, which keeps the lowest decimal within reach.
    const wide::Uint128 signed_unit = money.amount.units < 0 ? -unit : unit;

    wide::Natural total;
    for (const Decimal weight : weights) {
        guard.poll();
        if (weight.units < 0) refuse(fmt::format("the weight {} is negative", to_string(weight)));
        total = total + wide::Natural(weight.units);
    }
    if (total.size() == 0) refuse(weights.empty() ? "there are no weights" : "the weights are all zero");

    struct Claim {
        wide::Uint256 remainder;
        size_t index;
    };
    const Charge scratch(guard, weights.size() * (sizeof(Claim) + sizeof(Decimal)));
    std::vector<Decimal> shares(weights.size());
    std::vector<Claim> claims(weights.size());
    wide::Uint128 left_over = count;
    for (size_t i = 0; i < weights.size(); ++i) {
        guard.poll();
        wide::Natural rest = wide::Natural(count) * wide::Natural(weights[i].units);
        const wide::Uint128 whole = rest.take_multiples_of(total).bottom();
        shares[i].units = static_cast<Int128>(whole * signed_unit);
        claims[i] = {{wide::join(rest.word(3), rest.word(2)), rest.bottom()}, i};
        left_over -= whole;
    }

    const auto unserved = claims.begin() + static_cast<ptrdiff_t>(left_over);
    std::nth_element(claims.begin(), unserved, claims.end(), [&](const Claim& a, const Claim& b) {
        guard.poll();
        return a.remainder != b.remainder ? a.remainder > b.remainder : a.index < b.index;
    });
    for (auto claim = claims.begin(); claim != unserved; ++claim)
        shares[claim->index].units += static_cast<Int128>(signed_unit);
    return shares;
}

EvenSplit split_evenly(Money money, int64_t parts, const CurrencyTable& currencies) {
    if (parts < 1)
        raise(Code::bad_shares, "split", to_string(money, currencies),
              fmt::format("the number of parts must be at least 1, not {}", parts));
    const Int128 count = minor_units(money, currencies, "split");
    const Int128 unit = minor_unit(money.currency, currencies).units;
    const auto left_over = static_cast<int64_t>(count % parts);
    const Decimal smaller{count / parts * unit};
    const Int128 extra = left_over == 0 ? 0 : left_over < 0 ? -unit : unit;
    return {{smaller.units + extra}, smaller, left_over < 0 ? -left_over : left_over};
}

}  // namespace rk
