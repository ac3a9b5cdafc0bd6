// The one expression parser: precedence climbing over a dialect's tables, and the operands that all share.

#include <utility>

#include "syntax/parser.h"

namespace rk::syntax {

NodeId Parser::expression() {
    const NodeId node = expression_from(1);
    return grammar_.review && !stuck_ && tree_[node].child_count != 0 ? grammar_.review(*this, node) : node;
}

/// expression = (prefix expression | operand) {infix expression}
NodeId Parser::expression_from(int level) {
    const Link link(*this);
    if (stuck_) return invalid(token_.span);
    if (grammar_.lines == Lines::End && at_line_end()) {
        fail("an expression");
        return invalid(previous_.span);
    }

    const auto prefix = std::find_if(grammar_.prefixes.begin(), grammar_.prefixes.end(),
                                     [&](const Prefix& candidate) { return at(candidate.spelling); });
    NodeId left = prefix != grammar_.prefixes.end() ? prefixed(*prefix, level) : grammar_.operand(*this);

    const Infix* last = nullptr;
    for (const Infix* infix = infix_here(); infix && infix->level >= level; infix = infix_here()) {
        const bool is_chained = last && last->level == infix->level && infix->grouping == Grouping::Never;
        if (is_chained && kind_of(left) != NodeKind::Invalid)
            report(token_.span, Code::chained_operators, last->spelling, infix->spelling,
                   infix->kind == NodeKind::Range
                       ? ""
                       : fmt::format("compare twice: `a {} b {} b {} c`", last->spelling,
                                     contains(grammar_.lexicon.keywords, "and") ? "and" : "&&",
                                     infix->spelling));
        left = infix->rest ? infix->rest(*this, left) : binary(*infix, left);
        if (is_chained) left = invalid(span_of(left));
        last = infix;
    }
    return left;
}

const Infix* Parser::infix_here() const {
    if (stuck_ || at_line_end()) return nullptr;
    for (const Infix& infix : grammar_.infixes) {
        if (!spells(token_.text, infix.spelling)) continue;
        // An operator that is also a name may be a variable being set, after a forgotten separator.
        const bool is_set = token_.kind == TokenKind::Name &&
                            (text_after().starts_with('=') || text_after().starts_with(':'));
        return is_set ? nullptr : &infix;
    }
    return nullptr;
}

/// A minus directly on an int is a part of the literal, or the most negative int could not be written.
NodeId Parser::prefixed(const Prefix& prefix, int level) {
    const Token op = advance();
    const Span literal = op.text == "-" && at(TokenKind::Int) ? token_.span : Span{};
    const int64_t value = literal ? std::get<int64_t>(lexer_.value()) : 0;
    negated_ = literal;
    const NodeId operand = expression_from(std::max(prefix.level, level));
    if (literal && kind_of(operand) == NodeKind::Int)
        return add_literal(NodeKind::Int, op.span, value < 0 ? value : -value);
    if (value >= 0) return add(NodeKind::Operator, op.span, op, {operand});
    lexer_.report_int_range(literal);
    return invalid(op.span);
}

NodeId Parser::binary(const Infix& infix, NodeId left) {
    Token op = advance();
    const NodeId right = expression_from(infix.level + (infix.grouping == Grouping::Right ? 0 : 1));
    if (infix.kind != NodeKind::Operator && infix.kind != NodeKind::Range) op.text = {};
    return add(infix.kind, span_of(left), op, {left, right});
}

/// primary = number | date | period | string | name | "(" expression ")"
NodeId Parser::primary() {
    const Span start = token_.span;
    const auto literal = [&](NodeKind kind) {
        const Literal value = lexer_.value();
        advance();
        return add_literal(kind, start, value);
    };
    switch (stuck_ ? TokenKind::End : token_.kind) {
        case TokenKind::Name: return add(NodeKind::Name, start, advance());
        case TokenKind::Int: return int_literal();
        case TokenKind::Float: return literal(NodeKind::Float);
        case TokenKind::Decimal: return literal(NodeKind::Decimal);
        case TokenKind::Date: return literal(NodeKind::Date);
        case TokenKind::Period: return literal(NodeKind::Period);
        case TokenKind::String:
            if (grammar_.strings == Strings::Anywhere ||
                (grammar_.strings == Strings::InsidePrint && in_print_))
                return string_literal();
            report(start, Code::misplaced_string,
                   grammar_.strings == Strings::InsidePrint ? "inside" : "as a whole argument of",
                   grammar_.printer);
            [[fallthrough]];
        case TokenKind::Invalid: advance(); return invalid(start);
        default: break;
    }
    if (!at("(")) {
        if (grammar_.lines == Lines::EndIfWhole) note_open_end();
        fail(token_.span == statement_start_.span ? "a statement" : "an expression");
        return invalid(start);
    }
    Brackets parentheses(*this, "(", ")");
    const NodeId inner = expression();
    return parentheses.close() ? add(NodeKind::Group, start, {inner}) : invalid(start);
}

NodeId Parser::int_literal() {
    const int64_t value = std::get<int64_t>(lexer_.value());
    const Span span = token_.span;
    const bool fits = value >= 0 || span == negated_;
    if (!fits) lexer_.report_int_range(span);
    advance();
    return fits ? add_literal(NodeKind::Int, span, value) : invalid(span);
}

NodeId Parser::string_literal() {
    const Span span = token_.span;
    const std::vector<StringPart> parts = lexer_.parts_of(token_);
    const auto text = [&](const StringPart& part, Span where) {
        return add_node({.kind = NodeKind::String, .name = tree_.intern(part.text), .span = where}, {});
    };
    if (parts.size() == 1 && !parts[0].expression) {
        advance();
        return text(parts[0], span);
    }
    std::vector<NodeId> children;
    children.reserve(parts.size());
    for (const StringPart& part : parts)
        children.push_back(part.expression ? hole(part) : text(part, part.span));
    advance();
    return add_list(NodeKind::Interpolation, span, children);
}

/// Reads a hole's expression with a lexer of its own, so that an error stays inside the hole.
NodeId Parser::hole(const StringPart& part) {
    const Nesting nesting(*this);
    const Lexer outer_lexer = std::exchange(lexer_, lexer_.within(part.expression));
    const Token string = token_;
    const Brackets* outer_brackets = std::exchange(brackets_, nullptr);
    const bool outer_lines_matter = std::exchange(lines_matter_, false);
    const bool was_in_hole = std::exchange(in_hole_, true);

    token_.span = {part.span.begin, part.expression.begin};
    advance();
    NodeId value = NodeId::None;
    if (at(TokenKind::End))
        report(
            part.span, Code::malformed_hole, "holds no expression",
            "put the value between the braces, as in `{total}`, or write `{{}}` for the braces themselves");
    else
        value = expression();
    if (!at(TokenKind::End)) fail("`}`");
    if (stuck_ || value == NodeId::None)
        value = add_node({.kind = NodeKind::Invalid, .span = part.expression}, {});

    stuck_ = gave_up_;
    in_hole_ = was_in_hole;
    lines_matter_ = outer_lines_matter;
    brackets_ = outer_brackets;
    token_ = string;
    lexer_ = outer_lexer;
    const Span format = part.text.empty() ? Span{} : Span{part.expression.end + 1, part.span.end - 1};
    return add_node(
        {.kind = NodeKind::Hole, .name = tree_.intern(part.text), .span = part.span, .name_span = format},
        std::span(&value, 1));
}

/// call = head "(" [argument {"," argument}] ")"
NodeId Parser::call(NodeId head, const Token& method, Rule argument) {
    const bool is_method = !method.text.empty();
    const bool is_print =
        !is_method && kind_of(head) == NodeKind::Name && tree_.name(head) == grammar_.printer;
    const bool was_in_print = std::exchange(in_print_, is_print);
    std::vector<NodeId> children;
    children.reserve(4);
    children.push_back(head);
    Brackets parentheses(*this, "(", ")");
    while (parentheses.next_item()) {
        const bool is_text = is_print && grammar_.strings == Strings::PrintArgument && at(TokenKind::String);
        children.push_back(is_text ? string_literal() : argument ? argument(*this) : expression());
        if (is_text && infix_here())
            fail("`,` or `)`")
                .suggest("a string cannot be an operand; print each piece as an argument of its own");
    }
    in_print_ = was_in_print;
    if (!parentheses.close()) return invalid(span_of(head));
    return add_list(is_method ? NodeKind::MethodCall : NodeKind::Call, span_of(head), children, method);
}

}  // namespace rk::syntax
