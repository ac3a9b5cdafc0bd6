#include <algorithm>
#include <vector>

#include "runtime/call.h"
#include "runtime/library.h"
#include "values/calendar.h"
#include "values/day_count.h"

namespace rk::runtime {
namespace {

/// The last argument of a call: a calendar's name, or a list of holidays in any order.
class CalendarArgument {
public:
    explicit CalendarArgument(Call& call) : charge_(call.context.guard), calendar_(read(call)) {}
    operator const Calendar&() const { return calendar_; }

private:
    Calendar read(Call& call) {
        const View argument = call[call.site.parameters.size() - 1];
        if (argument.type->is(ir::Kind::String)) return Calendar(argument.text());
        const std::span days(reinterpret_cast<const int64_t*>(argument.object()->words()),
                             static_cast<size_t>(argument.length()));
        if (std::is_sorted(days.begin(), days.end())) return Calendar(days);
        charge_.add(days.size_bytes());
        sorted_.assign(days.begin(), days.end());
        std::sort(sorted_.begin(), sorted_.end());
        return Calendar(sorted_);
    }

    Charge charge_;
    std::vector<int64_t> sorted_;
    Calendar calendar_;
};

void give_is_business_day(Call& call) {
    const CalendarArgument argument(call);
    const Calendar& calendar = argument;
    call.give.boolean(calendar.is_business_day(call[0].date()));
}

void give_business_days_later(Call& call) {
    call.give.date(add_business_days(call[0].date(), call[1].integer(), CalendarArgument(call)));
}

void give_adjusted_date(Call& call) {
    const Adjustment adjustment = adjustment_named(call[1].text());
    call.give.date(adjust(call[0].date(), adjustment, CalendarArgument(call)));
}

constexpr ir::Builtin calendar_table[] = {
    {"is_business_day(d: date, calendar: string) -> bool",
     "Whether `d` is neither a weekend nor a holiday, in a named calendar or a list of holidays.",
     "is_business_day(2026-04-03, \"TARGET\") => false", give_is_business_day},
    {"is_business_day(d: date, calendar: [date]) -> bool", "", "", give_is_business_day},

    {"add_business_days(d: date, n: int, calendar: string) -> date",
     "The `n`th business day after `d`, or before it if `n` is negative.",
     "add_business_days(2026-12-23, 2, \"UK\") => 2026-12-29", give_business_days_later},
    {"add_business_days(d: date, n: int, calendar: [date]) -> date", "", "", give_business_days_later},

    {"adjust(d: date, convention: string, calendar: string) -> date",
     "Moves `d` to a business day if it is not one, by a convention such as `\"following\"`.",
     "adjust(2026-01-31, \"modified-following\", \"US\") => 2026-01-30", give_adjusted_date},
    {"adjust(d: date, convention: string, calendar: [date]) -> date", "", "", give_adjusted_date},

    {"year_frac(a: date, b: date, basis: string) -> decimal",
     "The years between two dates, by a day count such as `\"ACT/360\"`.",
     "year_frac(2026-01-15, 2026-10-15, \"30/360\") => 0.75",
     [](Call& call) {
         call.give.decimal(year_fraction(call[0].date(), call[1].date(), day_count_named(call[2].text())));
     }},
};

}  // namespace

Builtins calendar_builtins() {
    return calendar_table;
}

}  // namespace rk::runtime
