#include "dialects/matrix/grammar.h"

#include "syntax/rules.h"

namespace rk::dialects {
namespace matrix_syntax {
namespace {

using namespace syntax;

enum Level { Or = 1, And, Comparison, Not, Sum, Product, Minus };

constexpr std::string_view keywords[] = {"var",   "function", "if",    "else",
                                         "while", "return",   "break", "continue"};
constexpr std::string_view statement_words[] = {"var",    "function", "if",      "while",
                                                "return", "break",    "continue"};
constexpr std::string_view long_signs[] = {"==", "!=", "<=", ">=", "&&", "||"};
constexpr CommentStyle comments[] = {{"#", "#"}};
constexpr std::string_view reserved_brackets =
    "square brackets are reserved; make a matrix with `generate` or `generate2D`, and use `getValue` and "
    "`setValue`";
constexpr Habit habits[] = {
    {"[", reserved_brackets},
    {"]", reserved_brackets},
    {"and", "write `&&`"},
    {"or", "write `||`"},
    {"++", "write `x = x + 1`"},
    {"+=", "write `x = x + ...`"},
    {"-=", "write `x = x - ...`"},
    {"*=", "write `x = x * ...`"},
    {"/=", "write `x = x / ...`"},
    {"for", "write `while (condition) { ... }`"},
    {"let", "declare a variable with `var`"},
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
    {"&&", And, Grouping::Left, NodeKind::And},
    {"||", Or, Grouping::Left, NodeKind::Or},
};

/// operand = (primary | call) {"." name arguments}
NodeId operand(Parser& parser) {
    NodeId node = rules::name_or_call(parser);
    while (parser.accept(".")) node = parser.call(node, parser.expect_name("a method's name"));
    return node;
}

/// statement = "var" name ["=" expression] ";" | block | if | while | return | jump | assignment-or-call
NodeId statement(Parser& parser) {
    if (!parser.at("var")) return rules::c_statement(parser);
    const Span start = parser.advance().span;
    return rules::variable(parser, start, NodeId::None, parser.expect_name());
}

/// function = "function" name "(" [name {"," name}] ")" block
NodeId function(Parser& parser) {
    return rules::function(parser, parser.advance().span, NodeId::None, rules::untyped_parameter,
                           rules::block);
}

constexpr Grammar grammar{
    .lexicon = {.language = "the matrix dialect",
                .keywords = keywords,
                .signs = "();,={}+-*/<>!.",
                .long_signs = long_signs,
                .comments = comments,
                .habits = habits,
                .numbers = {.whole = TokenKind::Float,
                            .fraction = TokenKind::Float,
                            .leading_zeros = true,
                            .trailing_point = true}},
    .prefixes = prefixes,
    .infixes = infixes,
    .statement_words = statement_words,
    .strings = Strings::PrintArgument,
    .printer = "printf",
    .program = rules::functions,
    .statement = statement,
    .operand = operand,
    .definition_here = [](Parser& parser) { return parser.at("function") ? "a function" : nullptr; },
    .definition = function,
};

}  // namespace
}  // namespace matrix_syntax

const syntax::Grammar& matrix_grammar() {
    return matrix_syntax::grammar;
}

}  // namespace rk::dialects
