// Choosing a route between two currencies, and converting along it.

#include <algorithm>

#include "base/diagnostic.h"
#include "values/rate_table.h"
#include "values/wide.h"

namespace rk {

struct RateTable::Leg {
    const StoredRate* rate = nullptr;
    bool inverse = false;
};

/// No legs from a currency to itself, one for a direct or inverse rate, or two.
struct RateTable::Route {
    Leg first;
    Leg second;

    int32_t day() const {
        return second.rate != nullptr ? std::min(first.rate->day, second.rate->day) : first.rate->day;
    }
};

namespace {

/// A route's rate, exactly. It is the product of the factors above the line over that of those below it.
class RateFraction {
public:
    /// A leg whose rate is `digits` / 10^places for `per` units.
    void include(wide::Uint128 digits, int places, uint32_t per, bool inverse) {
        (inverse ? below_ : above_).include(digits);
        if (per != 1) (inverse ? above_ : below_).include(per);
        exponent_ += inverse ? places : -places;
    }

    std::optional<Decimal> times(Decimal amount, int places, Rounding mode) {
        above_.include(wide::powers_of_ten[std::max(exponent_, 0)]);
        below_.include(wide::powers_of_ten[std::max(-exponent_, 0)]);
        if (places != Decimal::places) below_.include(wide::powers_of_ten[Decimal::places - places]);

        const wide::Uint128 units = wide::magnitude(amount.units);
        if (above_.count == 1 && below_.count == 1)
            return wide::rounded_quotient(wide::product(units, above_.factors[0]), below_.factors[0],
                                          amount.units < 0, places, mode);
        return wide::rounded_quotient(above_.times(units), below_.times(1), amount.units < 0, places, mode);
    }

private:
    /// A product that stays one factor for as long as it fits.
    struct Product {
        std::array<wide::Uint128, 4> factors;  ///< unset from `count` on, as clearing them is slow
        int count = 0;

        void include(wide::Uint128 factor) {
            wide::Uint128 both = 0;
            if (count == 0 || __builtin_mul_overflow(factors[count - 1], factor, &both))
                factors[count++] = factor;
            else
                factors[count - 1] = both;
        }
        wide::Natural times(wide::Natural value) const {
            for (int i = 0; i < count; ++i) value = value * factors[i];
            return value;
        }
    };

    Product above_;
    Product below_;
    int exponent_ = 0;  ///< of ten
};

std::string listed_codes(const std::vector<Currency>& list, const CurrencyTable& currencies) {
    std::string text;
    for (const Currency currency : list)
        text.append(text.empty() ? "" : ", ").append(currencies.code(currency));
    return text.empty() ? "no other currency" : text;
}

}  // namespace

const RateTable::Ways& RateTable::ways(Currency from, Currency to, const CurrencyTable& currencies) const {
    const auto source = static_cast<size_t>(from);
    if (source >= ways_.size()) ways_.resize(source + 1);
    if (const auto known = ways_[source].find(to); known != ways_[source].end()) return known->second;

    Ways found;
    if (holds(from) && holds(to)) {
        const auto& into_target = partners_.at(to);
        for (const auto& [partner, link] : partners_.at(from)) {
            if (partner == to) found.straight = link;
            if (const auto onward = into_target.find(partner); onward != into_target.end())
                found.detours.push_back({partner, link, {onward->second.inverse, onward->second.direct}});
        }
    }
    std::sort(found.detours.begin(), found.detours.end(), [&](const Detour& a, const Detour& b) {
        return currencies.code(a.through) < currencies.code(b.through);
    });
    return ways_[source][to] = std::move(found);
}

RateTable::Leg RateTable::freshest(Link link, int32_t day) const {
    const StoredRate* direct = link.direct != Link::absent ? series_[link.direct].find(day) : nullptr;
    const StoredRate* inverse = link.inverse != Link::absent ? series_[link.inverse].find(day) : nullptr;
    if (inverse != nullptr && (direct == nullptr || inverse->day > direct->day)) return {inverse, true};
    return {direct, false};
}

RateTable::Route RateTable::route(Currency from, Currency to, const std::optional<Date>& on,
                                  const CurrencyTable& currencies) const {
    if (from == to) return {};
    const Date when = on.value_or(newest_.value_or(first_date));
    const auto day = static_cast<int32_t>(when.days);
    const Ways& all = ways(from, to, currencies);
    const auto loaded = [this](const Route& route) {
        return std::max(terms_[route.first.rate->terms].load, terms_[route.second.rate->terms].load);
    };

    Route best{freshest(all.straight, day)};
    Currency through = to;
    for (const Detour& detour : all.detours) {
        const Route other{freshest(detour.first, day), freshest(detour.second, day)};
        if (other.first.rate == nullptr || other.second.rate == nullptr) continue;
        if (best.first.rate == nullptr || other.day() > best.day() ||
            (other.day() == best.day() && best.second.rate != nullptr && loaded(other) > loaded(best))) {
            best = other;
            through = detour.through;
        }
    }
    if (best.first.rate == nullptr) raise_missing(from, to, on, currencies);
    const bool first_is_stale = is_stale(best.first, when);
    // Of two stale legs, the older is the one to name.
    if (best.second.rate != nullptr && is_stale(best.second, when) &&
        (!first_is_stale || best.second.rate->day < best.first.rate->day))
        raise_stale(best.second, through, to, when, currencies);
    if (first_is_stale) raise_stale(best.first, from, through, when, currencies);
    return best;
}

bool RateTable::is_stale(const Leg& leg, Date on) const {
    const Date day{leg.rate->day};
    const Period max_age = terms_[leg.rate->terms].max_age;
    if (on.days - day.days <= max_age.days || leg.rate->day == StoredRate::undated) return false;
    return between(day, on).months >= max_age.months &&
           on.days - (day + Period{.months = max_age.months}).days > max_age.days;
}

void RateTable::raise_stale(const Leg& leg, Currency from, Currency to, Date on,
                            const CurrencyTable& currencies) const {
    raise(Code::rate_too_old, currencies.code(from), currencies.code(to), to_string(Date{leg.rate->day}),
          on.days - leg.rate->day, to_string(on), to_string(terms_[leg.rate->terms].max_age));
}

void RateTable::raise_missing(Currency from, Currency to, const std::optional<Date>& on,
                              const CurrencyTable& currencies) const {
    const std::string_view source = currencies.code(from), target = currencies.code(to);
    if (empty()) raise(Code::no_rates_loaded, source, target);
    if (!holds(from) || !holds(to))
        raise(Code::rate_missing, source, target, "",
              fmt::format("`{}` is not among the loaded currencies: {}", holds(from) ? target : source,
                          listed_codes(held(currencies), currencies)));

    constexpr int32_t never = INT32_MAX;
    const auto starts = [&](Link link) {
        int32_t first = never;
        for (const uint32_t series : {link.direct, link.inverse})
            if (series != Link::absent) first = std::min(first, series_[series].rates().front().day);
        return first;
    };
    const Ways& all = ways(from, to, currencies);
    int32_t first = starts(all.straight);
    for (const Detour& detour : all.detours)
        first = std::min(first, std::max(starts(detour.first), starts(detour.second)));
    if (first != never && on)
        raise(Code::rate_missing, source, target, " on or before " + to_string(*on),
              "the loaded rates between them start on " + to_string(Date{first}));

    const auto partners = [&](Currency currency) {
        std::vector<Currency> list = held(currencies);
        std::erase_if(list, [&](Currency other) { return !partners_.at(currency).contains(other); });
        return listed_codes(list, currencies);
    };
    raise(Code::rate_missing, source, target, ", even through a third currency",
          fmt::format("`{}` has rates with {}, and `{}` with {}", source, partners(from), target,
                      partners(to)));
}

Decimal RateTable::apply(const Route& route, const Money& money, Currency target, int places, Rounding mode,
                         const CurrencyTable& currencies) const {
    if (route.first.rate == nullptr) return money.amount;
    const auto along_any_route = [&] {
        RateFraction fraction;
        for (const Leg* leg : {&route.first, &route.second}) {
            if (leg->rate == nullptr) break;
            const StoredRate& rate = *leg->rate;
            fraction.include(
                rate.scale == StoredRate::long_scale ? long_values_[rate.digits].units : Int128{rate.digits},
                StoredRate::places[rate.scale], terms_[rate.terms].per, leg->inverse);
        }
        return fraction.times(money.amount, places, mode);
    };
    // The usual case, in which both sides of the fraction fit a word.
    const auto along_one_short_leg = [&] {
        const StoredRate& rate = *route.first.rate;
        uint64_t above = rate.digits;
        uint64_t below = static_cast<uint64_t>(wide::powers_of_ten[StoredRate::places[rate.scale]]) *
                         terms_[rate.terms].per;
        if (route.first.inverse) std::swap(above, below);
        return wide::rounded_quotient(wide::product(wide::magnitude(money.amount.units), above), below,
                                      money.amount.units < 0, places, mode);
    };
    const bool is_usual = route.second.rate == nullptr && route.first.rate->scale != StoredRate::long_scale &&
                          places == Decimal::places;
    const std::optional<Decimal> result = is_usual ? along_one_short_leg() : along_any_route();
    if (!result)
        raise(Code::decimal_overflow,
              fmt::format("{} to {}", to_string(money, currencies), currencies.code(target)));
    return *result;
}

Decimal RateTable::convert(const Money& money, Currency target, const std::optional<Date>& on,
                           const CurrencyTable& currencies) const {
    return apply(route(money.currency, target, on, currencies), money, target, Decimal::places,
                 Rounding::HalfEven, currencies);
}

Decimal RateTable::convert_rounded(const Money& money, Currency target, int places,
                                   const CurrencyTable& currencies) const {
    const Leg written =
        freshest({.direct = ways(money.currency, target, currencies).straight.direct}, StoredRate::undated);
    const Route chosen =
        written.rate != nullptr ? Route{written} : route(money.currency, target, std::nullopt, currencies);
    return apply(chosen, money, target, places, Rounding::HalfUp, currencies);
}

ExchangeRate RateTable::rate(Currency from, Currency to, const std::optional<Date>& on,
                             const CurrencyTable& currencies) const {
    const Route chosen = route(from, to, on, currencies);
    const Decimal value =
        apply(chosen, {Decimal::from_int(1), from}, to, Decimal::places, Rounding::HalfEven, currencies);
    if (chosen.first.rate == nullptr || chosen.day() == StoredRate::undated) return {value};
    return {value, Date{chosen.day()}};
}

}  // namespace rk
