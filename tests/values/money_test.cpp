// All rates here are made up.

#include <algorithm>
#include <random>

#include "support/numbers.h"
#include "values/allocation.h"
#include "values/rate_table.h"

namespace rk {
namespace {

TEST(Currencies, EachIsFoundByItsCode) {
    CurrencyTable table;
    for (uint32_t i = 0; i < table.size(); ++i) EXPECT_EQ(table.find(table.code(Currency{i})), Currency{i});
    for (const char* code : {"", "EU", "EURO", "eur", "E\xffR", "ZZZ"})
        EXPECT_EQ(table.find(code), std::nullopt);

    const Currency token = table.declare("TOKEN", 4);
    EXPECT_EQ(table.declare("TOKEN", 6), token);
    EXPECT_EQ(table.declare("EUR", 6), iso("EUR"));
    EXPECT_EQ(to_string(Money{dec("1.5"), token}, table), "1.500000 TOKEN");
    EXPECT_EQ(to_string(Money{dec("1.5"), iso("EUR")}, table), "1.50 EUR");
}

TEST(Currencies, MoneyShowsItsMinorUnitAndHidesNothing) {
    const CurrencyTable table;
    EXPECT_EQ(to_string(Money{dec("-7"), iso("OMR")}, table), "-7.000 OMR");
    EXPECT_EQ(to_string(Money{dec("7"), iso("ITL")}, table), "7 ITL");
    EXPECT_EQ(to_string(Money{dec("7"), iso("DEM")}, table), "7.00 DEM");
    EXPECT_EQ(to_string(Money{dec("0.125"), iso("JPY")}, table), "0.125 JPY");
    const Money dollar{dec("1"), iso("USD")}, euros{dec("2"), iso("EUR")};
    EXPECT_RAISES(raise_mixed_currencies("add", dollar, euros, table), Code::money_mismatch);
    EXPECT_TRUE(wording_of([&] {
                    raise_mixed_currencies("subtract", dollar, euros, table);
                }).starts_with("cannot subtract `2.00 EUR` from `1.00 USD`"));
}

TEST(Allocation, RefusesWhatHasNoFairAnswer) {
    const CurrencyTable table;
    Guard guard;
    const auto shares = [&](const char* amount, const std::vector<Decimal>& weights) {
        return allocate({dec(amount), iso("EUR")}, weights, table, guard);
    };
    EXPECT_EQ(shares("-0.03", {dec("0"), dec("1"), dec("1")}),
              (std::vector{dec("0"), dec("-0.02"), dec("-0.01")}));
    EXPECT_RAISES(shares("1.001", {dec("1")}), Code::money_too_fine);
    EXPECT_RAISES(shares("1", {}), Code::bad_shares);
    EXPECT_RAISES(shares("1", {dec("0")}), Code::bad_shares);
    EXPECT_RAISES(shares("1", {dec("2"), dec("-1")}), Code::bad_shares);
    EXPECT_RAISES(split_evenly({dec("1"), iso("EUR")}, 0, table), Code::bad_shares);
}

class Rates : public testing::Test {
protected:
    struct Row {
        const char* day;
        const char* from;
        const char* to;
        const char* rate;
        uint32_t per = 1;
    };
    static constexpr const char* no_day = "";

    void load(std::initializer_list<Row> rows, Period max_age = RateTable::default_max_age) {
        RateSheet sheet;
        for (const Row& row : rows)
            sheet.add(iso(row.from), iso(row.to), parse_date(row.day), dec(row.rate), row.per);
        table.load(std::move(sheet), max_age);
    }

    /// The rate and its day, or the error.
    std::string rate(const char* from, const char* to, const char* on = no_day) {
        std::string text;
        const std::string error = wording_of([&] {
            const ExchangeRate found = table.rate(iso(from), iso(to), parse_date(on), currencies);
            text = to_string(found.value) + (found.day ? " " + to_string(*found.day) : "");
        });
        return text.empty() ? error : text;
    }

    Decimal convert(const char* from, const char* to, const char* on = no_day) {
        return table.convert({dec("1"), iso(from)}, iso(to), parse_date(on), currencies);
    }

    CurrencyTable currencies;
    RateTable table;
};

TEST_F(Rates, TheFreshestRouteWins) {
    load({{"2024-05-01", "USD", "CHF", "2"},
          {"2024-05-02", "CHF", "USD", "0.25"},
          {"2024-05-03", "EUR", "USD", "2"},
          {"2024-05-04", "EUR", "CHF", "10"},
          {no_day, "USD", "CHF", "9"}});
    EXPECT_EQ(rate("USD", "CHF", "2024-04-30"), "9");
    EXPECT_EQ(rate("USD", "CHF", "2024-05-01"), "2 2024-05-01");
    EXPECT_EQ(rate("USD", "CHF", "2024-05-03"), "4 2024-05-02");
    EXPECT_EQ(rate("USD", "CHF"), "5 2024-05-03");
    EXPECT_EQ(rate("NOK", "NOK"), "1");
}

TEST_F(Rates, TiesGoByKindThenLoadThenAlphabet) {
    const char* day = "2024-05-01";
    load({{day, "USD", "GBP", "1"},
          {day, "GBP", "CHF", "2"},
          {day, "USD", "EUR", "1"},
          {day, "EUR", "CHF", "3"}});
    EXPECT_EQ(convert("USD", "CHF"), dec("3"));
    load({{day, "USD", "PLN", "1"}, {day, "PLN", "CHF", "4"}});
    EXPECT_EQ(convert("USD", "CHF"), dec("4"));
    load({{day, "CHF", "USD", "0.2"}});
    EXPECT_EQ(convert("USD", "CHF"), dec("5"));
    load({{day, "USD", "CHF", "6"}});
    load({{day, "CHF", "USD", "0.1"}, {day, "USD", "AUD", "1"}, {day, "AUD", "CHF", "8"}});
    EXPECT_EQ(convert("USD", "CHF"), dec("6"));
}

TEST_F(Rates, ALaterRateWinsAClashAndACopyStaysAsItWas) {
    load({{"2024-05-01", "HUF", "PLN", "7"},
          {"2024-05-01", "HUF", "PLN", "1.5", 100},
          {"2024-05-03", "HUF", "PLN", "3"}});
    EXPECT_EQ(convert("HUF", "PLN", "2024-05-02"), dec("0.015"));
    const RateTable before = table;
    load({{"2024-05-01", "HUF", "PLN", "20", 1000}});
    EXPECT_EQ(convert("HUF", "PLN", "2024-05-02"), dec("0.02"));
    EXPECT_EQ(convert("HUF", "PLN"), dec("3"));
    table = before;
    EXPECT_EQ(convert("HUF", "PLN", "2024-05-02"), dec("0.015"));
}

TEST_F(Rates, EveryDigitIsKeptAcrossLoads) {
    for (const char* value : {"10.73741823", "10.73741824", "10737.41823", "10737.41824", "10737418.23",
                              "10737418.24", "20000000", "0.000000001", "99999999999999999999.5"}) {
        load({{no_day, "EUR", "USD", value}});
        EXPECT_EQ(rate("EUR", "USD"), value);
    }
}

TEST_F(Rates, EachLoadHasItsAgeLimit) {
    load({{"2024-01-31", "EUR", "USD", "2"}});
    load({{"2024-01-31", "EUR", "GBP", "4"}}, {.months = 1});
    load({{no_day, "USD", "JPY", "100"}}, {});
    EXPECT_EQ(convert("EUR", "JPY", "2024-02-07"), dec("200"));
    EXPECT_RAISES(convert("EUR", "JPY", "2024-02-08"), Code::rate_too_old);
    EXPECT_EQ(convert("EUR", "GBP", "2024-02-29"), dec("4"));
    EXPECT_RAISES(convert("EUR", "GBP", "2024-03-01"), Code::rate_too_old);
    EXPECT_TRUE(
        rate("GBP", "USD", "2024-02-10")
            .starts_with(
                "the latest rate between `EUR` and `USD` is from 2024-01-31, 10 days before 2024-02-10"));
    load({{"2024-01-31", "EUR", "USD", "2"}}, {INT64_MAX, INT64_MAX});
    EXPECT_EQ(convert("EUR", "USD", "9999-12-31"), dec("2"));
    EXPECT_RAISES(load({}, {.days = -1}), Code::negative_max_age);
}

TEST_F(Rates, AMissingRateSaysWhatThereIs) {
    EXPECT_RAISES(convert("EUR", "USD"), Code::no_rates_loaded);
    load({{"2024-05-01", "EUR", "USD", "2"}, {"2024-05-06", "EUR", "GBP", "2"}, {no_day, "NOK", "SEK", "1"}});
    EXPECT_RAISES(convert("EUR", "JPY"), Code::rate_missing);
    EXPECT_TRUE(
        rate("EUR", "JPY").ends_with("`JPY` is not among the loaded currencies: EUR, GBP, NOK, SEK, USD"));
    EXPECT_TRUE(rate("USD", "GBP", "2024-05-02").ends_with("start on 2024-05-06"));
    EXPECT_TRUE(rate("EUR", "SEK").ends_with("`EUR` has rates with GBP, USD, and `SEK` with NOK"));
    EXPECT_RAISES(load({{no_day, "EUR", "USD", "0"}}), Code::bad_exchange_rate);
    EXPECT_RAISES(load({{no_day, "EUR", "USD", "1", 0}}), Code::bad_exchange_rate);
}

TEST_F(Rates, ARoundedConversionTakesAnUndatedCellAsWritten) {
    load({{no_day, "EUR", "USD", "1.125"}, {no_day, "USD", "EUR", "0.5"}, {no_day, "NOK", "NOK", "3"}});
    load({{"2024-05-01", "EUR", "USD", "2"}});
    EXPECT_EQ(table.convert_rounded({dec("-1"), iso("EUR")}, iso("USD"), 2, currencies), dec("-1.13"));
    EXPECT_EQ(table.convert_rounded({dec("1"), iso("NOK")}, iso("NOK"), 2, currencies), dec("1"));
    EXPECT_EQ(table.held(currencies), (std::vector{iso("EUR"), iso("NOK"), iso("USD")}));
}

TEST_F(Rates, TheLatestOnOrBeforeADayIsFoundWhateverTheOrderOfRows) {
    std::mt19937 random(7);
    for (int round = 0; round < 60; ++round) {
        table = {};
        const int span = 1 + static_cast<int>(random() % 300);
        std::map<int, int> model;
        for (int file = 0, value = 1; file < 3; ++file) {
            std::vector<int> days(1 + random() % 60);
            for (int& day : days) day = static_cast<int>(random() % span) - 100;
            if (round % 3 == 1) std::sort(days.begin(), days.end());
            if (round % 3 == 2) std::sort(days.rbegin(), days.rend());
            if (round % 2 == 0) days.erase(std::unique(days.begin(), days.end()), days.end());
            RateSheet sheet;
            sheet.add(iso("EUR"), iso("USD"), std::nullopt, dec("1"));
            if (round % 4 == 0) sheet = {};
            for (const int day : days)
                sheet.add(iso("EUR"), iso("USD"), Date{day}, Decimal::from_int(model[day] = ++value));
            table.load(std::move(sheet), {.days = 1000});

            for (int day = round % 4 == 0 ? model.begin()->first : -105; day < span; ++day) {
                const auto next = model.upper_bound(day);
                ASSERT_EQ(table.rate(iso("EUR"), iso("USD"), Date{day}, currencies).value,
                          Decimal::from_int(next == model.begin() ? 1 : std::prev(next)->second));
            }
        }
    }
}

}  // namespace
}  // namespace rk
