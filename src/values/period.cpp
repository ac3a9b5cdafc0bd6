#include "values/period.h"

#include <algorithm>

#include "base/diagnostic.h"
#include "values/decimal.h"

namespace rk {
namespace {

/// The calendar repeats every 400 years.
constexpr int months_in_cycle = 4800;
constexpr int days_in_cycle = 146'097;

/// Counts from January of the year 0.
int month_number(CivilDate civil) {
    return civil.year * 12 + civil.month - 1;
}

/// The last day of that month, if it has no such day.
Date day_in_month(int month_number, int day) {
    const int year = month_number / 12;
    const int month = month_number % 12 + 1;
    return from_civil({year, month, day <= 28 ? day : std::min(day, days_in_month(year, month))});
}

/// Nothing if either step leaves the range of dates.
std::optional<Date> move_date(Date date, Period by) {
    if (by.months != 0) {
        const CivilDate civil = to_civil(date);
        const int month = month_number(civil);
        if (by.months < first_year * 12 - month || by.months >= (last_year + 1) * 12 - month)
            return std::nullopt;
        date = day_in_month(month + static_cast<int>(by.months), civil.day);
    }
    if (by.days < first_date.days - date.days || by.days > last_date.days - date.days) return std::nullopt;
    return Date{date.days + by.days};
}

[[noreturn, gnu::cold]] void raise_moved_too_far(Date date, char sign, Period period) {
    raise(Code::date_out_of_range, fmt::format("{} {} {}", to_string(date), sign, to_string(period)));
}

/// By how much `a` is longer than `b` on average, in 4800ths of a day.
Int128 average_excess(Period a, Period b) {
    return (Int128{a.months} - b.months) * days_in_cycle + (Int128{a.days} - b.days) * months_in_cycle;
}

int sign_of_excess(Int128 excess) {
    return (excess > 0 ? 1 : 0) - (excess < 0 ? 1 : 0);
}

/// The least and the greatest sign of `(d + a) - (d + b)` over all dates `d`.
struct PossibleOrders {
    int least;
    int greatest;
};

PossibleOrders possible_orders(Period a, Period b) {
    // No run of months strays as much as five days from its average length.
    constexpr Int128 margin = Int128{5} * months_in_cycle;
    const Int128 average = average_excess(a, b);
    if (a.months == b.months || average > margin || average < -margin)
        return {sign_of_excess(average), sign_of_excess(average)};

    // Firsts of the month give both extremes: a day that is clamped gives a length between those of two
    // neighbouring runs of months. The run starts two cycles in, so that it may go backwards.
    const Int128 months = Int128{a.months} - b.months;
    const Int128 certain = months / months_in_cycle * days_in_cycle + a.days - b.days;
    const auto run = static_cast<int>(months % months_in_cycle);
    PossibleOrders orders{1, -1};
    for (int start = 2 * months_in_cycle; start < 3 * months_in_cycle; ++start) {
        const int64_t length = day_in_month(start + run, 1).days - day_in_month(start, 1).days;
        const int sign = sign_of_excess(certain + length);
        orders = {std::min(orders.least, sign), std::max(orders.greatest, sign)};
    }
    return orders;
}

}  // namespace

Date operator+(Date date, Period period) {
    if (const std::optional<Date> moved = move_date(date, period)) return *moved;
    raise_moved_too_far(date, '+', period);
}

Date operator-(Date date, Period period) {
    if (period.months != INT64_MIN && period.days != INT64_MIN) {
        if (const std::optional<Date> moved = move_date(date, {-period.months, -period.days})) return *moved;
    }
    raise_moved_too_far(date, '-', period);
}

Period between(Date from, Date to) {
    const CivilDate start = to_civil(from);
    int month = month_number(to_civil(to));
    Date reached = day_in_month(month, start.day);
    if (from < to && reached > to) reached = day_in_month(--month, start.day);
    if (from > to && reached < to) reached = day_in_month(++month, start.day);
    return {month - month_number(start), to.days - reached.days};
}

std::strong_ordering compare(Period a, Period b) {
    const PossibleOrders orders = possible_orders(a, b);
    if (orders.least != orders.greatest) raise(Code::period_order_unknown, to_string(a), to_string(b));
    return orders.least <=> 0;
}

bool is_shorter(Period a, Period b) {
    const PossibleOrders orders = possible_orders(a, b);
    if (orders.least < 0 && orders.greatest >= 0)
        raise(Code::period_order_unknown, to_string(a), to_string(b));
    return orders.least < 0;
}

std::strong_ordering compare_on_average(Period a, Period b) {
    return sign_of_excess(average_excess(a, b)) <=> 0;
}

int64_t length_in_days(Period period) {
    if (period.months != 0) raise(Code::period_has_months, to_string(period));
    return period.days;
}

std::string to_string(Period period) {
    std::string text;
    const auto add = [&text](int64_t count, std::string_view unit) {
        if (count == 0) return;
        text += fmt::format("{}{} {}{}", text.empty() ? "" : " ", count, unit,
                            count == 1 || count == -1 ? "" : "s");
    };
    add(period.months / 12, "year");
    add(period.months % 12, "month");
    add(period.days, "day");
    return text.empty() ? "0 days" : text;
}

}  // namespace rk
