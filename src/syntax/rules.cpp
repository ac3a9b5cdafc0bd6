#include "syntax/rules.h"

namespace rk::syntax::rules {
namespace {

/// condition = "(" expression ")"
NodeId parenthesised_condition(Parser& parser) {
    const Span start = parser.token().span;
    Brackets parentheses(parser, "(", ")");
    const NodeId condition = parser.expression();
    return parentheses.close() ? condition : parser.invalid(start);
}

bool at_statement_end(const Parser& parser) {
    return parser.at(";") || parser.at("}") || parser.at_line_end();
}

}  // namespace

/// program = {definition | rule}
NodeId program(Parser& parser, Rule rule) {
    const Span start = parser.previous().span;
    Body body;
    while (parser.has_more()) parser.statement(body, rule);
    return parser.add_list(NodeKind::Program, start, body.statements, {}, body.is_damaged);
}

/// program = {function}
NodeId functions(Parser& parser) {
    return program(parser, [](Parser& p) {
        Diagnostic& error = p.fail("a function");
        if (p.token().text != "}") error.suggest("every statement belongs inside a function, such as `main`");
        return p.invalid(p.token().span);
    });
}

bool end_statement(Parser& parser) {
    const Lines lines = parser.grammar().lines;
    if (lines != Lines::Free) {
        const bool has_ended =
            parser.at_line_end() || (lines == Lines::EndIfWhole && at_statement_end(parser));
        if (!has_ended) parser.fail("the end of the line");
    } else if (!parser.accept(";")) {
        // A forgotten `;` at the end of a line loses nothing.
        const Token& next = parser.token();
        if (next.text == "}" || (next.starts_line && next.kind != TokenKind::Sign))
            parser.complain("`;`");
        else
            parser.fail("`;`");
    }
    return !parser.is_stuck();
}

NodeId ended(Parser& parser, NodeId node) {
    return end_statement(parser) ? node : parser.invalid(parser.span_of(node));
}

/// operand = primary | name arguments
NodeId name_or_call(Parser& parser) {
    const bool is_name = parser.at(TokenKind::Name);
    const NodeId node = parser.primary();
    return is_name && parser.at("(") && !parser.at_line_end() ? parser.call(node) : node;
}

NodeId full_expression(Parser& parser) {
    return parser.expression();
}

/// assignment = target ("=" | operator "=") value
NodeId assignment(Parser& parser, NodeId target, Rule value) {
    Token op = parser.advance();
    op.text.remove_suffix(1);
    const NodeKind kind = parser.kind_of(target);
    const bool is_place = kind == NodeKind::Name || kind == NodeKind::Field || kind == NodeKind::Index;
    if (!is_place && kind != NodeKind::Invalid)
        parser.report(parser.span_of(target), Code::not_assignable,
                      op.text.empty() ? "the left side must be a variable; to compare, write `==`"
                                      : "the left side must be a variable");
    const NodeId assigned = value(parser);
    if (!is_place) return parser.invalid(parser.span_of(target));
    return parser.add(NodeKind::Assign, parser.span_of(target), op, {target, assigned});
}

NodeId effect(Parser& parser, NodeId node) {
    const NodeKind kind = parser.kind_of(node);
    if (kind == NodeKind::Assign || kind == NodeKind::Call || kind == NodeKind::MethodCall ||
        kind == NodeKind::Invalid)
        return node;
    parser.report(parser.span_of(node), Code::not_a_statement,
                  parser.tree().name(node) == "==" ? "to assign, write `=`"
                                                   : "assign it to a variable, return it or print it");
    return parser.invalid(parser.span_of(node));
}

/// statement = (name "=" expression | call) end
NodeId assignment_or_call(Parser& parser) {
    NodeId node = parser.expression();
    if (parser.at("=") && !parser.at_line_end()) node = assignment(parser, node, full_expression);
    // A word of another language on its own, such as `break`, is told apart from a value that is not used.
    if (parser.kind_of(node) == NodeKind::Name && at_statement_end(parser)) parser.fail("`=` or `(`");
    return effect(parser, ended(parser, node));
}

/// if = "if" condition body ["else" (if | body)]
NodeId if_statement(Parser& parser, Rule body) {
    const Parser::Link link(parser);
    const Span start = parser.advance().span;
    const NodeId condition = parenthesised_condition(parser);
    const NodeId then = body(parser);
    NodeId otherwise = NodeId::None;
    if (parser.accept("else")) otherwise = parser.at("if") ? if_statement(parser, body) : body(parser);
    return parser.add(NodeKind::If, start, {condition, then, otherwise});
}

/// while = "while" condition body
NodeId while_statement(Parser& parser, Rule body) {
    const Span start = parser.advance().span;
    const NodeId condition = parenthesised_condition(parser);
    return parser.add(NodeKind::While, start, {condition, body(parser)});
}

/// return = "return" [expression] end
NodeId return_statement(Parser& parser) {
    const Span start = parser.advance().span;
    const NodeId value = at_statement_end(parser) ? NodeId::None : parser.expression();
    const NodeId node = parser.add(NodeKind::Return, start, {value});
    return end_statement(parser) ? node : parser.add(NodeKind::Return, start, {parser.invalid(start)});
}

/// jump = ("break" | "continue") end
NodeId jump_statement(Parser& parser) {
    const Token keyword = parser.advance();
    return ended(parser,
                 parser.add(keyword.text == "break" ? NodeKind::Break : NodeKind::Continue, keyword.span));
}

NodeId block(Parser& parser) {
    return parser.block();
}

/// statement = block | if | while | return | jump | assignment-or-call
NodeId c_statement(Parser& parser) {
    if (parser.at(TokenKind::Keyword)) {
        if (parser.at("if")) return if_statement(parser, block);
        if (parser.at("while")) return while_statement(parser, block);
        if (parser.at("return")) return return_statement(parser);
        if (parser.at("break") || parser.at("continue")) return jump_statement(parser);
    }
    return parser.at("{") ? parser.block() : assignment_or_call(parser);
}

bool at_type(Parser& parser) {
    if (!parser.at(TokenKind::Name)) return parser.at(parser.grammar().types);
    const std::string_view after = parser.text_after();
    return !after.empty() && is_ascii_letter(after[0]) && parser.peek().kind == TokenKind::Name &&
           parser.peek(2).text == "=";
}

/// type = one of Grammar::types
NodeId type(Parser& parser) {
    const Token first = parser.token();
    const Words types = parser.grammar().types;
    if (parser.at(types)) return parser.add(NodeKind::NamedType, first.span, parser.advance());

    std::string expected = "a type (";
    for (const std::string_view& name : types)
        expected += fmt::format("{}`{}`",
                                &name == &types.front()  ? ""
                                : &name == &types.back() ? " or "
                                                         : ", ",
                                name);
    parser.complain(expected + ")");
    // Whether the type is wrong or left out, the name that it declares is kept.
    const bool is_word = parser.at(TokenKind::Name) || parser.at(TokenKind::Keyword);
    if (is_word && parser.peek().kind == TokenKind::Name)
        parser.advance();
    else if (!parser.at(TokenKind::Name))
        parser.get_stuck();
    return parser.invalid(first.span);
}

/// variable = name ["=" expression] end
NodeId variable(Parser& parser, Span start, NodeId type, const Token& name) {
    if (name.kind != TokenKind::Name) return parser.invalid(start);
    const NodeId value = !parser.at_line_end() && parser.accept("=") ? parser.expression() : NodeId::None;
    const NodeId node = parser.add(NodeKind::Var, start, name, {type, value});
    return end_statement(parser) ? node
                                 : parser.add(NodeKind::Var, start, name, {type, parser.invalid(start)});
}

/// parameter = type name
NodeId typed_parameter(Parser& parser) {
    const Span start = parser.token().span;
    const NodeId declared = type(parser);
    const Token name = parser.expect_name("a parameter's name");
    return parser.add(NodeKind::Parameter, start, name, {declared, NodeId::None});
}

/// parameter = name
NodeId untyped_parameter(Parser& parser) {
    const Token name = parser.expect_name("a parameter's name");
    return parser.add(NodeKind::Parameter, parser.previous().span, name, {NodeId::None, NodeId::None});
}

/// function = name "(" [parameter {"," parameter}] ")" body
NodeId function(Parser& parser, Span start, NodeId result, Rule parameter, Rule body) {
    const Token name = parser.expect_name("the function's name");
    std::vector<NodeId> children{result, NodeId::None};
    Brackets parentheses(parser, "(", ")");
    while (parentheses.next_item())
        if (const NodeId node = parameter(parser); !parser.tree().name(node).empty())
            children.push_back(node);
    const bool is_whole = parentheses.close();
    children[1] = body(parser);
    if (name.kind != TokenKind::Name) return parser.invalid(start);
    return parser.add_list(NodeKind::Function, start, children, name, !is_whole);
}

const char* c_function_here(Parser& parser) {
    // At the top level, a word that is no type starts a function too, if only a faulty one.
    const bool is_type =
        parser.at(parser.grammar().types) || (parser.at(TokenKind::Name) && parser.is_at_top_level());
    const bool has_parameters = parser.peek(2).text == "(" && parser.peek().kind != TokenKind::Sign;
    const bool is_function =
        parser.at("void") ? has_parameters || parser.is_at_top_level() : is_type && has_parameters;
    return is_function ? "a function" : nullptr;
}

/// function = (type | "void") name parameters block
NodeId c_function(Parser& parser) {
    const Span start = parser.token().span;
    const NodeId result =
        parser.at("void") ? parser.add(NodeKind::NamedType, start, parser.advance()) : type(parser);
    return function(parser, start, result, typed_parameter, block);
}

}  // namespace rk::syntax::rules
