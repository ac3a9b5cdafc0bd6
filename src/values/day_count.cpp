#include "values/day_count.h"

#include <algorithm>

#include "values/choice.h"

namespace rk {
namespace {

Decimal exact_ratio(int64_t numerator, int64_t denominator) {
    return Decimal::from_int(numerator) / Decimal::from_int(denominator);
}

int64_t new_year(int year) {
    return from_civil({year, 1, 1}).days;
}

int64_t days_in_year(int year) {
    return is_leap_year(year) ? 366 : 365;
}

bool ends_february(CivilDate date) {
    return date.month == 2 && date.day == days_in_month(date.year, 2);
}

/// Every month has 30 days. The three bases differ in which month ends they count as the 30th.
Decimal thirty_360(CivilDate from, CivilDate to, DayCount basis) {
    const bool from_february_end = basis != DayCount::Thirty360European && ends_february(from);
    const bool shortens_31st = from.day >= 30 || basis == DayCount::Thirty360European ||
                               (basis == DayCount::Thirty360Us && from_february_end);
    const int from_day = from_february_end ? 30 : std::min(from.day, 30);
    const bool to_30th = (from_february_end && ends_february(to)) || (shortens_31st && to.day == 31);
    const int months = (to.year - from.year) * 12 + to.month - from.month;
    return exact_ratio(months * 30 + (to_30th ? 30 : to.day) - from_day, 360);
}

/// Within one calendar year, that year's length; up to a year across two, 366 if a 29 February is met; beyond
/// that, the average length of all the years touched.
Decimal spreadsheet_actual(Date from, Date to) {
    const CivilDate first = to_civil(from);
    const CivilDate last = to_civil(to);
    const int64_t days = to.days - from.days;
    if (last.year == first.year + 1 && std::pair(last.month, last.day) <= std::pair(first.month, first.day)) {
        const auto meets_leap_day = [from, to](int year) {
            const std::optional<Date> leap_day = make_date(year, 2, 29);
            return leap_day && from <= *leap_day && *leap_day <= to;
        };
        return exact_ratio(days, meets_leap_day(first.year) || meets_leap_day(last.year) ? 366 : 365);
    }
    return exact_ratio(days * (last.year - first.year + 1), new_year(last.year + 1) - new_year(first.year));
}

/// Each day is a part of its own year.
Decimal isda_actual(Date from, Date to) {
    constexpr int64_t parts_in_year = int64_t{365} * 366;
    const auto parts = [](Date date) {
        const int year = to_civil(date).year;
        return year * parts_in_year + (date.days - new_year(year)) * (parts_in_year / days_in_year(year));
    };
    return exact_ratio(parts(to) - parts(from), parts_in_year);
}

}  // namespace

DayCount day_count_named(std::string_view name) {
    static constexpr std::string_view names[] = {"30/360",  "30E/360",      "ACT/360",  "ACT/365",
                                                 "ACT/ACT", "ACT/ACT ISDA", "30/360 US"};
    return static_cast<DayCount>(choose(name, names, Code::unknown_day_count));
}

Decimal year_fraction(Date a, Date b, DayCount basis) {
    const Date from = std::min(a, b);
    const Date to = std::max(a, b);
    switch (basis) {
        case DayCount::Actual360: return exact_ratio(to.days - from.days, 360);
        case DayCount::Actual365: return exact_ratio(to.days - from.days, 365);
        case DayCount::ActualActual: return spreadsheet_actual(from, to);
        case DayCount::ActualActualIsda: return isda_actual(from, to);
        default: return thirty_360(to_civil(from), to_civil(to), basis);
    }
}

}  // namespace rk
