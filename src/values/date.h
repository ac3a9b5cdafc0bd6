#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace rk {

struct CivilDate {
    int year;
    int month;
    int day;

    bool operator==(const CivilDate&) const = default;
};

/// A day of the years 1 to 9999 in the proleptic Gregorian calendar.
struct Date {
    int64_t days = 0;  ///< since 1970-01-01

    auto operator<=>(const Date&) const = default;
};

constexpr int first_year = 1;
constexpr int last_year = 9999;

constexpr bool is_leap_year(int year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

constexpr int days_in_month(int year, int month) {
    if (month == 2) return is_leap_year(year) ? 29 : 28;
    return 30 + (month + month / 8) % 2;
}

/// Conversions count from 1 March of the year 0, which puts each leap day at the end of its year.
constexpr int64_t march_of_year_zero = -719'468;

/// For a day that is known to exist; make_date() checks.
constexpr Date from_civil(CivilDate civil) {
    const bool before_march = civil.month < 3;
    const auto years = static_cast<uint32_t>(civil.year - (before_march ? 1 : 0));
    const auto months = static_cast<uint32_t>(civil.month + (before_march ? 9 : -3));
    const uint32_t leap_days = years / 4 - years / 100 + years / 400;
    // From March on, every five months have 153 days.
    return {march_of_year_zero + years * 365 + leap_days + (months * 153 + 2) / 5 + civil.day - 1};
}

constexpr CivilDate to_civil(Date date) {
    // In quarters of a day, an average century and an average year within one are whole numbers.
    constexpr uint32_t century = 146'097;
    constexpr uint32_t year = 1461;
    const uint32_t quarters = static_cast<uint32_t>(date.days - march_of_year_zero) * 4 + 3;
    const uint32_t in_century = quarters % century | 3;
    const auto years = static_cast<int>(quarters / century * 100 + in_century / year);
    const uint32_t in_year = in_century % year / 4;
    const uint32_t months = (in_year * 5 + 2) / 153;
    const auto day = static_cast<int>(in_year - (months * 153 + 2) / 5 + 1);
    const bool before_march = months >= 10;
    return {years + (before_march ? 1 : 0), static_cast<int>(months) + (before_march ? -9 : 3), day};
}

constexpr Date first_date = from_civil({first_year, 1, 1});
constexpr Date last_date = from_civil({last_year, 12, 31});

enum Weekday : uint8_t { Monday = 1, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday };

constexpr Weekday weekday(Date date) {
    return static_cast<Weekday>(Monday + static_cast<uint32_t>(date.days - first_date.days) % 7);
}

constexpr bool is_a_day(int64_t year, int64_t month, int64_t day) {
    return year >= first_year && year <= last_year && month >= 1 && month <= 12 && day >= 1 &&
           day <= days_in_month(static_cast<int>(year), static_cast<int>(month));
}

/// Nothing if there is no such day.
std::optional<Date> make_date(int64_t year, int64_t month, int64_t day);
/// Raises an error that says why there is no such day.
Date checked_date(int64_t year, int64_t month, int64_t day);

constexpr std::string_view iso_date_pattern = "0000-00-00";

/// Reads the three numbers of `YYYY-MM-DD`, whether or not they make a date. False for other text.
constexpr bool read_iso_fields(std::string_view text, CivilDate& fields) {
    if (text.size() != iso_date_pattern.size() || text[4] != '-' || text[7] != '-') return false;
    const auto digit = [text](size_t at) { return static_cast<unsigned char>(text[at] - '0'); };
    const auto pair = [&](size_t at) { return digit(at) * 10 + digit(at + 1); };
    const auto are_digits = [&](auto... places) { return ((digit(places) <= 9) && ...); };
    fields = {pair(0) * 100 + pair(2), pair(5), pair(8)};
    return are_digits(0, 1, 2, 3, 5, 6, 8, 9);
}

/// Reads exactly `YYYY-MM-DD`. Gives nothing for other text, and if there is no such day.
[[gnu::always_inline]] constexpr std::optional<Date> parse_date(std::string_view text) {
    CivilDate fields{};
    if (!read_iso_fields(text, fields) || !is_a_day(fields.year, fields.month, fields.day))
        return std::nullopt;
    return from_civil(fields);
}
/// The same, with spaces allowed around it. Raises an error that says what is wrong.
Date checked_date(std::string_view text);

Date end_of_month(Date date);
/// In English, for a month from 1 to 12.
std::string_view month_name(int month);
/// ISO 8601.
std::string to_string(Date date);

}  // namespace rk
