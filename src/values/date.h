#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace rk {

struct CivilDate {
    int year;
    int month;
    int day;
};

/// A day of the years 1 to 9999 in the proleptic Gregorian calendar.
struct Date {
    int64_t days = 0;  ///< since 1970-01-01

    auto operator<=>(const Date&) const = default;
};

/// Nothing if there is no such day.
std::optional<Date> make_date(int64_t year, int64_t month, int64_t day);
CivilDate to_civil(Date date);
/// ISO 8601.
std::string to_string(Date date);

}  // namespace rk
