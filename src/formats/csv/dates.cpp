#include "formats/csv/dates.h"

#include <algorithm>
#include <array>
#include <bit>

#include "base/utf8.h"
#include "formats/csv/words.h"

namespace rk::csv {
namespace {

enum Order : uint8_t { DayFirst, MonthFirst, YearFirst, Serial, OrderCount };

constexpr std::string_view order_letters[] = {"dmy", "mdy", "ymd"};
constexpr std::string_view order_names[] = {"the day first", "the month first", "the year first",
                                            "serial numbers"};

constexpr unsigned bit(unsigned order) {
    return 1U << order;
}

/// Words that may stand around a day, a month and a year.
constexpr std::string_view filler_words =
    "st nd rd th of de r г 年 月 日 mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday "
    "thursday "
    "friday saturday sunday";

/// The numbers in a date, in the order written, and its month if that has a name.
struct DateParts {
    std::array<std::string_view, 3> numbers;
    size_t count = 0;
    std::optional<int> month;
};

int value_of(std::string_view digits) {
    int value = 0;
    for (const char digit : digits) value = value * 10 + (digit - '0');
    return value;
}

/// Drops a time of day with all that may follow it, such as `T09:30:00Z` or ` 9:30 PM`.
std::string_view without_time(std::string_view text) {
    const size_t colon = text.find(':');
    if (colon == std::string_view::npos) return text;
    size_t hour = colon;
    while (hour > 0 && is_digit(text[hour - 1])) --hour;
    const std::string_view rest = text.substr(colon + 1);
    const bool is_time = hour > 0 && hour < colon && colon - hour <= 2 &&
                         value_of(text.substr(hour, colon - hour)) <= 24 && rest.size() >= 2 &&
                         rest[0] >= '0' && rest[0] <= '5' && is_digit(rest[1]);
    if (!is_time) return text;
    return text.substr(0, text[hour - 1] == 'T' ? hour - 1 : hour);
}

std::optional<DateParts> split_date(std::string_view text) {
    const auto is_gap = [](char32_t code) {
        return code == '-' || code == '/' || code == '.' || code == ',' || utf8::is_space(code);
    };
    DateParts parts;
    while (!text.empty()) {
        const bool is_number = is_digit(text[0]);
        size_t length = 0;
        utf8::Character next{};
        while (length < text.size() && is_digit(text[length]) == is_number &&
               !is_gap((next = utf8::decode(text.substr(length))).code))
            length += next.length;
        const std::string_view token = text.substr(0, length);
        text.remove_prefix(length == 0 ? next.length : length);
        if (token.empty()) continue;

        if (is_number) {
            if (parts.count == parts.numbers.size()) return std::nullopt;
            parts.numbers[parts.count++] = token;
        } else if (const std::optional<int> month = read_month(token); month && !parts.month) {
            parts.month = month;
        } else if (!is_listed(folded(token), filler_words)) {
            return std::nullopt;
        }
    }
    return parts;
}

/// Two digits are a year from 1969 to 2068, as in POSIX.
std::optional<Date> date_of(std::string_view year, int month, std::string_view day) {
    if ((year.size() != 2 && year.size() != 4) || day.size() > 2) return std::nullopt;
    const int number = value_of(year);
    return make_date(year.size() == 4 ? number : number + (number < 69 ? 2000 : 1900), month, value_of(day));
}

std::optional<Date> date_of(std::string_view year, std::string_view month, std::string_view day) {
    return month.size() > 2 ? std::nullopt : date_of(year, value_of(month), day);
}

/// Eight digits with no gaps. Only a likely year tells them from other numbers.
std::optional<Date> compact_date(std::string_view digits, size_t year, size_t month, size_t day) {
    const int century = value_of(digits.substr(year, 2));
    if (century < 19 || century > 21) return std::nullopt;
    return date_of(digits.substr(year, 4), digits.substr(month, 2), digits.substr(day, 2));
}

/// Spreadsheets agree on these from March 1900 on.
std::optional<Date> serial_date(std::string_view digits) {
    if (digits.size() > 5 || value_of(digits) < 61) return std::nullopt;
    return Date{from_civil({1899, 12, 30}).days + value_of(digits)};
}

/// `01.02.2026` and `01-Feb-26` are written only where the day comes first.
bool is_day_first_by_custom(std::string_view text) {
    const std::optional<DateParts> parts = split_date(text);
    return std::count(text.begin(), text.end(), '.') >= 2 || (parts && parts->month);
}

unsigned orders_of_pattern(std::string_view pattern) {
    if (pattern.empty()) return bit(DayFirst) | bit(MonthFirst) | bit(YearFirst);
    const std::string lower = folded(pattern);
    if (lower == "serial") return bit(Serial);
    std::string letters;
    for (const char c : lower)
        if ((c == 'd' || c == 'm' || c == 'y') && letters.find(c) == std::string::npos) letters += c;
    for (const unsigned order : {DayFirst, MonthFirst, YearFirst})
        if (letters == order_letters[order]) return bit(order);
    raise(Code::csv_bad_option, "dates", excerpt(pattern),
          R"("DD/MM/YYYY", "MM/DD/YYYY", "YYYY-MM-DD" or "serial")");
}

}  // namespace

/// What a cell means in each order.
struct DateFormat::Readings {
    std::array<std::optional<Date>, OrderCount> in;

    static Readings whatever_the_order(std::optional<Date> date) { return {{date, date, date, date}}; }

    unsigned valid() const {
        unsigned orders = 0;
        for (unsigned order = 0; order < OrderCount; ++order) orders |= in[order] ? bit(order) : 0;
        return orders;
    }
    /// The one day that it means in all of `orders` that are valid.
    std::optional<Date> agreed(unsigned orders) const {
        std::optional<Date> date;
        for (unsigned order = 0; order < OrderCount; ++order) {
            if ((orders & bit(order)) == 0 || !in[order]) continue;
            if (date && date != in[order]) return std::nullopt;
            date = in[order];
        }
        return date;
    }
};

DateFormat::DateFormat(std::string_view pattern)
    : open_(orders_of_pattern(pattern)), is_chosen_(!pattern.empty()) {}

DateFormat::Readings DateFormat::readings_of(std::string_view text) {
    const std::optional<DateParts> parts = split_date(without_time(text));
    if (!parts) return {};
    const auto& [a, b, c] = parts->numbers;
    if (const std::optional<int> month = parts->month) {
        if (parts->count != 2) return {};
        if (a.size() == 4) return Readings::whatever_the_order(date_of(a, *month, b));
        const std::optional<Date> day_first = date_of(b, *month, a);
        if (b.size() == 4 || !is_digit(text[0])) return Readings::whatever_the_order(day_first);
        return {{day_first, day_first, date_of(a, *month, b)}};
    }
    if (parts->count == 3) {
        if (a.size() == 4) return Readings::whatever_the_order(date_of(a, b, c));
        return {{date_of(c, b, a), date_of(c, a, b), date_of(a, b, c)}};
    }
    if (parts->count == 1 && a.size() == 8 && is_digit(text[0]))
        return {{compact_date(a, 4, 2, 0), compact_date(a, 4, 0, 2), compact_date(a, 0, 4, 6)}};
    // A second number is the fraction of a day.
    const bool is_number = is_digit(text.empty() ? ' ' : text[0]) &&
                           text.find_first_not_of("0123456789.,") == std::string_view::npos;
    if (is_number) return {{std::nullopt, std::nullopt, std::nullopt, serial_date(a)}};
    return {};
}

void DateFormat::observe(const Readings& readings, uint64_t line) {
    const unsigned left = open_ & readings.valid();
    if (left == 0 || left == open_) return;
    open_ = left;
    settling_line_ = line;
}

void DateFormat::look_ahead(RecordReader& records, size_t column, const Readings& doubtful) {
    records.mark();
    while (!doubtful.agreed(open_) && records.can_look_further() && records.next())
        observe(readings_of(records.cell(column).text), records.line());
    records.return_to_mark();
    records.next();
}

Date DateFormat::read_spelled(RecordReader& records, size_t column, std::string_view name) {
    const auto text = [&] { return records.cell(column).text; };
    const auto fault = [&](Code code, const auto&... details) {
        return Error(records.at_cell(column, describe(code, excerpt(name), excerpt(text()), details...)));
    };
    const Readings readings = readings_of(text());
    if (readings.valid() == 0) throw fault(Code::csv_bad_cell, "a date");
    if ((readings.valid() & open_) == 0) {
        const std::string_view settled = order_names[std::countr_zero(open_)];
        if (is_chosen_) throw fault(Code::csv_against_option, settled, "dates");
        if (readings.valid() == bit(Serial)) throw fault(Code::csv_serial_date);
        throw fault(Code::csv_mixed_formats, settled, settling_line_);
    }
    observe(readings, records.line());
    if (!readings.agreed(open_)) {
        look_ahead(records, column, readings);
        if (!readings.agreed(open_) && is_day_first_by_custom(without_time(text())))
            observe({{readings.in[DayFirst]}}, records.line());
    }
    if (const std::optional<Date> date = readings.agreed(open_)) return *date;

    std::string days;
    for (const unsigned order : {DayFirst, MonthFirst, YearFirst}) {
        const std::optional<Date> date = readings.agreed(open_ & bit(order));
        if (date && days.find(to_string(*date)) == std::string::npos)
            days += (days.empty() ? "" : " or ") + to_string(*date);
    }
    throw fault(Code::csv_ambiguous_date, days);
}

}  // namespace rk::csv
