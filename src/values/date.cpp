#include "values/date.h"

#include "base/diagnostic.h"

namespace rk {
namespace {

std::string why_no_date(int64_t year, int64_t month) {
    if (year < first_year || year > last_year) return "years run from 1 to 9999";
    if (month < 1 || month > 12) return "months run from 1 to 12; the order is year, month, day";
    return fmt::format("the days of {} {} run from 1 to {}", month_name(static_cast<int>(month)), year,
                       days_in_month(static_cast<int>(year), static_cast<int>(month)));
}

}  // namespace

std::optional<Date> make_date(int64_t year, int64_t month, int64_t day) {
    if (!is_a_day(year, month, day)) return std::nullopt;
    return from_civil({static_cast<int>(year), static_cast<int>(month), static_cast<int>(day)});
}

Date checked_date(int64_t year, int64_t month, int64_t day) {
    if (const std::optional<Date> date = make_date(year, month, day)) return *date;
    raise(Code::no_such_date, year, month, day, why_no_date(year, month));
}

Date checked_date(std::string_view text) {
    constexpr std::string_view spaces = " \t\r\n";
    const size_t first = text.find_first_not_of(spaces);
    if (first != std::string_view::npos) {
        const size_t last = text.find_last_not_of(spaces);
        if (CivilDate fields{}; read_iso_fields(text.substr(first, last - first + 1), fields))
            return checked_date(fields.year, fields.month, fields.day);
    }
    raise(Code::date_text_invalid, excerpt(text));
}

Date end_of_month(Date date) {
    const CivilDate civil = to_civil(date);
    return {date.days + days_in_month(civil.year, civil.month) - civil.day};
}

std::string_view month_name(int month) {
    static constexpr std::string_view names[] = {"January",   "February", "March",    "April",
                                                 "May",       "June",     "July",     "August",
                                                 "September", "October",  "November", "December"};
    return names[month - 1];
}

std::string to_string(Date date) {
    const CivilDate civil = to_civil(date);
    std::string text(iso_date_pattern);
    const auto put_pair = [&text](size_t at, int value) {
        text[at] = static_cast<char>('0' + value / 10);
        text[at + 1] = static_cast<char>('0' + value % 10);
    };
    put_pair(0, civil.year / 100);
    put_pair(2, civil.year % 100);
    put_pair(5, civil.month);
    put_pair(8, civil.day);
    return text;
}

}  // namespace rk
