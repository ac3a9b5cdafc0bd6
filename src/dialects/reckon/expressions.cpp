// Reckon's operands and types. The operators between them come from the tables in grammar.cpp.

#include "dialects/reckon/rules.h"

namespace rk::dialects::reckon_syntax {
namespace {

bool at_word(const Parser& parser) {
    return parser.at(TokenKind::Name) || parser.at(TokenKind::Keyword);
}

/// argument = [word ":"] expression
NodeId argument(Parser& parser) {
    const std::string_view after = parser.text_after();
    const bool may_be_label = at_word(parser) && !after.starts_with(',') && !after.starts_with(')');
    const std::string_view sign = may_be_label ? parser.peek().text : "";
    if (sign != ":" && sign != "=") return parser.expression();
    const Token label = parser.advance();
    if (parser.at("="))
        parser.complain("`:`").suggest(
            fmt::format("name an argument with a colon: `{}: ...`", excerpt(label.text)));
    parser.advance();
    return parser.add(NodeKind::NamedArgument, label.span, label, {parser.expression()});
}

/// list = "[" [row] "]"
/// matrix = "[" row ";" [row {";" row} [";"]] "]"
NodeId list_or_matrix(Parser& parser) {
    const Span start = parser.token().span;
    std::vector<NodeId> rows;
    std::vector<NodeId> elements;
    const auto end_row = [&] {
        rows.push_back(parser.add_list(NodeKind::List, parser.span_of(elements[0]), elements));
        elements.clear();
    };
    Brackets brackets(parser, "[", "]");
    brackets.allow_rows();
    while (true) {
        while (brackets.next_item()) elements.push_back(review_element(parser, parser.expression()));
        if (elements.empty() || !parser.at(";")) break;
        end_row();
        parser.advance();
    }
    if (!rows.empty() && !elements.empty()) end_row();
    if (!brackets.close()) return parser.invalid(start);
    return rows.empty() ? parser.add_list(NodeKind::List, start, elements)
                        : parser.add_list(NodeKind::Matrix, start, rows);
}

/// map = "{" [expression ":" expression {"," expression ":" expression} [","]] "}"
NodeId map(Parser& parser) {
    const Span start = parser.token().span;
    std::vector<NodeId> entries;
    Brackets braces(parser, "{", "}");
    while (braces.next_item()) {
        entries.push_back(parser.expression());
        parser.expect(":");
        entries.push_back(parser.expression());
    }
    return braces.close() ? parser.add_list(NodeKind::Map, start, entries) : parser.invalid(start);
}

/// lambda = ("||" | "|" parameter {"," parameter} "|") ["->" type] (block | expression)
NodeId lambda(Parser& parser) {
    const Span start = parser.token().span;
    std::vector<NodeId> children{NodeId::None, NodeId::None};
    bool is_whole = true;
    if (!parser.accept("||")) {
        Brackets bars(parser, "|", "|");
        while (bars.next_item()) children.push_back(parameter(parser));
        is_whole = bars.close();
    }
    if (parser.accept("->")) children[0] = type(parser);
    children[1] = parser.at("{") ? parser.block() : parser.expression();
    return is_whole ? parser.add_list(NodeKind::Lambda, start, children) : parser.invalid(start);
}

/// atom = "true" | "false" | "none" | list | matrix | map | primary
NodeId atom(Parser& parser) {
    if (parser.at("[")) return list_or_matrix(parser);
    if (parser.at("{")) return map(parser);
    if (parser.at("none")) return parser.add(NodeKind::None, parser.advance().span);
    if (!parser.at("true") && !parser.at("false")) return parser.primary();
    const Token word = parser.advance();
    return parser.add_literal(NodeKind::Bool, word.span, int64_t{word.text == "true"});
}

/// member = value "." word [arguments]
NodeId member(Parser& parser, NodeId value) {
    parser.advance();
    parser.note_open_end();
    const bool is_named = at_word(parser) && !(parser.token().starts_line && parser.at(TokenKind::Keyword));
    const Token name = is_named ? parser.advance() : parser.expect_name("the name of a field or a function");
    if (parser.is_stuck()) return parser.invalid(parser.span_of(value));
    if (parser.at("(") && !parser.token().starts_line) return parser.call(value, name, argument);
    return parser.add(NodeKind::Field, parser.span_of(value), name, {value});
}

/// index = value "[" expression {"," expression} "]"
NodeId index(Parser& parser, NodeId value) {
    std::vector<NodeId> children{value};
    Brackets brackets(parser, "[", "]");
    if (parser.at("]")) parser.fail("an index");
    while (!parser.is_stuck() && brackets.next_item()) children.push_back(parser.expression());
    const Span start = parser.span_of(value);
    return brackets.close() ? parser.add_list(NodeKind::Index, start, children) : parser.invalid(start);
}

}  // namespace

/// operand = if | lambda | atom {member | arguments | index | code | unit}
///
/// Of the suffixes, only a member may start a line.
NodeId operand(Parser& parser) {
    if (parser.at("if")) return if_expression(parser);
    if (parser.at("|") || parser.at("||")) return lambda(parser);
    NodeId node = atom(parser);
    while (true) {
        if (parser.at(".")) {
            node = member(parser, node);
        } else if (parser.token().starts_line) {
            return node;
        } else if (parser.at("(")) {
            node = parser.call(node, {}, argument);
        } else if (parser.at("[")) {
            node = index(parser, node);
        } else if (!parser.at(TokenKind::Name)) {
            return node;
        } else if (is_currency_code(parser.token().text)) {
            node = parser.add(NodeKind::Amount, parser.span_of(node), parser.advance(), {node});
        } else if (const std::string_view unit = unit_of(parser.token().text); !unit.empty()) {
            const Token name{.span = parser.advance().span, .text = unit};
            node = parser.add(NodeKind::Operator, parser.span_of(node), name, {node});
        } else {
            return node;
        }
    }
}

/// conversion = money "to" sum ["on" sum]
NodeId conversion(Parser& parser, NodeId money) {
    const Token to = parser.advance();
    const NodeId currency = parser.expression_from(Sum);
    if (parser.at_line_end() || !parser.accept("on"))
        return parser.add(NodeKind::Operator, parser.span_of(money), to, {money, currency});
    return parser.add(NodeKind::Operator, parser.span_of(money), to,
                      {money, currency, parser.expression_from(Sum)});
}

/// not-in = element "not" "in" collection
NodeId not_in(Parser& parser, NodeId element) {
    const Span start = parser.span_of(element);
    const Token negation = parser.advance();
    const Token in = parser.token();
    if (!parser.expect("in")) return parser.invalid(start);
    const NodeId test =
        parser.add(NodeKind::Operator, start, in, {element, parser.expression_from(Comparison + 1)});
    return parser.add(NodeKind::Operator, start, negation, {test});
}

/// type = (name | "[" type "]" | "{" type ":" type "}" | "(" type ")" | function-type) ["?"]
/// function-type = "fn" "(" [type {"," type}] ")" ["->" type]
NodeId type(Parser& parser) {
    const Parser::Link link(parser);
    const Span start = parser.token().span;
    NodeId node = NodeId::None;
    if (parser.at("[")) {
        Brackets brackets(parser, "[", "]");
        const NodeId element = type(parser);
        if (brackets.close()) node = parser.add(NodeKind::ListType, start, {element});
    } else if (parser.at("{")) {
        Brackets braces(parser, "{", "}");
        const NodeId key = type(parser);
        parser.expect(":");
        const NodeId value = type(parser);
        if (braces.close()) node = parser.add(NodeKind::MapType, start, {key, value});
    } else if (parser.at("(")) {
        Brackets parentheses(parser, "(", ")");
        const NodeId inner = type(parser);
        if (parentheses.close()) node = inner;
    } else if (parser.accept("fn")) {
        std::vector<NodeId> children{NodeId::None};
        Brackets parentheses(parser, "(", ")");
        while (parentheses.next_item()) children.push_back(type(parser));
        const bool is_whole = parentheses.close();
        if (parser.accept("->")) children[0] = type(parser);
        if (is_whole) node = parser.add_list(NodeKind::FunctionType, start, children);
    } else if (parser.at(TokenKind::Name) && !parser.at_line_end()) {
        node = parser.add(NodeKind::NamedType, start, parser.advance());
        if ((parser.at("<") || parser.at("[")) && !parser.token().starts_line) {
            parser.fail("the end of the type")
                .suggest("a list's type is `[int]`, a map's `{string: int}`, and an optional's `int?`");
            node = NodeId::None;
        }
    } else {
        parser.fail("a type");
    }
    if (node == NodeId::None) return parser.invalid(start);
    return parser.accept("?") ? parser.add(NodeKind::OptionalType, start, {node}) : node;
}

}  // namespace rk::dialects::reckon_syntax
