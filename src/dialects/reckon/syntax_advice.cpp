// Hints for a token that was not expected: mostly for what people bring from other languages.

#include "dialects/reckon/rules.h"

namespace rk::dialects::reckon_syntax {
namespace {

bool is_number(const Token& token) {
    return token.kind == TokenKind::Int || token.kind == TokenKind::Decimal || token.kind == TokenKind::Float;
}

/// For a sign that was not expected.
std::string_view advise_on_sign(const Parser& parser) {
    const Token& before = parser.previous();
    const std::string_view first = parser.statement_start().text;
    const std::string_view bracket = parser.enclosing_bracket();
    if (before.text == "%")
        return "`%` means percent only straight after a digit; divide anything else by 100";
    if (parser.at("=")) return "to compare, write `==`; an assignment is a statement of its own";
    if (parser.at("+=") || parser.at("-=") || parser.at("*=") || parser.at("/=") || parser.at("%="))
        return "an assignment is a statement of its own; in a lambda, put it in a block";
    if (parser.at("?")) return "write `if condition { a } else { b }`";
    if (parser.at("|")) return "write `or`";
    if (parser.at("//") || (parser.at("/") && before.text == "//"))
        return "a comment starts with `#`; `//` divides";
    if (parser.at("->")) return "a lambda is written `|x| x * 2`";
    if (parser.at(":") && bracket == "[")
        return "a part of a list is `slice(list, from, to)`; a map is written `{key: value}`";
    if (parser.at(",") && first == "for")
        return "a loop has one variable; write `for key in map` and `map[key]`, or `for i in 0..len(list)`";
    if (parser.at(",") && is_number(before) && before.span.end == parser.token().span.begin &&
        is_number(parser.peek()))
        return "group digits with `_`, and write decimals with a point: `1_234.50`";
    if (parser.at(",") && bracket != "{")
        return "there are no tuples; use a struct, which also sorts field by field, or a statement for each "
               "value";
    if (parser.at("{") && before.kind == TokenKind::Name && is_capital(before.text[0]))
        return "a struct is built as a call: `Point(x: 1, y: 2)`";
    if (parser.token().span == parser.statement_start().span && !parser.at("}") && !parser.at(")") &&
        !parser.at("]"))
        return "to continue a line, put the operator at the end of the line above";
    if (parser.at("+") && before.kind == TokenKind::Sign) return "a positive number needs no sign";
    return "";
}

}  // namespace

std::string advise(const Parser& parser) {
    const Token& before = parser.previous();
    const Token& found = parser.token();
    if (found.starts_line && found.span != parser.statement_start().span) return "";
    if (found.kind == TokenKind::Sign) return std::string(advise_on_sign(parser));
    if (parser.at("if")) return "the condition comes first: `if condition { a } else { b }`";
    if (parser.at("else")) return "`else` comes straight after the `}` of an `if`";
    if (parser.at("for")) return "there are no comprehensions; write `list.filter(|x| ...).map(|x| ...)`";
    if (parser.at("fn") || before.text == "lambda") return "a lambda is written `|x| x * 2`";
    if (parser.at("on")) return "`on` follows a conversion: `amount to EUR on day`";
    if (found.span == parser.statement_start().span) return "";
    if (before.text == "print") return "a call needs parentheses: `print(...)`";
    if (before.text == "from" && before.span == parser.statement_start().span)
        return "write `import \"tax.rk\"`; the built-in functions need no import";
    if (before.kind == TokenKind::Decimal && before.text.ends_with('%'))
        return "`%` straight after a digit means percent; multiply with `*`, or for the remainder put a "
               "space before it";
    if (is_number(before) && found.kind == TokenKind::Name && found.text.size() < 3)
        return "to multiply, write `*`";
    if (is_number(before) && found.kind == TokenKind::Name)
        return found.text.size() == 3 ? "a currency's code is in capitals; to multiply, write `*`"
                                      : "the units are days, weeks, months and years; to multiply, write `*`";
    if (is_number(before) && is_number(found))
        return "separate values with `,`, and group digits with `_`: `1_234.50`";
    if (is_currency_code(before.text) && is_number(found) && parser.enclosing_bracket() == "[")
        return "separate values with `,`, and put each code after its amount: `[5 EUR, 7 EUR]`";
    if (is_currency_code(before.text) && is_number(found))
        return fmt::format("the code follows the amount: `{} {}`", excerpt(found.text), excerpt(before.text));
    return "";
}

}  // namespace rk::dialects::reckon_syntax
