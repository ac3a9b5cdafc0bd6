#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "base/arena.h"
#include "values/money.h"
#include "values/period.h"

namespace rk {

/// One exchange rate as it is stored. It is small because touching fresh memory is most of the time that
/// loading a long history takes.
struct StoredRate {
    static constexpr int32_t undated = INT32_MIN;
    static constexpr uint32_t digits_limit = 1 << 30;
    /// The places of each scale. At the last, `digits` is an index into its table's list of long values.
    static constexpr int places[] = {8, 5, 2, Decimal::places};
    static constexpr uint32_t long_scale = 3;

    int32_t day;
    uint32_t terms;  ///< which of its table's terms it was loaded on
    uint32_t digits : 30;
    uint32_t scale : 2;
};

using StoredRates = std::vector<StoredRate, ArenaAllocator<StoredRate>>;

/// The rates of one file, in any order, on their way into a RateTable. Of two for one pair and day, the one
/// that was added later stands.
class RateSheet {
public:
    /// A pair of currencies and the count of units that it is quoted for.
    enum class Column : uint32_t {};

    /// Sets memory aside for the `rows` of the columns that follow, which come to about this many `rates`.
    void expect(size_t rates) { allocator_ = ArenaAllocator<StoredRate>(rates); }
    /// Its rates say what `per` units of `from` cost in `to`. Asking again gives the same column. A reader
    /// that can tell roughly how many `rows` will follow saves the column from growing.
    Column column(Currency from, Currency to, uint32_t per = 1, size_t rows = 0);
    /// Without a day the rate is valid on any. Raises bad_exchange_rate unless it is above zero. A rate from
    /// a currency to itself only makes that currency known.
    void add(Column column, std::optional<Date> day, Decimal rate);
    void add(Currency from, Currency to, std::optional<Date> day, Decimal rate, uint32_t per = 1) {
        add(column(from, to, per), day, rate);
    }

    /// How many rates were added. Each takes sizeof(StoredRate), and one of many digits a Decimal too.
    size_t size() const { return size_; }

private:
    friend class RateTable;

    struct Heading {
        Currency from;
        Currency to;
        uint32_t per;
        uint32_t pair;  ///< in rates_
    };

    std::vector<Heading> headings_;
    std::map<std::tuple<Currency, Currency, uint32_t>, Column> columns_;
    std::vector<StoredRates> rates_;  ///< for each pair, in the order added
    std::vector<Decimal> long_values_;
    ArenaAllocator<StoredRate> allocator_;
    size_t size_ = 0;
};

/// What one unit of a currency cost in another.
struct ExchangeRate {
    Decimal value;
    std::optional<Date> day;  ///< of the older leg; nothing if that is undated
};

/// Exchange rates by day. Making an empty table costs nothing, and a copy is independent.
///
/// A conversion takes the freshest route on or before its day: direct, inverse or through a third currency. A
/// route is as old as its older leg, and an undated rate is older than any dated one. On a tie: direct, then
/// inverse, then the later-loaded, then the third currency first in the alphabet. Without a day it is the
/// table's newest. A missing rate, or one past the age that its load allows, raises an error.
class RateTable {
public:
    static constexpr Period default_max_age{.days = 7};

    /// Adds a sheet's rates, which replace any for the same pair and day.
    void load(RateSheet sheet, Period max_age = default_max_age);

    /// Rounds once, half to even at 18 places.
    Decimal convert(const Money& money, Currency target, const std::optional<Date>& on,
                    const CurrencyTable& currencies) const;
    /// Rounds once, half away from zero at `places`, on the newest day. An undated rate from the money's
    /// currency to `target` is used as written, whatever other routes there are.
    Decimal convert_rounded(const Money& money, Currency target, int places,
                            const CurrencyTable& currencies) const;
    ExchangeRate rate(Currency from, Currency to, const std::optional<Date>& on,
                      const CurrencyTable& currencies) const;

    bool empty() const { return partners_.empty(); }
    bool holds(Currency currency) const { return partners_.contains(currency); }
    /// In alphabetical order.
    std::vector<Currency> held(const CurrencyTable& currencies) const;
    /// Nothing if no rate is dated.
    std::optional<Date> newest_day() const { return newest_; }

private:
    /// What the rates of one column of one load share.
    struct Terms {
        uint32_t load;
        uint32_t per;
        Period max_age;
    };

    /// The rates from one currency to another, oldest first, one a day at most.
    class Series {
    public:
        void merge(StoredRates added);
        /// The latest on or before `day`, or null.
        const StoredRate* find(int32_t day) const;
        const StoredRates& rates() const { return rates_; }

    private:
        void index() const;

        StoredRates rates_;
        // Made on first use: the days from first_day_ on are cut into spans of 2^span_bits_, about one for
        // each rate, and starts_ has the first rate of each.
        mutable std::vector<uint32_t> starts_;
        mutable int32_t first_day_ = 0;
        mutable int span_bits_ = 0;
    };

    /// The series between two currencies, in each direction, as indices into series_.
    struct Link {
        static constexpr uint32_t absent = UINT32_MAX;
        uint32_t direct = absent;
        uint32_t inverse = absent;
    };
    struct Detour {
        Currency through;
        Link first;
        Link second;
    };
    /// Every way from one currency to another; the detours in alphabetical order.
    struct Ways {
        Link straight;
        std::vector<Detour> detours;
    };
    struct Leg;
    struct Route;

    const Ways& ways(Currency from, Currency to, const CurrencyTable& currencies) const;
    Leg freshest(Link link, int32_t day) const;
    Route route(Currency from, Currency to, const std::optional<Date>& on,
                const CurrencyTable& currencies) const;
    bool is_stale(const Leg& leg, Date on) const;
    [[noreturn]] void raise_stale(const Leg& leg, Currency from, Currency to, Date on,
                                  const CurrencyTable& currencies) const;
    Decimal apply(const Route& route, const Money& money, Currency target, int places, Rounding mode,
                  const CurrencyTable& currencies) const;
    [[noreturn]] void raise_missing(Currency from, Currency to, const std::optional<Date>& on,
                                    const CurrencyTable& currencies) const;

    std::vector<Series> series_;
    std::vector<Terms> terms_;
    std::vector<Decimal> long_values_;
    std::map<Currency, std::map<Currency, Link>> partners_;
    std::optional<Date> newest_;
    uint32_t loads_ = 0;
    /// By the source's index and then by the target, for the pairs asked for since the last load.
    mutable std::vector<std::map<Currency, Ways>> ways_;
};

}  // namespace rk
