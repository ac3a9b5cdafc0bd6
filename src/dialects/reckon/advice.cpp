// Hints for the mistakes that people make on the way from spreadsheets, Python and C.

#include <algorithm>

#include "dialects/reckon/tables.h"

namespace rk::dialects {
namespace {
namespace script {

struct Habit {
    std::string_view names;  ///< each between spaces
    std::string_view hint;
};

constexpr Habit function_habits[] = {
    {" range ", "a range is written `0..n`, or `1..=n` with its end"},
    {" str to_string toString ", "`string(x)` or \"{x}\" makes text of a value"},
    {" format ", "a format goes inside the string: \"{x:>12,.2}\""},
    {" append add push_back ", "`list.push(x)` adds an element"},
    {" extend ", "`a += b` adds the elements of one list to another"},
    {" length size count ", "`len(x)` gives the length"},
    {" println printf puts echo ", "`print(...)` writes a line"},
    {" pow power ", "a power is written `x ^ n`"},
    {" mod ", "a remainder is written `a % b`"},
    {" log ", "the logarithms are `ln` and `log10`"},
    {" sort ", "`sorted(list)` gives a sorted copy"},
    {" reverse ", "`reversed(list)` gives a reversed copy"},
    {" strip ", "`trim(text)` removes the spaces at both ends"},
    {" contains includes has has_key ", "write `x in collection`"},
    {" items entries ", "loop over the keys, `for key in m`, and look up `m[key]`"},
    {" enumerate zip ", "loop over the indices: `for i in 0..len(list)`"},
    {" reduce fold each for_each forEach ", "write a `for` loop"},
    {" avg average mean ", "write `sum(list) / len(list)`"},
    {" now ", "`today()` gives the date"},
    {" timedelta relativedelta days weeks months years ",
     "a period is a count and a unit: `30 days`, `n months`"},
    {" Decimal ", "a number such as `0.1` is already an exact decimal"},
    {" convert exchange ", "convert money with `amount to EUR`, or `amount to EUR on day`"},
    {" open readlines read_file ", "`read_csv`, `read_lines` and `write_csv` read and write files"},
    {" networkdays business_days ",
     "count them: `len((from..=to).filter(|day| is_business_day(day, calendar)))`"},
    {" first head take ", "write `list[0]`, or `slice(list, 0, count)`"},
    {" strftime format_date ", "put a date together from its parts: \"{d.day:02}.{d.month:02}.{d.year}\""},
};

constexpr Habit type_habits[] = {
    {" str String text ", "the type of text is `string`"},
    {" double f64 real ", "write `float`, or `decimal` for exact numbers"},
    {" long i64 i32 integer ", "the type of whole numbers is `int`"},
    {" number num ", "the number types are `int`, `decimal` and `float`"},
    {" boolean ", "write `bool`"},
    {" list List array ", "a list type is written `[int]`"},
    {" dict map Map ", "a map type is written `{string: int}`"},
    {" void None ", "leave the result type out"},
};

std::string find_habit(std::span<const Habit> habits, std::string_view name) {
    const std::string word = fmt::format(" {} ", name);
    for (const Habit& habit : habits)
        if (habit.names.find(word) != std::string_view::npos) return std::string(habit.hint);
    return {};
}

bool is_number(const Type* type) {
    return type->is(Kind::Int) || type->is(Kind::Decimal) || type->is(Kind::Float);
}

bool is_made_of_floats(const Type* type) {
    return type->is(Kind::Float) || type->is(Kind::Vector) || type->is(Kind::Matrix);
}

/// The source of a value, in parentheses if it is a sum.
std::string as_factor(std::string_view source) {
    const bool is_sum = source.find_first_of("+-", 1) != std::string_view::npos;
    return is_sum ? fmt::format("({})", source) : std::string(source);
}

std::string advise_on_condition(std::string_view source, const Type* type) {
    if (is_number(type)) return fmt::format("compare it: `{} != 0`", source);
    if (type->is(Kind::Optional))
        return fmt::format("write `{} != none`, or `if let value = {}`", source, source);
    if (type->is(Kind::List) || type->is(Kind::Map) || type->is(Kind::String))
        return fmt::format("write `len({}) > 0`", source);
    return {};
}

/// For an operator on `a` and `b`, in either order.
std::string advise_on_pair(Emitter& emit, std::string_view name, const Value& a, const Value& b) {
    const std::string_view source = emit.source_of(b);
    const bool scales = name == "*" || name == "/";
    if (b.is(Kind::Optional)) return advise_on_reckon_mismatch(emit, b, b.type->element);
    if (is_made_of_floats(a.type) && b.is(Kind::Decimal) && !b.is_literal)
        return advise_on_reckon_mismatch(emit, b, emit.types.floating);
    if (a.is(Kind::Money) && b.is(Kind::Float))
        return fmt::format("money never mixes with `float`: write `decimal({})`", source);
    if (a.is(Kind::Money) && b.is(Kind::Decimal) && (name == "+" || name == "-") &&
        (!b.is_literal || source.ends_with('%')))
        return fmt::format(
            "if `{0}` is a rate, write `{1} * (1 {2} {0})`; if it is an amount, it needs a currency", source,
            as_factor(emit.source_of(a)), name);
    if (a.is(Kind::Money) && (name == "//" || name == "%"))
        return fmt::format("`{}` does not take money: use its `.amount`, or share it out with `split`", name);
    if (a.is(Kind::Period) && b.is(Kind::Period)) return "`.days` gives a period's days as a number";
    if (is_number(a.type) && b.is(Kind::Money) && (name == "/" || name == "^"))
        return fmt::format(
            "a code belongs to the number just before it: write `(a {} b) EUR`, or use `.amount`", name);
    if (a.is(Kind::Money) && is_number(b.type) && name == "^") return "use the money's `.amount`";
    if (a.is(Kind::Money) && is_number(b.type) && !scales) return advise_on_reckon_mismatch(emit, b, a.type);
    if ((a.is(Kind::Date) || a.is(Kind::Period)) && b.is(Kind::Int) && !scales)
        return advise_on_reckon_mismatch(emit, b, emit.types.period);
    if (a.is(Kind::Period) && is_number(b.type))
        return "a period only multiplies by an `int`; `.days` gives its days as a number";
    if (a.is(Kind::Date) && b.is(Kind::String)) return advise_on_reckon_mismatch(emit, b, a.type);
    if (a.is(Kind::String) && name == "+" && !b.is(Kind::List))
        return advise_on_reckon_mismatch(emit, b, a.type);
    if (a.is(Kind::String) && name == "*") return "`repeat(text, count)` repeats text";
    if (a.is(Kind::List) && name == "*")
        return "`fill(count, value)` makes a list of copies, and `map` changes each element";
    if (a.is(Kind::List) && name == "+" && !b.is(Kind::List)) return "`push` adds one element to a list";
    if (a.is(Kind::Vector) && b.is(Kind::Vector) && name == "*") return "write `dot(a, b)` or `cross(a, b)`";
    return {};
}

}  // namespace script
}  // namespace

std::string advise_on_reckon_name(Code problem, std::string_view name) {
    switch (problem) {
        case Code::unknown_function: return script::find_habit(script::function_habits, name);
        case Code::unknown_type: return script::find_habit(script::type_habits, name);
        case Code::unknown_currency:
            return fmt::format("`currency {}(2)` declares it, with the places of its minor unit", name);
        case Code::cannot_infer:
            if (name == "read_csv")
                return "name the struct that a row is: `let rows: [Row] = read_csv(...)` or `for row: Row in "
                       "read_csv(...)`";
            return "state the type, as in `var totals: [EUR] = []`";
        default: return name == "math" ? "`sqrt`, `pi` and the like need no prefix" : "";
    }
}

std::string advise_on_reckon_field(const Type* owner, std::string_view name) {
    if (!owner->is(Kind::Period) || (name != "years" && name != "months")) return {};
    return fmt::format("`b - a` has only days; `between(a, b).parts.{}` counts by the calendar", name);
}

std::string advise_on_reckon_mismatch(Emitter& emit, const Value& found, const Type* wanted) {
    const std::string_view source = emit.source_of(found);
    const std::string operand =
        source.find(' ') == std::string_view::npos ? std::string(source) : fmt::format("({})", source);
    const Type* type = found.type;
    if (wanted->is(Kind::Bool)) return script::advise_on_condition(source, type);
    if (type->is(Kind::Optional) && !wanted->is(Kind::Optional))
        return fmt::format("it may be `none`: write `({} ?? fallback)`, or use `if let`", source);
    if (type->is(Kind::None))
        return fmt::format("only an optional type, `{}?`, can hold `none`", wanted->name);
    if (wanted->is(Kind::Optional)) return advise_on_reckon_mismatch(emit, found, wanted->element);
    if (wanted->is(Kind::String))
        return fmt::format("write `string({0})`, or put it inside the text: \"{{{0}}}\"", source);
    if (wanted->is(Kind::Money) && type->is(Kind::Money))
        return fmt::format("nothing converts by itself: write `{} to {}`", source, wanted->name);
    if (wanted->currency && script::is_number(type))
        return fmt::format(
            "give it a currency: `{} {}`{}", operand, wanted->name,
            found.is_literal
                ? ""
                : fmt::format(", or make it money from the start, as in `var total = 0 {}`", wanted->name));
    if (wanted->is(Kind::Money) && script::is_number(type))
        return "use the money's `.amount`, or give the number a currency: `money(amount, currency)`";
    if (wanted->is(Kind::Period) && type->is(Kind::Int))
        return fmt::format("give it a unit: `{} days`", operand);
    if (wanted->is(Kind::Date) && type->is(Kind::String))
        return "a date is written without quotes, 2026-01-31; `date(text)` reads one";
    if (type->is(Kind::Callable) && wanted->is(Kind::Callable))
        return "state the types of the lambdas' parameters";
    if (wanted->is(Kind::List) && type->is(Kind::List) && script::is_number(wanted->element) &&
        script::is_number(type->element))
        return fmt::format("write `{}.map({})`", operand, wanted->element->name);
    if (wanted->is(Kind::List) && type->is(Kind::List) && wanted->element->is(Kind::Float) &&
        type->element->is(Kind::Money))
        return "money never mixes with `float`: if another argument is a float, write `decimal(...)` around "
               "it";
    if (wanted->is(Kind::Currency) && script::is_number(type))
        return "`rate` looks up an exchange rate; a spreadsheet's RATE is `interest_rate`";
    if (!script::is_number(wanted)) return {};
    if (type->is(Kind::List) && source.find("..") != std::string_view::npos)
        return "`slice(list, from, to)` gives a part of a list";
    if (type->is(Kind::Money)) return fmt::format("`{}.amount` is its number", operand);
    if (type->is(Kind::Period)) return fmt::format("`{}.days` is its number of days", operand);
    if (wanted->is(Kind::Int) && type->is(Kind::Decimal))
        return fmt::format("`int({})` drops the fraction; `//` divides two ints to an int", source);
    if (wanted->is(Kind::Float) && type->is(Kind::Decimal))
        return fmt::format("write `float({})`, or make it a float from the start, as in `let x: float = 0.5`",
                           source);
    const bool is_a_word =
        source.starts_with('"') && source.find_first_of("{0123456789") == std::string_view::npos;
    return script::is_number(type) || (type->is(Kind::String) && !is_a_word)
               ? fmt::format("write `{}({})`", wanted->name, source)
               : "";
}

std::string advise_on_reckon_operands(Emitter& emit, std::string_view name, std::span<const Value> operands) {
    if (operands.empty()) return {};
    const Value& a = operands.front();
    const Value& b = operands.back();
    if (a.is(Kind::Optional)) return advise_on_reckon_mismatch(emit, a, a.type->element);
    if (name == "get" && operands.size() == 3) return "write `get(map, key) ?? fallback`";
    if (name == "sorted" || name == "sorted_by")
        return "`sorted_by` takes a key, and `reversed` turns the order round";
    if (name == "for")
        return a.is(Kind::Int)      ? fmt::format("write `0..{}`", emit.source_of(a))
               : a.is(Kind::String) ? "`chars(text)` lists its characters"
                                    : "";
    if (name == "[]")
        return a.is(Kind::String)   ? "use `slice(text, from, to)` or `chars(text)`"
               : a.is(Kind::Vector) ? "a vector has `.x`, `.y` and `.z`"
                                    : "";
    if (name == "$amount")
        return a.is(Kind::Money) ? advise_on_reckon_mismatch(emit, a, money_type_of(emit, b))
                                 : advise_on_reckon_mismatch(emit, a, emit.types.decimal);
    if (name == "$to") return a.is(Kind::Money) ? "" : "only money converts: `100 USD to EUR`";
    if (name[0] == '$' && a.is(Kind::Decimal))
        return "a period counts whole units: write `18 months`, not `1.5 years`; `//` divides ints to an int";
    if (name[0] == '$') return advise_on_reckon_mismatch(emit, a, emit.types.integer);
    if (operands.size() == 1 && a.is(Kind::Money) && (name == "int" || name == "decimal" || name == "float"))
        return advise_on_reckon_mismatch(emit, a, emit.types.decimal);
    if (operands.size() > 2 && (name == "min" || name == "max"))
        return fmt::format("put them in a list: `{}([a, b, c])`", name);
    if (operands.size() != 2 || (std::isalpha(name[0]) != 0 && name != "min" && name != "max")) return {};

    if (a.is(Kind::Money) && b.is(Kind::Money))
        return name == "*"        ? "multiply money by a number, such as `.amount`"
               : a.type != b.type ? advise_on_reckon_mismatch(emit, b, a.type)
                                  : "";
    const std::string advice = script::advise_on_pair(emit, name, a, b);
    return advice.empty() ? script::advise_on_pair(emit, name, b, a) : advice;
}

}  // namespace rk::dialects
