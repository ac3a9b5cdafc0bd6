#include "dialects/date/grammar.h"

#include <charconv>

#include "base/utf8.h"
#include "syntax/rules.h"

namespace rk::dialects {
namespace date_syntax {
namespace {

using namespace syntax;

enum Level { Logic = 1, Comparison, Not, Sum, Product, Minus };

constexpr std::string_view types[] = {"int", "float", "string", "bool", "date", "timeDiff"};
constexpr std::string_view keywords[] = {"int",  "float", "string", "bool", "date", "timeDiff", "fun",  "if",
                                         "else", "while", "return", "and",  "or",   "True",     "False"};
constexpr std::string_view statement_words[] = {"int",      "float", "string", "bool",  "date",
                                                "timeDiff", "fun",   "if",     "while", "return"};
constexpr std::string_view long_signs[] = {"==", "!=", "<=", ">="};
constexpr CommentStyle comments[] = {hash_comment, slash_comment};
constexpr Habit habits[] = {
    {"&&", "write `and`"},
    {"||", "write `or`"},
    {"++", "write `n = n + 1`"},
    {"+=", "write `n = n + ...`"},
    {"-=", "write `n = n - ...`"},
    {"*=", "write `n = n * ...`"},
    {"/=", "write `n = n / ...`"},
    {";", "a statement ends with its line"},
    {"{", "a block starts with `:` and is indented"},
    {"}", "a block ends where its indent does"},
    {"[", "a date is written `[2026:01:31]`"},
    {"def", "a function starts with `fun` and its result type"},
    {"elif", "write `else if`"},
    {"for", "write `while condition:`"},
    {"break", "end the loop by its condition, or with `return`"},
    {"continue", "put the rest of the loop's body in an `if`"},
};

constexpr Prefix prefixes[] = {{"-", Minus}, {"!", Not}};
constexpr Infix infixes[] = {
    {"+", Sum},
    {"-", Sum},
    {"*", Product},
    {"/", Product},
    {"==", Comparison},
    {"!=", Comparison},
    {"<", Comparison},
    {"<=", Comparison},
    {">", Comparison},
    {">=", Comparison},
    {"and", Logic, Grouping::Left, NodeKind::And},
    {"or", Logic, Grouping::Left, NodeKind::Or},
};

/// Reads digits and then `mark` off the front of `text`, with any spaces around them. Returns the digits.
std::string_view take_field(std::string_view& text, char mark) {
    const size_t first = std::min(text.find_first_not_of(' '), text.size());
    const size_t last = std::min(text.find_first_not_of("0123456789", first), text.size());
    const size_t end = text.find_first_not_of(' ', last);
    if (end == std::string_view::npos || text[end] != mark) return {};
    const std::string_view digits = text.substr(first, last - first);
    text.remove_prefix(end + 1);
    return digits;
}

std::optional<int> value_of(std::string_view digits) {
    int value = 0;
    const bool fits = std::from_chars(digits.data(), digits.data() + digits.size(), value).ec == std::errc();
    return fits ? std::optional(value) : std::nullopt;
}

/// Takes a literal up to its closing bracket, or as far as it looks like one, and gives what is inside.
std::string_view take_literal(Lexer& lexer, char close) {
    lexer.skip(1);
    while (is_word_character(lexer.peek()) ||
           std::string_view(" :-./").find(lexer.peek()) != std::string_view::npos)
        lexer.skip(1);
    if (lexer.peek() == close) lexer.skip(1);
    return lexer.taken().substr(1);
}

/// date = "[" 4 digits ":" 2 digits ":" 2 digits "]", or the same in parentheses
TokenKind date_literal(Lexer& lexer, char close) {
    std::string_view text = take_literal(lexer, close);
    const std::string_view year = take_field(text, ':');
    const std::string_view month = take_field(text, ':');
    const std::string_view day = take_field(text, close);
    if (year.size() != 4 || month.size() != 2 || day.size() != 2)
        return lexer.reject(Code::malformed_date_literal, excerpt(lexer.taken()),
                            "write the year, the month and the day as in `[2026:01:31]`");
    return lexer.date(value_of(year).value(), value_of(month).value(), value_of(day).value());
}

/// timeDiff = "{" int "y" int "m" int "d" "}"
TokenKind period_literal(Lexer& lexer) {
    std::string_view text = take_literal(lexer, '}');
    const std::string_view fields[] = {take_field(text, 'y'), take_field(text, 'm'), take_field(text, 'd')};
    if (fields[0].empty() || fields[1].empty() || fields[2].empty() || utf8::trim(text) != "}")
        return lexer.reject(Code::malformed_period_literal, excerpt(lexer.taken()));
    const std::optional<int> years = value_of(fields[0]);
    const std::optional<int> months = value_of(fields[1]);
    const std::optional<int> days = value_of(fields[2]);
    if (!years || !months || !days)
        return lexer.reject(Code::literal_out_of_range, excerpt(lexer.taken()),
                            fmt::format("each part of a timeDiff is at most {}", INT32_MAX));
    lexer.set_value(Period{int64_t{*years} * 12 + *months, *days});
    return TokenKind::Period;
}

std::optional<TokenKind> scan(Lexer& lexer) {
    const char open = lexer.peek();
    if (open != '[' && open != '(' && open != '{') return std::nullopt;
    size_t ahead = 1;
    while (lexer.peek(ahead) == ' ') ++ahead;
    if (open == '{' && lexer.peek(ahead) == '-') ++ahead;
    if (!is_digit(lexer.peek(ahead))) return std::nullopt;
    if (open == '{') return period_literal(lexer);
    if (open == '[') return date_literal(lexer, ']');
    while (is_digit(lexer.peek(ahead))) ++ahead;
    if (lexer.peek(ahead) != ':' || !is_digit(lexer.peek(ahead + 1))) return std::nullopt;
    return date_literal(lexer, ')');
}

/// operand = "True" | "False" | primary | call
NodeId operand(Parser& parser) {
    if (!parser.at("True") && !parser.at("False")) return rules::name_or_call(parser);
    const Token word = parser.advance();
    return parser.add_literal(NodeKind::Bool, word.span, int64_t{word.text == "True"});
}

NodeId review(Parser& parser, NodeId expression) {
    rules::warn_of_mixed_logic(parser, expression, "`and` and `or` share one level, and group from the left");
    return expression;
}

/// The blanks before a token's line, each as a tab or a space.
std::string indent_of(const Parser& parser, const Token& token) {
    std::string indent;
    for (std::string_view line = parser.line_before(token.span);
         !line.empty() && indent.size() < token.indent; line.remove_prefix(utf8::decode(line).length))
        indent += line[0] == '\t' ? '\t' : ' ';
    return indent;
}

NodeId statement(Parser& parser);

/// lines = {rule}, each on a line with `indent`, up to a line of the block around them, which has `outer`
Body lines(Parser& parser, Rule rule, const std::string& indent, const std::string* outer) {
    Body body;
    std::string last = indent;
    while (parser.has_more()) {
        const Token first = parser.token();
        const std::string here = indent_of(parser, first);
        if (outer && outer->starts_with(here)) break;
        const bool is_deeper = here.size() > indent.size() && here.starts_with(indent);
        const bool follows_error =
            parser.previous().text == ":" ||
            (!body.statements.empty() && parser.kind_of(body.statements.back()) == NodeKind::Invalid);
        if (is_deeper && follows_error) {
            // The body of a statement whose head was lost is read only for its errors.
            const Parser::Nesting nesting(parser);
            lines(parser, statement, here, &indent);
            continue;
        }
        if (here != indent && here != last)
            parser.report(first.span, is_deeper ? Code::unexpected_indent : Code::inconsistent_indent);
        last = here;
        parser.statement(body, rule);
    }
    return body;
}

/// body = ":" (statement | indented lines)
NodeId body(Parser& parser) {
    const Token head = parser.statement_start();
    bool is_damaged = false;
    if (parser.at_line_end() && !parser.is_stuck()) {
        parser.complain("`:`");
    } else if (!parser.expect(":")) {
        is_damaged = true;
        if (!parser.resume_at({":"}) || !parser.accept(":")) parser.resume_at_next_line();
    }

    const Parser::Nesting nesting(parser);
    const Span start = parser.token().span;
    Body inner;
    if (parser.has_more() && !parser.at_line_end()) {
        parser.statement(inner, statement);
    } else if (const std::string outer = indent_of(parser, head), indent = indent_of(parser, parser.token());
               parser.has_more() && !outer.starts_with(indent)) {
        if (!indent.starts_with(outer)) parser.report(start, Code::inconsistent_indent);
        inner = lines(parser, statement, indent, &outer);
    } else {
        parser.note_open_end();
        if (parser.previous().text == ":" && !is_damaged)
            parser
                .report(parser.has_more() ? start : parser.previous().span, Code::missing_indent,
                        parser.found())
                .label(parser.has_more() ? parser.previous().span : Span{}, "this opens a block");
        inner.is_damaged = true;
    }
    return parser.add_list(NodeKind::Block, start, inner.statements, {}, inner.is_damaged);
}

/// condition = expression, before a ":"
NodeId condition(Parser& parser) {
    const NodeId node = parser.expression();
    return parser.at(":") || (parser.at_line_end() && !parser.is_stuck())
               ? node
               : parser.invalid(parser.span_of(node));
}

/// if = "if" condition body ["else" (if | body)]
NodeId if_statement(Parser& parser) {
    const Parser::Link link(parser);
    const Span start = parser.advance().span;
    const NodeId test = condition(parser);
    const NodeId then = body(parser);
    NodeId otherwise = NodeId::None;
    if (parser.at("else") &&
        indent_of(parser, parser.token()) == indent_of(parser, parser.statement_start())) {
        parser.advance();
        otherwise = parser.at("if") && !parser.at_line_end() ? if_statement(parser) : body(parser);
    }
    return parser.add(NodeKind::If, start, {test, then, otherwise});
}

/// declaration = type name ["=" expression]
NodeId declaration(Parser& parser) {
    const Span start = parser.token().span;
    const NodeId type = rules::type(parser);
    return rules::variable(parser, start, type, parser.expect_name());
}

/// statement = declaration | if | "while" condition body | return | assignment-or-call
NodeId statement(Parser& parser) {
    if (rules::at_type(parser)) return declaration(parser);
    if (parser.at("if")) return if_statement(parser);
    if (parser.at("return")) return rules::return_statement(parser);
    if (!parser.at("while")) return rules::assignment_or_call(parser);
    const Span start = parser.advance().span;
    const NodeId test = condition(parser);
    return parser.add(NodeKind::While, start, {test, body(parser)});
}

/// function = "fun" type name "(" [type name {"," type name}] ")" body
NodeId function(Parser& parser) {
    const Span start = parser.advance().span;
    return rules::function(parser, start, rules::type(parser), rules::typed_parameter, body);
}

/// global = declaration
NodeId global(Parser& parser) {
    if (rules::at_type(parser)) return declaration(parser);
    parser.fail("a function or a declaration")
        .suggest("every statement belongs inside a function, such as `main`");
    return parser.invalid(parser.token().span);
}

/// program = {function | global}, at the left margin
NodeId program(Parser& parser) {
    const Span start = parser.previous().span;
    const Body all = lines(parser, global, "", nullptr);
    return parser.add_list(NodeKind::Program, start, all.statements, {}, all.is_damaged);
}

std::string advise(const Parser& parser) {
    if (parser.at("else"))
        return "`else` comes straight after the block of its `if`, with the same indent as the `if`";
    return parser.at("=") && parser.statement_start().kind == TokenKind::Keyword ? "to compare, write `==`"
                                                                                 : "";
}

constexpr Grammar grammar{
    .lexicon = {.language = "the date dialect",
                .keywords = keywords,
                .signs = "():,=+-*/<>!",
                .long_signs = long_signs,
                .comments = comments,
                .habits = habits,
                .names = {.leading_underscore = true},
                .numbers = {.fraction = TokenKind::Float},
                .curly_quotes = true,
                .scan = scan},
    .prefixes = prefixes,
    .infixes = infixes,
    .types = types,
    .statement_words = statement_words,
    .lines = Lines::End,
    .program = program,
    .statement = statement,
    .operand = operand,
    .definition_here = [](Parser& parser) { return parser.at("fun") ? "a function" : nullptr; },
    .definition = function,
    .review = review,
    .advise = advise,
};

}  // namespace
}  // namespace date_syntax

const syntax::Grammar& date_grammar() {
    return date_syntax::grammar;
}

}  // namespace rk::dialects
