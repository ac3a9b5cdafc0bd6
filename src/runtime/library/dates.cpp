#include <algorithm>

#include "runtime/call.h"
#include "runtime/library.h"

namespace rk::runtime {
namespace {

void give_period_parts(Call& call) {
    const Period period = call[0].period();
    call.give.integer(period.months / 12);
    call.give.integer(period.months % 12);
    call.give.integer(period.days);
}

void give_today(Call& call) {
    const Date today{call.context.host.today()};
    if (today < first_date || today > last_date) raise(Code::date_out_of_range, "the clock's date");
    call.give.date(today);
}

constexpr ir::Builtin date_table[] = {
    {"date(year: int, month: int, day: int) -> date",
     "The date with these parts, or the one in ISO 8601 text.",
     "date(2026, 1, 31) == date(\"2026-01-31\") => true",
     [](Call& call) {
         call.give.date(checked_date(call[0].integer(), call[1].integer(), call[2].integer()));
     }},
    {"date(text: string) -> date", "", "", [](Call& call) { call.give.date(checked_date(call[0].text())); }},
    {"today() -> date", "The current date, in local time.", "today() > 2000-01-01 => true", give_today},

    {".year(d: date) -> int", "A date's year.", "(2026-01-31).year => 2026",
     [](Call& call) { call.give.integer(to_civil(call[0].date()).year); }},
    {".month(d: date) -> int", "A date's month, from 1 to 12.", "(2026-01-31).month => 1",
     [](Call& call) { call.give.integer(to_civil(call[0].date()).month); }},
    {".day(d: date) -> int", "A date's day of the month.", "(2026-01-31).day => 31",
     [](Call& call) { call.give.integer(to_civil(call[0].date()).day); }},
    {".weekday(d: date) -> int", "A date's day of the week: 1 for Monday, 7 for Sunday.",
     "(2026-01-31).weekday => 6", [](Call& call) { call.give.integer(weekday(call[0].date())); }},
    {"end_of_month(d: date) -> date", "The last day of a date's month.",
     "end_of_month(2028-02-10) => 2028-02-29",
     [](Call& call) { call.give.date(end_of_month(call[0].date())); }},

    {"between(a: date, b: date) -> period",
     "The most whole months that fit from `a` to `b`, then the days left.",
     "between(2025-01-15, 2026-03-18) => 1 year 2 months 3 days",
     [](Call& call) { call.give.period(between(call[0].date(), call[1].date())); }},
    {".days(p: period) -> int", "The length of a period that has no months.",
     "(2026-03-01 - 2026-01-01).days => 59",
     [](Call& call) { call.give.integer(length_in_days(call[0].period())); }},
    {".parts(p: period) -> Parts", "A period as its `.years`, `.months` and `.days`.",
     "(14 months + 3 days).parts.months => 2", give_period_parts},

    {"+(d: date, p: period) -> date", "", "",
     [](Call& call) { call.give.date(call[0].date() + call[1].period()); }},
    {"+(p: period, d: date) -> date", "", "",
     [](Call& call) { call.give.date(call[1].date() + call[0].period()); }},
    {"-(d: date, p: period) -> date", "", "",
     [](Call& call) { call.give.date(call[0].date() - call[1].period()); }},
    {"min(a: date, b: date) -> date", "", "",
     [](Call& call) { call.give.date(std::min(call[0].date(), call[1].date())); }},
    {"max(a: date, b: date) -> date", "", "",
     [](Call& call) { call.give.date(std::max(call[0].date(), call[1].date())); }},

    {"$period_is_shorter(a: period, b: period) -> bool", "", "",
     [](Call& call) { call.give.boolean(is_shorter(call[0].period(), call[1].period())); }},
};

}  // namespace

Builtins date_builtins() {
    return date_table;
}

}  // namespace rk::runtime
