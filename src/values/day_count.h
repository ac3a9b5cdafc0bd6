#pragma once

#include "values/date.h"
#include "values/decimal.h"

namespace rk {

/// The first five are the bases of a spreadsheet's YEARFRAC; the last two are the markets'.
enum class DayCount : uint8_t {
    Thirty360,
    Thirty360European,
    Actual360,
    Actual365,
    ActualActual,
    ActualActualIsda,
    Thirty360Us,
};

/// From a name such as "ACT/360". Raises an error if there is none.
DayCount day_count_named(std::string_view name);

/// The years between two dates, in either order, rounded once.
Decimal year_fraction(Date a, Date b, DayCount basis);

}  // namespace rk
