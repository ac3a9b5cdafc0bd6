#include <chrono>
#include <random>

#include "support/errors.h"
#include "values/calendar.h"
#include "values/day_count.h"
#include "values/period.h"

namespace rk {
namespace {

Date day_of(std::string_view text) {
    return checked_date(text);
}

std::string moved(std::string_view date, Period by) {
    return to_string(day_of(date) + by);
}

TEST(Date, EveryDayAgreesWithChrono) {
    using namespace std::chrono;
    ASSERT_EQ(first_date.days, sys_days(year(1) / 1 / 1).time_since_epoch().count());
    ASSERT_EQ(last_date.days, sys_days(year(9999) / 12 / 31).time_since_epoch().count());
    for (Date date = first_date; date.days <= last_date.days; ++date.days) {
        const sys_days theirs{days(date.days)};
        const year_month_day parts(theirs);
        const CivilDate civil{int(parts.year()), int(unsigned(parts.month())), int(unsigned(parts.day()))};
        const bool agrees = to_civil(date) == civil && from_civil(civil) == date &&
                            rk::weekday(date) == std::chrono::weekday(theirs).iso_encoding();
        if (!agrees) FAIL() << date.days;
        if (civil.day == 1) {
            const auto length = unsigned((parts.year() / parts.month() / last).day());
            ASSERT_EQ(end_of_month(date).days, date.days + length - 1);
            ASSERT_EQ(make_date(civil.year, civil.month, length), end_of_month(date));
            ASSERT_FALSE(make_date(civil.year, civil.month, length + 1));
        }
    }
}

TEST(Date, ReadsAndPrintsIso) {
    EXPECT_EQ(to_string(first_date), "0001-01-01");
    EXPECT_EQ(to_string(last_date), "9999-12-31");
    EXPECT_EQ(day_of(" 1970-01-02\n").days, 1);
    EXPECT_EQ(parse_date("2024-02-29"), make_date(2024, 2, 29));
    for (const char* text : {"", " ", "2026-1-31", "2026/01/31", "2026-01-311", "+026-01-31", "2026-01-3x"}) {
        EXPECT_FALSE(parse_date(text)) << text;
        EXPECT_RAISES(day_of(text), Code::date_text_invalid);
    }
    for (const char* text : {"2100-02-29", "0000-01-01", "2026-13-01", "2026-00-01", "2026-01-00"}) {
        EXPECT_FALSE(parse_date(text)) << text;
        EXPECT_RAISES(day_of(text), Code::no_such_date);
    }
    EXPECT_RAISES(checked_date((int64_t{1} << 32) + 2026, 1, 1), Code::no_such_date);
    EXPECT_RAISES(checked_date(2026, 1, INT64_MAX), Code::no_such_date);
}

TEST(Period, MovesByMonthsThenClampsThenByDays) {
    EXPECT_EQ(moved("2023-01-31", {1, 0}), "2023-02-28");
    EXPECT_EQ(moved("2023-01-31", {1, 1}), "2023-03-01");
    EXPECT_EQ(moved("2028-02-29", {-12, 0}), "2027-02-28");
    EXPECT_EQ(moved("0001-01-31", {9998 * 12 + 11, 0}), "9999-12-31");
    EXPECT_EQ(to_string(day_of("2023-03-31") - Period{1, 1}), "2023-02-27");
}

TEST(Period, NeverLeavesTheCalendar) {
    for (const Period by : {Period{0, 1},
                            {1, 0},
                            {INT64_MAX, 0},
                            {0, INT64_MAX},
                            {INT64_MIN, 0},
                            {0, INT64_MIN},
                            {int64_t{1} << 32, 0}}) {
        EXPECT_RAISES(last_date + by, Code::date_out_of_range);
        EXPECT_RAISES(first_date - by, Code::date_out_of_range);
    }
}

TEST(Period, BetweenIsTheMostWholeMonthsAndLeadsBack) {
    EXPECT_EQ(between(day_of("2023-01-31"), day_of("2023-02-28")), (Period{1, 0}));
    EXPECT_EQ(between(day_of("2023-03-30"), day_of("2023-01-31")), (Period{-1, -28}));
    EXPECT_EQ(last_date + between(last_date, first_date), first_date);
    std::mt19937 random(11);
    std::uniform_int_distribution<int64_t> any_day(first_date.days + 200, last_date.days - 200);
    for (int i = 0; i < 100'000; ++i) {
        const Date a{any_day(random)};
        const Date b{i % 2 == 0 ? any_day(random) : a.days + int64_t(random() % 201) - 100};
        const Period gap = between(a, b);
        const int way = b < a ? -1 : 1;
        ASSERT_EQ(a + gap, b);
        ASSERT_TRUE(gap.months * way >= 0 && gap.days * way >= 0);
        ASSERT_GT(((a + Period{gap.months + way, 0}).days - b.days) * way, 0);
    }
}

TEST(Period, OrderIsRefusedExactlyWhenSomeDatesDisagree) {
    for (const auto& [longer, shorter] :
         {std::pair(1, 0), {2, 0}, {3, 2}, {0, 7}, {12, 0}, {-1, 1}, {48, 0}, {96, -1}}) {
        // Every day of the years around 2100, which lacks its leap day.
        int64_t least = INT64_MAX;
        int64_t most = INT64_MIN;
        for (Date d = day_of("2080-01-01"), end = day_of("2110-01-01"); d < end; ++d.days) {
            const int64_t gap = (d + Period{longer, 0}).days - (d + Period{shorter, 0}).days;
            least = std::min(least, gap);
            most = std::max(most, gap);
        }
        const Period a{longer, 0};
        EXPECT_TRUE(std::is_gt(compare(a, {shorter, least - 1})));
        EXPECT_TRUE(std::is_lt(compare(a, {shorter, most + 1})));
        for (int64_t days = least; days <= most; ++days)
            EXPECT_RAISES(compare(a, {shorter, days}), Code::period_order_unknown);
        EXPECT_FALSE(is_shorter(a, {shorter, least}));
        EXPECT_FALSE(is_shorter({shorter, most}, a));
        EXPECT_TRUE(is_shorter(a, {shorter, most + 1}));
        EXPECT_RAISES(is_shorter(a, {shorter, most}), Code::period_order_unknown);
    }
    EXPECT_TRUE(std::is_eq(compare({4800, 0}, {0, 146'097})));
    EXPECT_TRUE(std::is_gt(compare({INT64_MAX, INT64_MIN}, {INT64_MIN, INT64_MAX})));
    EXPECT_TRUE(std::is_lt(compare({5, 1}, {5, 2})));
    EXPECT_TRUE(std::is_gt(compare_on_average({1, 0}, {0, 30})));
    EXPECT_TRUE(std::is_lt(compare_on_average({12, 0}, {0, 366})));
}

TEST(Period, PrintsAndCountsDays) {
    EXPECT_EQ(to_string(Period{14, 3}), "1 year 2 months 3 days");
    EXPECT_EQ(to_string(Period{-25, -1}), "-2 years -1 month -1 day");
    EXPECT_EQ(to_string(Period{}), "0 days");
    EXPECT_EQ(length_in_days({0, -9}), -9);
    EXPECT_RAISES(length_in_days({1, 0}), Code::period_has_months);
}

/// The year's holidays from Monday to Friday, as `MM-DD`.
std::string holidays_of(std::string_view name, int year) {
    const Calendar calendar(name);
    std::string listed;
    for (Date d = from_civil({year, 1, 1}); to_civil(d).year == year; ++d.days) {
        if (weekday(d) <= Friday && !calendar.is_business_day(d))
            listed += (listed.empty() ? "" : " ") + to_string(d).substr(5);
    }
    return listed;
}

TEST(Calendar, KnowsEachYearsHolidays) {
    EXPECT_EQ(holidays_of("weekends", 2026), "");
    EXPECT_EQ(holidays_of("TARGET", 1999), "01-01 12-31");
    EXPECT_EQ(holidays_of("target", 2001), "01-01 04-13 04-16 05-01 12-25 12-26 12-31");
    EXPECT_EQ(holidays_of("US", 1975), "01-01 02-17 05-26 07-04 09-01 10-13 10-27 11-27 12-25");
    EXPECT_EQ(holidays_of("US", 2020), "01-01 01-20 02-17 05-25 07-03 09-07 10-12 11-11 11-26 12-25");
    EXPECT_EQ(holidays_of("US", 2021),
              "01-01 01-18 02-15 05-31 06-18 07-05 09-06 10-11 11-11 11-25 12-24 12-31");
    EXPECT_EQ(holidays_of("UK", 2020), "01-01 04-10 04-13 05-08 05-25 08-31 12-25 12-28");
    EXPECT_EQ(holidays_of("UK", 2022), "01-03 04-15 04-18 05-02 06-02 06-03 08-29 09-19 12-26 12-27");
    EXPECT_EQ(holidays_of("UK", 2023), "01-02 04-07 04-10 05-01 05-08 05-29 08-28 12-25 12-26");
    EXPECT_EQ(holidays_of("PL", 2010), "01-01 04-05 05-03 06-03 11-01 11-11");
    EXPECT_EQ(holidays_of("PL", 2018), "01-01 04-02 05-01 05-03 05-31 08-15 11-01 11-12 12-25 12-26");
    EXPECT_EQ(holidays_of("PL", 2024), "01-01 04-01 05-01 05-03 05-30 08-15 11-01 11-11 12-25 12-26");
    EXPECT_EQ(holidays_of("PL", 2025), "01-01 01-06 04-21 05-01 06-19 08-15 11-11 12-24 12-25 12-26");
    EXPECT_RAISES(holidays_of("TARGET", 1998), Code::calendar_not_known_then);
    EXPECT_RAISES(Calendar("DE"), Code::unknown_calendar);
}

TEST(Calendar, FindsEasterAtItsExtremesAndExceptions) {
    for (const char* text : {"2285-03-22", "2038-04-25", "1981-04-19", "2049-04-18", "2000-04-23"})
        EXPECT_EQ(to_string(easter_sunday(to_civil(day_of(text)).year)), text);
}

TEST(Calendar, AdjustsAndCountsBusinessDays) {
    const int64_t holidays[] = {day_of("2026-08-03").days, last_date.days};
    const Calendar own(holidays);
    const auto adjusted = [&](std::string_view date, std::string_view convention) {
        return to_string(adjust(day_of(date), adjustment_named(convention), own));
    };
    EXPECT_EQ(adjusted("2026-08-01", "following"), "2026-08-04");
    EXPECT_EQ(adjusted("2026-08-02", "preceding"), "2026-07-31");
    EXPECT_EQ(adjusted("2026-08-02", "modified-preceding"), "2026-08-04");
    EXPECT_EQ(adjusted("2026-08-09", "modified-preceding"), "2026-08-07");
    EXPECT_EQ(adjusted("2026-08-01", "modified-following"), "2026-08-04");
    EXPECT_EQ(adjusted("2026-10-31", "modified-following"), "2026-10-30");
    EXPECT_EQ(adjusted("2026-10-31", "unadjusted"), "2026-10-31");
    EXPECT_EQ(adjusted("2026-08-05", "following"), "2026-08-05");
    EXPECT_EQ(adjusted("9999-12-31", "modified-following"), "9999-12-30");
    EXPECT_RAISES(adjusted("9999-12-31", "following"), Code::date_out_of_range);
    EXPECT_RAISES(adjustment_named("next"), Code::unknown_adjustment);

    EXPECT_EQ(add_business_days(day_of("2026-07-31"), 1, own), day_of("2026-08-04"));
    EXPECT_EQ(add_business_days(day_of("2026-08-04"), -2, own), day_of("2026-07-30"));
    EXPECT_EQ(add_business_days(day_of("2026-08-01"), 0, own), day_of("2026-08-01"));
    EXPECT_RAISES(add_business_days(day_of("9990-01-01"), INT64_MAX, own), Code::date_out_of_range);
    EXPECT_RAISES(add_business_days(day_of("0010-01-01"), INT64_MIN, own), Code::date_out_of_range);
}

TEST(DayCount, CountsByEachBasis) {
    const struct {
        const char *from, *to, *basis;
        int days, per_year;
    } cases[] = {
        {"2023-02-28", "2023-05-31", "30/360", 91, 360},
        {"2023-02-28", "2023-05-31", "30/360 US", 90, 360},
        {"2023-02-28", "2023-05-31", "30E/360", 92, 360},
        {"2023-02-28", "2024-02-29", "30/360", 360, 360},
        {"2023-02-28", "2023-02-28", "30/360", 0, 360},
        {"2023-01-31", "2023-03-31", "30/360", 60, 360},
        {"2023-01-29", "2023-03-31", "30/360 US", 62, 360},
        {"2024-01-01", "2025-01-01", "ACT/360", 366, 360},
        {"2024-01-01", "2025-01-01", "ACT/365", 366, 365},
        {"2024-03-01", "2024-03-11", "ACT/ACT", 10, 366},
        {"2023-12-01", "2024-02-28", "ACT/ACT", 89, 365},
        {"2023-12-01", "2024-02-29", "ACT/ACT", 90, 366},
        {"2024-03-01", "2025-03-01", "ACT/ACT", 365, 365},
        {"2023-01-01", "2024-01-02", "ACT/ACT", 732, 731},
        {"2023-12-22", "2024-01-21", "ACT/ACT ISDA", 10 * 366 + 20 * 365, 365 * 366},
        {"0001-01-01", "9999-01-01", "ACT/ACT ISDA", 9998, 1},
    };
    for (const auto& [from, to, basis, days, per_year] : cases) {
        const std::string expected = to_string(Decimal::from_int(days) / Decimal::from_int(per_year));
        EXPECT_EQ(to_string(year_fraction(day_of(from), day_of(to), day_count_named(basis))), expected)
            << from << basis;
        EXPECT_EQ(to_string(year_fraction(day_of(to), day_of(from), day_count_named(basis))), expected)
            << from << basis;
    }
    EXPECT_RAISES(day_count_named("30/365"), Code::unknown_day_count);
}

}  // namespace
}  // namespace rk
