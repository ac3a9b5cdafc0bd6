#pragma once

#include <span>
#include <string_view>

#include "values/date.h"

namespace rk {

/// Says which days are business days. Saturdays and Sundays never are.
class Calendar {
public:
    /// "weekends", "TARGET", "US", "UK" or "PL". Raises an error for another name.
    explicit Calendar(std::string_view name);
    /// The holidays, as Date::days in ascending order, must outlive the calendar.
    explicit Calendar(std::span<const int64_t> holidays) : holidays_(holidays) {}

    /// Raises an error for a year before those whose holidays are known.
    bool is_business_day(Date date) const;

private:
    size_t rules_ = 0;
    std::span<const int64_t> holidays_;
};

enum class Adjustment : uint8_t { Following, ModifiedFollowing, Preceding, ModifiedPreceding, Unadjusted };

/// From a name such as "modified-following". Raises an error if there is none.
Adjustment adjustment_named(std::string_view name);

/// Moves a date that is not a business day to one that is.
Date adjust(Date date, Adjustment adjustment, const Calendar& calendar);
/// The `count`th business day after `date`, or before it for a negative count; `date` itself for 0.
Date add_business_days(Date date, int64_t count, const Calendar& calendar);

/// Western Easter.
Date easter_sunday(int year);

}  // namespace rk
