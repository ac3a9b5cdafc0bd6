#include "values/calendar.h"

#include <algorithm>

#include "values/choice.h"

namespace rk {
namespace {

/// A day from Monday to Friday, with the questions that holiday rules ask of it.
struct Workday : CivilDate {
    explicit Workday(Date of) : CivilDate(to_civil(of)), date(of) {}

    bool is(int in_month, int on_day) const { return month == in_month && day == on_day; }
    bool is_nth(int nth, Weekday wanted, int in_month) const {
        return month == in_month && weekday(date) == wanted && (day + 6) / 7 == nth;
    }
    bool is_last_monday(int in_month) const {
        return month == in_month && weekday(date) == Monday && day + 7 > days_in_month(year, month);
    }
    bool is_easter_plus(int days) const {
        return month >= 3 && month <= 6 && date.days == easter_sunday(year).days + days;
    }
    bool is_among(std::span<const CivilDate> dates) const {
        return std::find(dates.begin(), dates.end(), static_cast<const CivilDate&>(*this)) != dates.end();
    }

    Date date;
};

constexpr int good_friday = -2;
constexpr int easter_monday = 1;
constexpr int corpus_christi = 60;

bool is_target_holiday(const Workday& d) {
    if (d.is(1, 1) || d.is(12, 25)) return true;
    if (d.is(12, 31)) return d.year == 1999 || d.year == 2001;
    return d.year >= 2000 &&
           (d.is_easter_plus(good_friday) || d.is_easter_plus(easter_monday) || d.is(5, 1) || d.is(12, 26));
}

/// The federal holidays. One on a Saturday is kept the day before, and one on a Sunday the day after.
bool is_us_holiday(const Workday& d) {
    const auto keeps = [&d](int month, int day) {
        return d.is(month, day) || (weekday(d.date) == Friday && d.is(month, day - 1)) ||
               (weekday(d.date) == Monday && d.is(month, day + 1));
    };
    return keeps(1, 1) || (weekday(d.date) == Friday && d.is(12, 31))     // New Year's Day
           || (d.year >= 1986 && d.is_nth(3, Monday, 1))                  // Martin Luther King Jr. Day
           || d.is_nth(3, Monday, 2)                                      // Washington's Birthday
           || d.is_last_monday(5)                                         // Memorial Day
           || (d.year >= 2021 && keeps(6, 19))                            // Juneteenth
           || keeps(7, 4)                                                 // Independence Day
           || d.is_nth(1, Monday, 9)                                      // Labor Day
           || d.is_nth(2, Monday, 10)                                     // Columbus Day
           || (d.year >= 1978 ? keeps(11, 11) : d.is_nth(4, Monday, 10))  // Veterans Day
           || d.is_nth(4, Thursday, 11)                                   // Thanksgiving
           || keeps(12, 25);
}

/// The bank holidays of England and Wales. One at a weekend is kept on the next day that is free.
bool is_uk_holiday(const Workday& d) {
    static constexpr CivilDate proclaimed[] = {
        {1981, 7, 29},                 // royal wedding
        {1995, 5, 8},                  // VE Day
        {1999, 12, 31},                // the millennium
        {2002, 6, 3},   {2002, 6, 4},  // Golden Jubilee
        {2011, 4, 29},                 // royal wedding
        {2012, 6, 4},   {2012, 6, 5},  // Diamond Jubilee
        {2020, 5, 8},                  // VE Day
        {2022, 6, 2},   {2022, 6, 3},  // Platinum Jubilee
        {2022, 9, 19},                 // state funeral
        {2023, 5, 8},                  // coronation
    };
    static constexpr CivilDate moved_away[] = {
        {1995, 5, 1}, {2002, 5, 27}, {2012, 5, 28}, {2020, 5, 4}, {2022, 5, 30}};

    if (d.is_among(proclaimed)) return true;
    if (d.is_among(moved_away)) return false;
    const bool new_year = d.is(1, 1) || (weekday(d.date) == Monday && (d.is(1, 2) || d.is(1, 3)));
    const bool christmas =
        d.is(12, 25) || d.is(12, 26) || (weekday(d.date) <= Tuesday && (d.is(12, 27) || d.is(12, 28)));
    return new_year || christmas || d.is_easter_plus(good_friday) || d.is_easter_plus(easter_monday) ||
           d.is_nth(1, Monday, 5) || d.is_last_monday(5) || d.is_last_monday(8);
}

/// The statutory days free from work. One at a weekend is not moved.
bool is_polish_holiday(const Workday& d) {
    return d.is(1, 1) || (d.year >= 2011 && d.is(1, 6)) || d.is_easter_plus(easter_monday) || d.is(5, 1) ||
           d.is(5, 3) || d.is_easter_plus(corpus_christi) || d.is(8, 15) || d.is(11, 1) || d.is(11, 11) ||
           (d.year == 2018 && d.is(11, 12)) || (d.year >= 2025 && d.is(12, 24)) || d.is(12, 25) ||
           d.is(12, 26);
}

struct HolidayRules {
    int known_from;
    bool (*is_holiday)(const Workday&);
};

constexpr std::string_view calendar_names[] = {"weekends", "TARGET", "US", "UK", "PL"};
constexpr HolidayRules holiday_rules[] = {{first_year, [](const Workday&) { return false; }},
                                          {1999, is_target_holiday},
                                          {1971, is_us_holiday},
                                          {1978, is_uk_holiday},
                                          {1990, is_polish_holiday}};
static_assert(std::size(calendar_names) == std::size(holiday_rules));

/// The first business day on the way from `from` to `limit`, both included.
std::optional<Date> first_business_day(Date from, Date limit, const Calendar& calendar) {
    const int step = limit < from ? -1 : 1;
    for (Date date = from;; date.days += step) {
        if (calendar.is_business_day(date)) return date;
        if (date == limit) return std::nullopt;
    }
}

}  // namespace

Calendar::Calendar(std::string_view name) : rules_(choose(name, calendar_names, Code::unknown_calendar)) {}

bool Calendar::is_business_day(Date date) const {
    if (weekday(date) >= Saturday) return false;
    const HolidayRules& rules = holiday_rules[rules_];
    const Workday day(date);
    if (day.year < rules.known_from)
        raise(Code::calendar_not_known_then, calendar_names[rules_], rules.known_from, to_string(date));
    return !rules.is_holiday(day) && !std::binary_search(holidays_.begin(), holidays_.end(), date.days);
}

Adjustment adjustment_named(std::string_view name) {
    static constexpr std::string_view names[] = {"following", "modified-following", "preceding",
                                                 "modified-preceding", "unadjusted"};
    return static_cast<Adjustment>(choose(name, names, Code::unknown_adjustment));
}

Date adjust(Date date, Adjustment adjustment, const Calendar& calendar) {
    const auto towards = [&](Date limit) { return first_business_day(date, limit, calendar); };
    std::optional<Date> found;
    switch (adjustment) {
        case Adjustment::Unadjusted: return date;
        case Adjustment::Following: found = towards(last_date); break;
        case Adjustment::Preceding: found = towards(first_date); break;
        case Adjustment::ModifiedFollowing:
            found = towards(end_of_month(date));
            if (!found) found = towards(first_date);
            break;
        case Adjustment::ModifiedPreceding:
            found = towards({date.days - to_civil(date).day + 1});
            if (!found) found = towards(last_date);
            break;
    }
    if (!found) raise(Code::date_out_of_range, fmt::format("the business day for {}", to_string(date)));
    return *found;
}

Date add_business_days(Date date, int64_t count, const Calendar& calendar) {
    const int step = count < 0 ? -1 : 1;
    const Date limit = count < 0 ? first_date : last_date;
    Date reached = date;
    for (int64_t left = count; left != 0;) {
        if (reached == limit)
            raise(Code::date_out_of_range, fmt::format("{} + {} business days", to_string(date), count));
        reached.days += step;
        if (calendar.is_business_day(reached)) left -= step;
    }
    return reached;
}

Date easter_sunday(int year) {
    // The church's full moon repeats every 19 years, but for a shift that changes with the century.
    const int in_cycle = year % 19;
    const int century = year / 100;
    const int shift = 15 + century - century / 4 - (8 * century + 13) / 25;
    int after_equinox = (19 * in_cycle + shift) % 30;
    if (after_equinox == 29 || (after_equinox == 28 && in_cycle > 10)) --after_equinox;
    const Date full_moon{from_civil({year, 3, 21}).days + after_equinox};
    return {full_moon.days + 7 - weekday(full_moon) % 7};
}

}  // namespace rk
