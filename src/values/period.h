#pragma once

#include "values/date.h"

namespace rk {

struct Period {
    int64_t months = 0;
    int64_t days = 0;

    bool operator==(const Period&) const = default;
};

/// Moves by the months, clamps to the month's end, then moves by the days. Raises an error outside the years
/// 1 to 9999.
Date operator+(Date date, Period period);
Date operator-(Date date, Period period);
/// The most whole months that fit, then days, so that `from + between(from, to) == to`.
Period between(Date from, Date to);
/// Raises an error if the order depends on which months are meant.
std::strong_ordering compare(Period a, Period b);
/// Whether `a < b`, which more pairs settle than compare() does: 31 days may equal a month, but are never
/// shorter. Raises an error if the answer depends on which months are meant.
bool is_shorter(Period a, Period b);
/// Orders by length, a month being its average of 30.436875 days.
std::strong_ordering compare_on_average(Period a, Period b);
/// Raises an error if the period has months.
int64_t length_in_days(Period period);
/// `1 year 2 months 3 days`
std::string to_string(Period period);

}  // namespace rk
