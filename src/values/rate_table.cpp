// How exchange rates are stored. rate_routes.cpp converts with them.

#include "values/rate_table.h"

#include <algorithm>

#include "base/diagnostic.h"
#include "values/wide.h"

namespace rk {
namespace {

constexpr auto by_day = [](const StoredRate& a, const StoredRate& b) { return a.day < b.day; };

/// Of sorted rates, keeps the last for each day.
void drop_replaced(StoredRates& rates) {
    const auto same_day = [](const StoredRate& a, const StoredRate& b) { return a.day == b.day; };
    rates.erase(rates.begin(), std::unique(rates.rbegin(), rates.rend(), same_day).base());
}

/// Sorts by day, keeping the last rate for each.
void put_in_order(StoredRates& rates) {
    const auto does_not_rise = [](const StoredRate& a, const StoredRate& b) { return a.day >= b.day; };
    if (std::adjacent_find(rates.rbegin(), rates.rend(), does_not_rise) == rates.rend()) {
        std::reverse(rates.begin(), rates.end());
    } else if (std::adjacent_find(rates.begin(), rates.end(), does_not_rise) != rates.end()) {
        std::stable_sort(rates.begin(), rates.end(), by_day);
        drop_replaced(rates);
    }
}

/// Sets the digits and the scale, unless the value is too long for them.
bool try_pack(Decimal value, StoredRate& rate) {
    // Dividing a multiple of 10^10 by it is a shift, and a multiplication by the inverse of 5^10 modulo 2^64.
    constexpr uint64_t unit = 10'000'000'000, inverse = 0x4fa7f60d3ed61f49;
    static_assert((unit >> 10) * inverse == 1 && StoredRate::places[0] == Decimal::places - 10);
    uint64_t digits = wide::low(value.units >> 10) * inverse;
    if (Int128{digits} * unit != value.units) return false;

    uint32_t scale = 0;
    for (; digits >= StoredRate::digits_limit; digits /= 1000)
        if (digits % 1000 != 0 || ++scale == StoredRate::long_scale) return false;
    rate.digits = digits;
    rate.scale = scale;
    return true;
}

}  // namespace

RateSheet::Column RateSheet::column(Currency from, Currency to, uint32_t per, size_t rows) {
    if (per == 0) raise(Code::bad_exchange_rate, "it is quoted for 0 units");
    if (const auto found = columns_.find({from, to, per}); found != columns_.end()) return found->second;

    const auto sibling = columns_.lower_bound({from, to, 0});
    const Heading* heading =
        sibling != columns_.end() ? &headings_[static_cast<size_t>(sibling->second)] : nullptr;
    const bool pair_is_known = heading != nullptr && heading->from == from && heading->to == to;
    const auto pair = pair_is_known ? heading->pair : static_cast<uint32_t>(rates_.size());
    if (!pair_is_known) rates_.emplace_back(allocator_).reserve(rows);

    const auto added = static_cast<Column>(headings_.size());
    headings_.push_back({from, to, per, pair});
    columns_[{from, to, per}] = added;
    return added;
}

void RateSheet::add(Column column, std::optional<Date> day, Decimal rate) {
    if (rate.units <= 0) raise(Code::bad_exchange_rate, to_string(rate) + " is not above zero");
    const auto index = static_cast<uint32_t>(column);
    StoredRate stored{day ? static_cast<int32_t>(day->days) : StoredRate::undated, index};
    if (!try_pack(rate, stored)) {
        stored.digits = long_values_.size();
        stored.scale = StoredRate::long_scale;
        long_values_.push_back(rate);
    }
    rates_[headings_[index].pair].push_back(stored);
    ++size_;
}

void RateTable::Series::merge(StoredRates added) {
    starts_.clear();
    if (rates_.empty()) {
        rates_ = std::move(added);
        return;
    }
    const bool overlaps = added.front().day <= rates_.back().day;
    const auto middle = rates_.insert(rates_.end(), added.begin(), added.end());
    if (!overlaps) return;
    std::inplace_merge(rates_.begin(), middle, rates_.end(), by_day);
    drop_replaced(rates_);
}

void RateTable::Series::index() const {
    const uint32_t first = rates_.front().day == StoredRate::undated ? 1 : 0;
    first_day_ = rates_[first].day;
    const auto days = static_cast<size_t>(rates_.back().day - first_day_);
    span_bits_ = 0;
    while (days >> span_bits_ > 2 * rates_.size()) ++span_bits_;

    starts_.assign((days >> span_bits_) + 2, 0);
    starts_[0] = first;
    for (size_t i = first; i < rates_.size(); ++i)
        ++starts_[((rates_[i].day - first_day_) >> span_bits_) + 1];
    for (size_t span = 1; span < starts_.size(); ++span) starts_[span] += starts_[span - 1];
}

const StoredRate* RateTable::Series::find(int32_t day) const {
    if (day >= rates_.back().day) return &rates_.back();
    if (starts_.empty()) index();
    const StoredRate* const first = rates_.data();
    if (day < first_day_) return first->day == StoredRate::undated ? first : nullptr;
    const int32_t span = (day - first_day_) >> span_bits_;
    if (span_bits_ == 0) return first + starts_[span + 1] - 1;
    return std::upper_bound(first + starts_[span], first + starts_[span + 1], StoredRate{.day = day},
                            by_day) -
           1;
}

void RateTable::load(RateSheet sheet, Period max_age) {
    if (max_age.months < 0 || max_age.days < 0) raise(Code::negative_max_age, to_string(max_age));
    const size_t first_long_value = long_values_.size();
    if (first_long_value + sheet.long_values_.size() > StoredRate::digits_limit)
        raise(Code::out_of_memory, "there are too many exchange rates");
    long_values_.insert(long_values_.end(), sheet.long_values_.begin(), sheet.long_values_.end());
    ways_.clear();
    ++loads_;
    const auto first_terms = static_cast<uint32_t>(terms_.size());
    for (const RateSheet::Heading& heading : sheet.headings_)
        terms_.push_back({loads_, heading.per, max_age});

    for (StoredRates& rates : sheet.rates_) {
        if (rates.empty()) continue;
        const RateSheet::Heading& pair = sheet.headings_[rates.front().terms];
        auto& partners = partners_[pair.from];
        if (pair.from == pair.to) continue;

        put_in_order(rates);
        for (StoredRate& rate : rates) {
            rate.terms += first_terms;
            if (rate.scale == StoredRate::long_scale) rate.digits += first_long_value;
        }
        if (rates.back().day != StoredRate::undated)
            newest_ = std::max(newest_, std::optional(Date{rates.back().day}));

        Link& link = partners[pair.to];
        if (link.direct != Link::absent) {
            series_[link.direct].merge(std::move(rates));
        } else {
            series_.emplace_back().merge(std::move(rates));
            link.direct = partners_[pair.to][pair.from].inverse = static_cast<uint32_t>(series_.size() - 1);
        }
    }
}

std::vector<Currency> RateTable::held(const CurrencyTable& currencies) const {
    std::vector<Currency> all;
    all.reserve(partners_.size());
    for (const auto& entry : partners_) all.push_back(entry.first);
    std::sort(all.begin(), all.end(),
              [&](Currency a, Currency b) { return currencies.code(a) < currencies.code(b); });
    return all;
}

}  // namespace rk
