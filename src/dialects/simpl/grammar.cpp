#include "dialects/simpl/grammar.h"

#include "syntax/rules.h"

namespace rk::dialects {
namespace simpl_syntax {
namespace {

using namespace syntax;

enum Level { Or = 1, And, Comparison, Not, Sum, Product, Minus };

constexpr std::string_view keywords[] = {"func", "if", "else", "while", "return"};
constexpr std::string_view statement_words[] = {"func", "if", "while", "return"};
constexpr std::string_view long_signs[] = {":=", "==", "!=", "<=", ">=", "&&", "||"};
constexpr CommentStyle comments[] = {slash_comment};
constexpr Habit habits[] = {
    {"and", "write `&&`"},
    {"or", "write `||`"},
    {"++", "write `n = n + 1`"},
    {"+=", "write `n = n + ...`"},
    {"-=", "write `n = n - ...`"},
    {"*=", "write `n = n * ...`"},
    {"/=", "write `n = n / ...`"},
    {"for", "write `while (condition) { ... }`"},
    {"break", "end the loop by its condition, or with `return`"},
    {"continue", "put the rest of the loop's body in an `if`"},
    {"var", "declare a variable as in `n := 0;`"},
    {"let", "declare a variable as in `n := 0;`"},
    {"int", "declare a variable as in `n := 0;`"},
};

constexpr Prefix prefixes[] = {{"-", Minus}, {"!", Not}};
constexpr Infix infixes[] = {
    {"+", Sum},
    {"-", Sum},
    {"*", Product},
    {"/", Product},
    {"%", Product},
    {"x", Product},
    {"==", Comparison},
    {"!=", Comparison},
    {"<", Comparison},
    {"<=", Comparison},
    {">", Comparison},
    {">=", Comparison},
    {"&&", And, Grouping::Left, NodeKind::And},
    {"||", Or, Grouping::Left, NodeKind::Or},
};

/// operand = "[" expression "," expression ["," expression] "]" | primary | call
NodeId operand(Parser& parser) {
    if (!parser.at("[")) return rules::name_or_call(parser);
    const Span start = parser.token().span;
    std::vector<NodeId> elements;
    Brackets brackets(parser, "[", "]");
    while (brackets.next_item()) elements.push_back(parser.expression());
    if (!brackets.close()) return parser.invalid(start);
    if (elements.size() == 2 || elements.size() == 3)
        return parser.add_list(NodeKind::Operator, start, elements, {.span = start, .text = "[]"});
    parser.report(start.to(parser.previous().span), Code::vector_literal_size, elements.size());
    return parser.invalid(start);
}

/// statement = name ":=" expression ";" | block | if | while | return | assignment-or-call
NodeId statement(Parser& parser) {
    if (!parser.at(TokenKind::Name) || parser.peek().text != ":=") return rules::c_statement(parser);
    const Token name = parser.advance();
    parser.advance();
    const NodeId value = parser.expression();
    const NodeId node = parser.add(NodeKind::Var, name.span, name, {NodeId::None, value});
    if (rules::end_statement(parser)) return node;
    return parser.add(NodeKind::Var, name.span, name, {NodeId::None, parser.invalid(name.span)});
}

/// A function yields the value of the call that it ends with.
NodeId body(Parser& parser) {
    const NodeId block = parser.block();
    const Tree& tree = parser.tree();
    if (tree[block].child_count == 0) return block;
    const NodeId last = tree.children(block).back();
    if (tree[last].kind != NodeKind::Call || tree.name(tree.child(last, 0)) == "print") return block;

    std::vector<NodeId> statements(tree.children(block).begin(), tree.children(block).end());
    statements.back() = parser.wrap(NodeKind::Yield, last);
    return parser.add_list(NodeKind::Block, tree[block].span, statements, {}, tree[block].is_damaged);
}

/// function = "func" name "(" [name {"," name}] ")" block
NodeId function(Parser& parser) {
    return rules::function(parser, parser.advance().span, NodeId::None, rules::untyped_parameter, body);
}

constexpr Grammar grammar{
    .lexicon = {.language = "simpl",
                .keywords = keywords,
                .signs = "();,={}[]+-*/%<>!",
                .long_signs = long_signs,
                .comments = comments,
                .habits = habits,
                .numbers = {.largest_int = INT32_MAX}},
    .prefixes = prefixes,
    .infixes = infixes,
    .statement_words = statement_words,
    .strings = Strings::PrintArgument,
    .program = rules::functions,
    .statement = statement,
    .operand = operand,
    .definition_here = [](Parser& parser) { return parser.at("func") ? "a function" : nullptr; },
    .definition = function,
};

}  // namespace
}  // namespace simpl_syntax

const syntax::Grammar& simpl_grammar() {
    return simpl_syntax::grammar;
}

}  // namespace rk::dialects
