#include "dialects/cmm/grammar.h"

#include "syntax/rules.h"

namespace rk::dialects {
namespace cmm_syntax {
namespace {

using namespace syntax;

enum Level { Assignment = 1, Comparison, Logic, Sum, Product, Unary };

/// assignment = name ("=" | "+=" | "-=" | "*=" | "/=" | "%=") expression
NodeId assignment(Parser& parser, NodeId target) {
    return rules::assignment(parser, target, [](Parser& p) { return p.expression_from(Assignment); });
}

constexpr std::string_view types[] = {"int", "double"};
constexpr std::string_view keywords[] = {"int",   "double", "void",   "if",    "else",
                                         "while", "for",    "return", "break", "continue"};
constexpr std::string_view statement_words[] = {"int", "double", "void",  "if",      "while",
                                                "for", "return", "break", "continue"};
constexpr std::string_view long_signs[] = {"==", "!=", "<=", ">=", "&&", "||",
                                           "+=", "-=", "*=", "/=", "%=", "++"};
constexpr std::string_view compound_assignments[] = {"+=", "-=", "*=", "/=", "%="};
constexpr CommentStyle comments[] = {slash_comment, block_comment};
constexpr Habit habits[] = {
    {"and", "write `&&`"},
    {"or", "write `||`"},
    {"&", "write `&&`"},
    {"|", "write `||`"},
    {"**", "multiply in a loop"},
    {"[", "there are no arrays"},
    {"]", "there are no arrays"},
    {":", "write `if` and `else`"},
    {"?", "write `if` and `else`"},
    {"do", "write `while (condition) { ... }`"},
};

constexpr Prefix prefixes[] = {{"-", Unary}, {"!", Unary}};
constexpr Infix infixes[] = {
    {"+", Sum},
    {"-", Sum},
    {"*", Product},
    {"/", Product},
    {"%", Product},
    {"&&", Logic, Grouping::Left, NodeKind::And},
    {"||", Logic, Grouping::Left, NodeKind::Or},
    {"==", Comparison},
    {"!=", Comparison},
    {"<", Comparison},
    {"<=", Comparison},
    {">", Comparison},
    {">=", Comparison},
    {.spelling = "=", .level = Assignment, .rest = assignment},
    {.spelling = "+=", .level = Assignment, .rest = assignment},
    {.spelling = "-=", .level = Assignment, .rest = assignment},
    {.spelling = "*=", .level = Assignment, .rest = assignment},
    {.spelling = "/=", .level = Assignment, .rest = assignment},
    {.spelling = "%=", .level = Assignment, .rest = assignment},
};

/// operand = "(" type ")" unary | primary | call
NodeId operand(Parser& parser) {
    if (!parser.at("(") || !contains(types, parser.peek().text)) return rules::name_or_call(parser);
    const Span start = parser.advance().span;
    Token cast = parser.advance();
    cast.text = cast.text == "int" ? "(int)" : "(double)";
    parser.expect(")");
    cast.span = start.to(parser.previous().span);
    return parser.add(NodeKind::Operator, start, cast, {parser.expression_from(Unary)});
}

NodeId review(Parser& parser, NodeId expression) {
    rules::warn_of_mixed_logic(parser, expression,
                               "`&&` and `||` share one level, which binds tighter than comparisons");
    return expression;
}

/// Reads `++` or `--`, and gives its operator. `--` is two tokens, since `5--3` is 8.
Token step_sign(Parser& parser) {
    Token sign = parser.advance();
    if (sign.text == "-") sign.span = sign.span.to(parser.advance().span);
    sign.text = sign.text.substr(0, 1);
    return sign;
}

/// action = name ("++" | "--") | ("++" | "--") name | expression
NodeId action(Parser& parser) {
    const Span start = parser.token().span;
    const std::string_view after = parser.text_after();
    const bool is_prefix = parser.at("++") || (parser.at("-") && after.starts_with('-'));
    const bool is_postfix =
        parser.at(TokenKind::Name) && (after.starts_with("++") || after.starts_with("--"));
    if (!is_prefix && !is_postfix) return parser.expression();

    Token sign = is_prefix ? step_sign(parser) : Token{};
    const Token name = parser.expect_name("a variable");
    if (parser.is_stuck()) return parser.invalid(start);
    const NodeId target = parser.add(NodeKind::Name, name.span, name);
    if (is_postfix) sign = step_sign(parser);
    const NodeId one = parser.add_literal(NodeKind::Int, sign.span, int64_t{1});
    return parser.add(NodeKind::Assign, start, sign, {target, one});
}

/// initialiser = ("=" | operator "=") expression, where a variable starts at 0
NodeId initialiser(Parser& parser) {
    if (parser.accept("=")) return parser.expression();
    if (!parser.at(compound_assignments)) return NodeId::None;
    Token op = parser.advance();
    op.text.remove_suffix(1);
    const NodeId zero = parser.add_literal(NodeKind::Int, op.span, int64_t{0});
    return parser.add(NodeKind::Operator, op.span, op, {zero, parser.expression()});
}

/// declaration = type name [initialiser] {"," name [initialiser]} ";"
NodeId declaration(Parser& parser) {
    const Span start = parser.token().span;
    const NodeId type = rules::type(parser);
    std::vector<NodeId> variables;
    do {
        const Token name = parser.expect_name();
        if (name.kind != TokenKind::Name) break;
        const Span from = variables.empty() ? start : name.span;
        const NodeId value = initialiser(parser);
        variables.push_back(parser.add(NodeKind::Var, from, name, {type, value}));
        if (!parser.at(",") && !rules::end_statement(parser))
            variables.back() = parser.add(NodeKind::Var, from, name, {type, parser.invalid(name.span)});
    } while (parser.previous().text != ";" && parser.accept(","));
    if (variables.empty()) return parser.invalid(start);
    return variables.size() == 1 ? variables[0] : parser.add_list(NodeKind::Sequence, start, variables);
}

/// line = declaration | action ";"
NodeId line(Parser& parser) {
    if (rules::at_type(parser)) return declaration(parser);
    return rules::effect(parser, rules::ended(parser, action(parser)));
}

NodeId statement(Parser& parser);

/// body = block | statement
NodeId body(Parser& parser) {
    if (parser.at("{") || parser.is_stuck()) return parser.block();
    const Span start = parser.token().span;
    const Parser::Nesting nesting(parser);
    Body single;
    if (parser.at("}") || parser.at(TokenKind::End))
        parser.fail("a statement");
    else
        parser.statement(single, statement);
    return parser.add_list(NodeKind::Block, start, single.statements, {},
                           single.is_damaged || parser.is_stuck());
}

/// for = "for" "(" (line | ";") [expression] ";" [action] ")" body
NodeId for_statement(Parser& parser) {
    const Span start = parser.advance().span;
    Brackets head(parser, "(", ")");
    const NodeId first = parser.accept(";") ? NodeId::None : line(parser);
    NodeId condition = parser.at(";") ? NodeId::None : parser.expression();
    parser.expect(";");
    NodeId step = parser.at(")") ? NodeId::None : action(parser);
    if (step != NodeId::None && parser.at(")")) step = rules::effect(parser, step);
    if (!parser.at(")")) {
        parser.fail("`)`");
        condition = step = parser.invalid(start);
        while (parser.resume_at({";", ")"}) && parser.accept(";")) parser.get_stuck();
    }
    head.close();
    return parser.add(NodeKind::For, start, {first, condition, step, body(parser)});
}

/// statement = block | if | while | for | return | jump | line | ";"
NodeId statement(Parser& parser) {
    if (parser.at("if")) return rules::if_statement(parser, body);
    if (parser.at("while")) return rules::while_statement(parser, body);
    if (parser.at("for")) return for_statement(parser);
    if (parser.at(";")) return parser.add(NodeKind::Block, parser.advance().span);
    if (parser.at("{") || parser.at("return") || parser.at("break") || parser.at("continue"))
        return rules::c_statement(parser);
    return line(parser);
}

/// program = {function | declaration}
NodeId program(Parser& parser) {
    return rules::program(parser, [](Parser& p) {
        if (rules::at_type(p)) return declaration(p);
        Diagnostic& error = p.fail("a function or a declaration");
        if (!p.token().text.starts_with('}'))
            error.suggest("every statement belongs inside a function, such as `main`");
        return p.invalid(p.token().span);
    });
}

std::string advise(const Parser& parser) {
    const bool at_step =
        parser.at("++") ||
        parser.text(parser.statement_start().span.to(parser.previous().span)).ends_with("--");
    return at_step ? "`++` and `--` stand only as a statement or as the step of a `for`" : "";
}

constexpr Grammar grammar{
    .lexicon = {.language = "cmm",
                .keywords = keywords,
                .signs = "();,={}+-*/%<>!",
                .long_signs = long_signs,
                .comments = comments,
                .habits = habits,
                .names = {.leading_underscore = true},
                .numbers = {.fraction = TokenKind::Float, .leading_zeros = true, .leading_point = true}},
    .prefixes = prefixes,
    .infixes = infixes,
    .types = types,
    .statement_words = statement_words,
    .strings = Strings::InsidePrint,
    .program = program,
    .statement = statement,
    .operand = operand,
    .definition_here = rules::c_function_here,
    .definition = rules::c_function,
    .review = review,
    .advise = advise,
};

}  // namespace
}  // namespace cmm_syntax

const syntax::Grammar& cmm_grammar() {
    return cmm_syntax::grammar;
}

}  // namespace rk::dialects
