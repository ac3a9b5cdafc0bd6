// Expressions that parse but would mislead.

#include "dialects/reckon/rules.h"

namespace rk::dialects::reckon_syntax {
namespace {

constexpr std::string_view arithmetic_signs[] = {"+", "-", "*", "/", "//", "%", ".*", "^"};

bool is_arithmetic(const Tree& tree, NodeId node) {
    return tree[node].kind == NodeKind::Operator && tree[node].child_count == 2 &&
           contains(arithmetic_signs, tree.name(node));
}

bool is_conversion(const Tree& tree, NodeId node) {
    return tree[node].kind == NodeKind::Operator && tree.name(node) == "to";
}

std::string quote(const Parser& parser, NodeId first, NodeId last) {
    return excerpt(parser.text(parser.span_of(first).to(parser.span_of(last))));
}

bool is_sum(const Tree& tree, NodeId node) {
    return is_arithmetic(tree, node) && (tree.name(node) == "+" || tree.name(node) == "-");
}

/// Whether a binary operator has no space before it, and whether it has none after it.
std::pair<bool, bool> touches(const Tree& tree, NodeId node) {
    const Span sign = tree[node].name_span;
    return {tree[tree.child(node, 0)].span.end == sign.begin,
            sign.end == tree[tree.child(node, 1)].span.begin};
}

/// A minus that is spaced as a subtraction is. Before another minus, a comment or the line's end, a space
/// says nothing.
bool starts_with_loose_minus(std::string_view text) {
    const size_t operand = text.find_first_not_of(" \t", 1);
    return text.starts_with('-') && operand > 1 && text.find_first_of("-#\r\n", 1) != operand;
}

/// `a ?? 0 + b`
bool check_coalesce(Parser& parser, NodeId node) {
    const Tree& tree = parser.tree();
    const NodeId left = tree.child(node, 0);
    const NodeId right = tree.child(node, 1);
    for (const NodeId side : {left, right}) {
        if (!is_arithmetic(tree, side) && !is_conversion(tree, side)) continue;
        const std::string advice =
            side == right ? fmt::format("write `({}) {} ...` or `... ?? ({})`",
                                        quote(parser, left, tree.child(right, 0)), tree.name(right),
                                        quote(parser, right, right))
                          : fmt::format("put the optional and its fallback in parentheses: `({})`",
                                        quote(parser, tree.children(left).back(), right));
        parser.report(tree[node].name_span, Code::coalesce_beside_arithmetic, tree.name(side), advice);
        return false;
    }
    return true;
}

/// `price to EUR + fee`
bool check_conversion(Parser& parser, NodeId node) {
    const Tree& tree = parser.tree();
    NodeId sum = tree.child(node, 1);
    if (!is_arithmetic(tree, sum)) return true;
    while (is_arithmetic(tree, tree.child(sum, 0))) sum = tree.child(sum, 0);
    parser.report(tree[sum].name_span, Code::conversion_beside_arithmetic, tree.name(sum),
                  quote(parser, node, tree.child(sum, 0)));
    return false;
}

/// A line of a list that starts with a sign, after a line that lacks its comma.
bool check_signed_line(Parser& parser, NodeId node) {
    const Tree& tree = parser.tree();
    if (!is_sum(tree, node)) return true;
    const Span gap{tree[tree.child(node, 0)].span.end, tree[node].name_span.begin};
    if (gap.end < gap.begin || parser.text(gap).find('\n') == std::string_view::npos) return true;
    parser.report(tree[node].name_span, Code::signed_line, tree.name(node));
    return false;
}

/// `[1 -2 -3]`, of which the first sign is reported.
bool check_signed_elements(Parser& parser, NodeId node) {
    const Tree& tree = parser.tree();
    if (tree[node].kind != NodeKind::Operator) return true;
    for (const NodeId child : tree.children(node))
        if (!check_signed_elements(parser, child)) return false;
    if (!is_sum(tree, node) || touches(tree, node) != std::pair(false, true)) return true;
    parser.report(tree[node].name_span, Code::signed_element, tree.name(node));
    return false;
}

/// `rate% - fee` and `5 % - fee`, which would be remainders.
bool check_remainder(Parser& parser, NodeId node) {
    const Tree& tree = parser.tree();
    const std::string_view divisor = parser.text(parser.span_of(tree.child(node, 1)));
    const bool is_suffix = touches(tree, node) == std::pair(true, false);
    if (!starts_with_loose_minus(divisor) && !(is_suffix && divisor.starts_with('-'))) return true;
    parser.report(tree[node].name_span, Code::percent_before_minus);
    return false;
}

/// Checks the operators of one expression. What is in brackets has had a review of its own.
bool check_operators(Parser& parser, NodeId node) {
    const Tree& tree = parser.tree();
    bool is_sound = true;
    switch (tree[node].kind) {
        case NodeKind::Coalesce: is_sound = check_coalesce(parser, node); break;
        case NodeKind::Operator:
            if (is_conversion(tree, node))
                is_sound = check_conversion(parser, node);
            else if (tree.name(node) == "%")
                is_sound = check_remainder(parser, node);
            else if (parser.enclosing_bracket() == "[")
                is_sound = check_signed_line(parser, node);
            break;
        case NodeKind::And:
        case NodeKind::Or:
        case NodeKind::Range: break;
        default: return true;
    }
    for (const NodeId child : tree.children(node)) is_sound &= check_operators(parser, child);
    return is_sound;
}

}  // namespace

NodeId review(Parser& parser, NodeId expression) {
    return check_operators(parser, expression) ? expression : parser.invalid(parser.span_of(expression));
}

NodeId review_element(Parser& parser, NodeId element) {
    return parser.is_stuck() || check_signed_elements(parser, element)
               ? element
               : parser.invalid(parser.span_of(element));
}

NodeId review_statement(Parser& parser, NodeId expression) {
    const Token& first = parser.statement_start();
    const Token& above = parser.earlier_statement_start();
    if (first.text != "-" || !first.starts_line || !above.span || parser.is_stuck()) return expression;
    const Span span = parser.span_of(expression);
    const bool is_indented = above.starts_line && first.indent > above.indent;
    if (!is_indented && !starts_with_loose_minus(parser.text(span))) return expression;
    parser.report(span, Code::signed_statement);
    return parser.invalid(span);
}

}  // namespace rk::dialects::reckon_syntax
