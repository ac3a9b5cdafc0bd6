// Reckon's statements and definitions.

#include "dialects/reckon/rules.h"

namespace rk::dialects::reckon_syntax {
namespace {

constexpr std::string_view assignment_signs[] = {"=", "+=", "-=", "*=", "/=", "%="};
constexpr std::string_view foreign_else_ifs[] = {"elif", "elsif", "elseif"};
constexpr std::string_view foreign_functions[] = {"def", "function", "func", "fun"};

/// Whether this word is followed on its line by a name that cannot continue an expression.
bool precedes_name(const Parser& parser) {
    const std::string_view after = parser.text_after();
    if (after.empty() || (static_cast<unsigned char>(after[0]) < 0x80 && !is_word_character(after[0])))
        return false;
    const Token next = parser.peek();
    return next.kind == TokenKind::Name && !next.starts_line && next.text != "to";
}

/// annotation = [":" type]
NodeId annotation(Parser& parser) {
    return parser.accept(":") ? type(parser) : NodeId::None;
}

/// head = expression, before a block
NodeId head(Parser& parser) {
    const NodeId node = parser.expression();
    return parser.at("{") || parser.at(":") ? node : parser.invalid(parser.span_of(node));
}

/// Reads from the name on, in `let name: type = value` and in what other languages write for it.
NodeId binding(Parser& parser, NodeKind kind, Span start) {
    const Token name = parser.expect_name();
    if (name.kind != TokenKind::Name) return parser.invalid(start);
    const NodeId declared = annotation(parser);
    if (!parser.is_stuck() && (parser.at_line_end() || parser.at(";") || parser.at("}"))) {
        parser.report(name.span, Code::missing_initial_value, excerpt(name.text),
                      excerpt(parser.text(start.to(parser.previous().span))));
        parser.get_stuck();
    }
    parser.expect("=");
    const NodeId value = rules::ended(parser, parser.expression());
    return parser.add(kind, start, name, {declared, value});
}

/// declaration = ("let" | "var") name [":" type] "=" expression
NodeId declaration(Parser& parser) {
    const Token keyword = parser.advance();
    const bool says_mut = parser.at("mut") && precedes_name(parser);
    if (says_mut) parser.report_habit(parser.advance());
    return binding(parser, keyword.text == "var" || says_mut ? NodeKind::Var : NodeKind::Let, keyword.span);
}

/// `const x = 1`, `int x = 1`, `x := 1` and `x: int = 1` are reported, but declare their names. Else None.
NodeId foreign_declaration(Parser& parser) {
    const Token first = parser.token();
    if (parser.text_after().starts_with(":=")) {
        parser.advance();
        parser.report_habit(parser.advance());
        const NodeId value = rules::ended(parser, parser.expression());
        return parser.add(NodeKind::Var, first.span, first, {NodeId::None, value});
    }
    if (parser.text_after().starts_with(':') && parser.peek(3).text == "=") {
        parser.complain("`let` or `var`")
            .suggest("a declaration starts with `let`, or with `var` if the value changes");
        return binding(parser, NodeKind::Var, first.span);
    }
    if (!precedes_name(parser) || (parser.peek(2).text != "=" && parser.peek(2).text != ":"))
        return NodeId::None;
    const std::string name = excerpt(parser.peek().text);
    parser.complain("`let` or `var`")
        .suggest(fmt::format(
            "write `let {0} = ...`, or `var {0} = ...` if it changes; a type follows the name: `{0}: int`",
            name));
    parser.advance();
    return binding(parser, NodeKind::Var, first.span);
}

/// for = "for" name [":" type] "in" expression block
NodeId for_statement(Parser& parser) {
    const Span start = parser.advance().span;
    if (parser.at("(")) {
        parser.fail("a name").suggest("a loop is written `for i in 0..n { ... }` or `for x in list { ... }`");
    }
    const Token name = parser.expect_name();
    const NodeId declared = annotation(parser);
    const bool is_named = parser.expect("in");
    if (!is_named && parser.resume_at({"in"})) parser.advance();
    const NodeId sequence = head(parser);
    const NodeId body = block(parser);
    return is_named ? parser.add(NodeKind::ForIn, start, name, {declared, sequence, body})
                    : parser.invalid(start);
}

/// while = "while" expression block
NodeId while_statement(Parser& parser) {
    const Span start = parser.advance().span;
    const NodeId condition = head(parser);
    return parser.add(NodeKind::While, start, {condition, block(parser)});
}

/// simple = expression [assignment-sign expression]
NodeId simple_statement(Parser& parser) {
    const Token first = parser.token();
    if (parser.at(TokenKind::Name)) {
        if (const NodeId node = foreign_declaration(parser); node != NodeId::None) return node;
        if (parser.text_after().starts_with("--") &&
            (parser.peek(3).starts_line || parser.peek(3).text == "}" || parser.peek(3).text == ";")) {
            parser.advance();
            const Span signs = parser.advance().span;
            parser.report(signs.to(parser.advance().span), Code::foreign_syntax, "--", "Reckon",
                          "write `-= 1`");
            return parser.invalid(first.span);
        }
    }
    NodeId node = review_statement(parser, parser.expression());
    const NodeKind kind = parser.kind_of(node);
    if (kind == NodeKind::If || kind == NodeKind::IfLet) return node;
    if (!parser.at_line_end() && parser.at(assignment_signs))
        node = rules::assignment(parser, node, rules::full_expression);
    return rules::ended(parser, node);
}

/// function = "fn" name "(" [parameter {"," parameter} [","]] ")" ["->" type] (block | "=" expression)
NodeId function(Parser& parser) {
    if (!parser.at("fn")) parser.report_habit(parser.token());
    const Span start = parser.advance().span;
    const Token name = parser.expect_name("the function's name");
    std::vector<NodeId> children{NodeId::None, NodeId::None};
    Brackets parentheses(parser, "(", ")");
    while (parentheses.next_item())
        if (const NodeId node = parameter(parser); !parser.tree().name(node).empty())
            children.push_back(node);
    const bool is_whole = parentheses.close();
    if (parser.accept("->")) children[0] = type(parser);
    if (!parser.at("{") && !parser.at("=") && !(parser.at(":") && parser.peek().starts_line)) {
        parser.note_open_end();
        parser.fail("`{` or `=`")
            .suggest("the result's type follows `->`, and the body is `{ ... }` or `= expression`");
        children[0] = parser.invalid(name.span ? name.span : start);
        parser.resume_at({"{", "="});
    }
    children[1] = parser.accept("=") ? rules::ended(parser, parser.expression()) : block(parser);
    if (name.kind != TokenKind::Name) return parser.invalid(start);
    return parser.add_list(NodeKind::Function, start, children, name, !is_whole);
}

/// field = word ":" type ["=" expression]
NodeId field(Parser& parser) {
    if (!parser.at(TokenKind::Name) &&
        !(parser.at(TokenKind::Keyword) && parser.text_after().starts_with(':'))) {
        parser.fail("a field's name");
        return NodeId::None;
    }
    const Token name = parser.advance();
    parser.expect(":");
    const NodeId declared = type(parser);
    const NodeId initial = parser.accept("=") ? parser.expression() : NodeId::None;
    return parser.add(NodeKind::Parameter, name.span, name, {declared, initial});
}

/// struct = "struct" name "{" {field ("," | line-break)} "}"
NodeId struct_definition(Parser& parser) {
    const Span start = parser.advance().span;
    const Token name = parser.expect_name("the struct's name");
    if (!parser.at("{")) parser.note_open_end();
    std::vector<NodeId> fields;
    Brackets braces(parser, "{", "}");
    braces.separate_by_lines();
    while (braces.next_item())
        if (const NodeId node = field(parser); node != NodeId::None) fields.push_back(node);
    const bool is_whole = braces.close();
    if (name.kind != TokenKind::Name) return parser.invalid(start);
    return parser.add_list(NodeKind::Struct, start, fields, name, !is_whole);
}

/// import = "import" string
NodeId import_definition(Parser& parser) {
    const Span start = parser.advance().span;
    if (!parser.at(TokenKind::String) || parser.at_line_end())
        parser.fail("a file's name in quotes")
            .suggest("write `import \"tax.rk\"`; the built-in functions need no import");
    const NodeId path = parser.primary();
    if (parser.kind_of(path) == NodeKind::Interpolation)
        parser.report(parser.span_of(path), Code::malformed_hole, "cannot stand in an import",
                      "the path is fixed text");
    if (!rules::end_statement(parser) || parser.kind_of(path) != NodeKind::String)
        return parser.invalid(start);
    return parser.add(NodeKind::Import, start,
                      {.span = parser.span_of(path), .text = parser.tree().name(path)});
}

/// currency = "currency" code "(" int ")"
NodeId currency_definition(Parser& parser) {
    const Span start = parser.advance().span;
    const Token code = parser.advance();
    if (!is_currency_code(code.text))
        parser.report(code.span, Code::malformed_currency_code, excerpt(code.text));
    if (!parser.at("(")) parser.fail("`(`").suggest("give the places of its minor unit: `currency BTC(8)`");
    Brackets parentheses(parser, "(", ")");
    if (!parser.at(TokenKind::Int)) parser.fail("the number of places of its minor unit");
    const NodeId places = parser.primary();
    const bool is_whole =
        parentheses.close() && parser.kind_of(places) == NodeKind::Int && is_currency_code(code.text);
    return rules::ended(
        parser, is_whole ? parser.add(NodeKind::Currency, start, code, {places}) : parser.invalid(start));
}

}  // namespace

/// parameter = name [":" type] ["=" expression]
NodeId parameter(Parser& parser) {
    const Span start = parser.token().span;
    NodeId declared = NodeId::None;
    if (parser.at(TokenKind::Name) && precedes_name(parser)) {
        const Token first = parser.advance();
        parser.complain("`:`").suggest(fmt::format("a type follows the name: `{}: {}`",
                                                   excerpt(parser.token().text), excerpt(first.text)));
        declared = parser.invalid(start);
    }
    const Token name = parser.expect_name("a parameter's name");
    if (declared == NodeId::None) declared = annotation(parser);
    const NodeId fallback =
        parser.enclosing_bracket() != "|" && parser.accept("=") ? parser.expression() : NodeId::None;
    return parser.add(NodeKind::Parameter, start, name, {declared, fallback});
}

/// A block in braces. One in Python's manner is reported, and read by its indentation.
NodeId block(Parser& parser) {
    if (!parser.at(":") && !parser.at("{")) {
        parser.note_open_end();
        parser.fail("`{`");
        parser.resume_at({"{", ":"});
    } else if (parser.at(":")) {
        parser.complain("`{`").suggest("a block stands in braces, without a colon: `{ ... }`");
    }
    if (!parser.accept(":") || parser.at("{")) return parser.block();

    const Span start = parser.previous().span;
    const uint32_t indent = parser.statement_start().indent;
    const Parser::Nesting nesting(parser);
    Body body;
    while (parser.has_more() && !parser.at("}") &&
           (!parser.token().starts_line || parser.token().indent > indent))
        parser.statement(body, statement);
    return parser.add_list(NodeKind::Block, start, body.statements, {}, true);
}

/// if = "if" (expression | "let" name "=" expression) block ["else" (if | block)]
NodeId if_expression(Parser& parser) {
    const Parser::Link link(parser);
    const Span start = parser.advance().span;
    const bool unwraps = parser.accept("let");
    const Token name = unwraps ? parser.expect_name() : Token{};
    if (unwraps) parser.expect("=");
    const NodeId condition = head(parser);
    const NodeId then = block(parser);

    NodeId otherwise = NodeId::None;
    if (parser.accept("else")) {
        otherwise = parser.at("if") ? if_expression(parser) : block(parser);
    } else if (parser.at(foreign_else_ifs) && !contains(assignment_signs, parser.peek().text)) {
        parser.report_habit(parser.token());
        otherwise = if_expression(parser);
    }
    if (name.kind == TokenKind::Invalid) return parser.invalid(start);
    return parser.add(unwraps ? NodeKind::IfLet : NodeKind::If, start, name, {condition, then, otherwise});
}

/// statement = declaration | for | while | return | jump | simple, ended by a line break or ";"
NodeId statement(Parser& parser) {
    if (parser.at(TokenKind::Keyword)) {
        if (parser.at("let") || parser.at("var")) return declaration(parser);
        if (parser.at("for")) return for_statement(parser);
        if (parser.at("while")) return while_statement(parser);
        if (parser.at("return")) return rules::return_statement(parser);
        if (parser.at("break") || parser.at("continue")) return rules::jump_statement(parser);
    }
    return parser.accept(";") ? NodeId::None : simple_statement(parser);
}

const char* definition_here(Parser& parser) {
    if (parser.at(TokenKind::Keyword))
        return parser.at("fn")       ? "a function"
               : parser.at("struct") ? "a struct"
               : parser.at("import") ? "an import"
                                     : nullptr;
    if (parser.at("currency") && precedes_name(parser)) return "a currency";
    return parser.at(foreign_functions) && precedes_name(parser) && parser.peek(2).text == "(" ? "a function"
                                                                                               : nullptr;
}

/// definition = function | struct | import | currency
NodeId definition(Parser& parser) {
    if (parser.at("struct")) return struct_definition(parser);
    if (parser.at("import")) return import_definition(parser);
    return parser.at("currency") ? currency_definition(parser) : function(parser);
}

/// program = {definition | statement}
NodeId program(Parser& parser) {
    return rules::program(parser, statement);
}

}  // namespace rk::dialects::reckon_syntax
