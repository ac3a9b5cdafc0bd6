#include "dialects/currency/grammar.h"

#include "syntax/rules.h"

namespace rk::dialects {
namespace currency_syntax {
namespace {

using namespace syntax;

enum Level { Or = 1, And, Comparison, Not, Sum, Product, Minus };

constexpr std::string_view types[] = {"num", "cur"};
constexpr std::string_view keywords[] = {"num", "cur", "void", "if", "else", "while", "return", "and", "or"};
constexpr std::string_view statement_words[] = {"num", "cur", "void", "if", "while", "return"};
constexpr std::string_view long_signs[] = {"==", "!=", "<=", ">="};
constexpr CommentStyle comments[] = {hash_comment};
constexpr Habit habits[] = {
    {"&&", "write `and`"},
    {"||", "write `or`"},
    {"++", "write `x = x + 1`"},
    {"+=", "write `x = x + ...`"},
    {"-=", "write `x = x - ...`"},
    {"*=", "write `x = x * ...`"},
    {"/=", "write `x = x / ...`"},
    {"for", "write `while (condition) { ... }`"},
    {"break", "end the loop by its condition, or with `return`"},
    {"continue", "put the rest of the loop's body in an `if`"},
};

constexpr Prefix prefixes[] = {{"-", Minus}, {"!", Not}};
constexpr Infix infixes[] = {
    {"+", Sum},
    {"-", Sum},
    {"*", Product},
    {"/", Product},
    {"==", Comparison, Grouping::Never},
    {"!=", Comparison, Grouping::Never},
    {"<", Comparison, Grouping::Never},
    {"<=", Comparison, Grouping::Never},
    {">", Comparison, Grouping::Never},
    {">=", Comparison, Grouping::Never},
    {"and", And, Grouping::Left, NodeKind::And},
    {"or", Or, Grouping::Left, NodeKind::Or},
};

/// The end-of-text character ends the program.
std::optional<TokenKind> scan(Lexer& lexer) {
    return lexer.peek() == '\x03' ? std::optional(TokenKind::End) : std::nullopt;
}

/// Whether this name is a currency's code, and not the start of a statement after a forgotten `;`.
bool at_code(const Parser& parser) {
    if (!parser.at(TokenKind::Name)) return false;
    const std::string_view after = parser.text_after();
    return !after.starts_with('(') && (!after.starts_with('=') || after.starts_with("=="));
}

/// operand = (primary | call) [code | "@" name]
NodeId operand(Parser& parser) {
    const NodeId value = rules::name_or_call(parser);
    const Span start = parser.span_of(value);
    if (at_code(parser)) return parser.add(NodeKind::Amount, start, parser.advance(), {value});
    if (!parser.at("@")) return value;
    const Token op = parser.advance();
    const Token name = parser.expect_name("the name of a `cur` variable");
    if (parser.is_stuck()) return parser.invalid(start);
    return parser.add(NodeKind::Operator, start, op, {value, parser.add(NodeKind::Name, name.span, name)});
}

/// statement = type name "=" expression ";" | block | if | while | return | assignment-or-call
NodeId statement(Parser& parser) {
    if (!rules::at_type(parser)) return rules::c_statement(parser);
    const Span start = parser.token().span;
    const NodeId type = rules::type(parser);
    const Token name = parser.expect_name();
    if (parser.at(";")) {
        parser.report(name.span, Code::missing_initial_value, excerpt(name.text),
                      excerpt(parser.text(start.to(name.span))));
        parser.get_stuck();
    }
    if (!parser.at("=")) parser.fail("`=`");
    return rules::variable(parser, start, type, name);
}

constexpr Grammar grammar{
    .lexicon = {.language = "the currency dialect",
                .keywords = keywords,
                .signs = "();,={}+-*/<>!@",
                .long_signs = long_signs,
                .comments = comments,
                .habits = habits,
                .names = {.any_script = true, .reserves_capitals = true},
                .numbers = {.whole = TokenKind::Decimal,
                            .fraction = TokenKind::Decimal,
                            .trailing_point = true,
                            .touching_names = true,
                            .fixed_point = true},
                .scan = scan},
    .prefixes = prefixes,
    .infixes = infixes,
    .types = types,
    .statement_words = statement_words,
    .strings = Strings::PrintArgument,
    .program = rules::functions,
    .statement = statement,
    .operand = operand,
    .definition_here = rules::c_function_here,
    .definition = rules::c_function,
};

}  // namespace
}  // namespace currency_syntax

const syntax::Grammar& currency_grammar() {
    return currency_syntax::grammar;
}

}  // namespace rk::dialects
