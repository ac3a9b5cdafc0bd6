// The warning that shows how an expression with `and` and `or` on one level was read.

#include "syntax/rules.h"

namespace rk::syntax::rules {
namespace {

class LogicReading {
public:
    explicit LogicReading(const Tree& tree) : tree_(tree) {}

    /// Returns whether `and` or `or` stands in `node` outside brackets, and puts the operands that have one
    /// in parentheses.
    bool read(NodeId node) {
        const NodeKind kind = tree_[node].kind;
        if (kind == NodeKind::Assign) read(tree_.child(node, 1));
        const bool is_logic = kind == NodeKind::And || kind == NodeKind::Or;
        if (!is_logic && (kind != NodeKind::Operator || tree_[node].child_count != 2)) return false;
        bool has_logic = is_logic;
        for (const NodeId operand : tree_.children(node)) {
            if (!read(operand)) continue;
            has_logic = true;
            if (is_logic && tree_[operand].kind == kind) continue;
            marks_.emplace_back(tree_[operand].span.begin, '(');
            marks_.emplace_back(tree_[operand].span.end, ')');
        }
        return has_logic;
    }

    bool is_mixed() const { return !marks_.empty(); }

    /// On one line.
    std::string shown(std::string_view text, uint32_t offset) {
        std::sort(marks_.begin(), marks_.end());
        std::string result;
        auto mark = marks_.begin();
        for (size_t i = 0; i <= text.size(); ++i) {
            for (; mark != marks_.end() && mark->first == offset + i; ++mark) result += mark->second;
            if (i == text.size()) break;
            const bool is_blank = text[i] == ' ' || text[i] == '\t' || text[i] == '\n';
            if (!is_blank || !result.ends_with(' ')) result += is_blank ? ' ' : text[i];
        }
        return result;
    }

private:
    const Tree& tree_;
    std::vector<std::pair<uint32_t, char>> marks_;
};

}  // namespace

void warn_of_mixed_logic(Parser& parser, NodeId expression, std::string_view explanation) {
    LogicReading reading(parser.tree());
    reading.read(expression);
    if (!reading.is_mixed()) return;
    const Span span = parser.span_of(expression);
    parser.report(span, Code::mixed_logic, excerpt(reading.shown(parser.text(span), span.begin)),
                  explanation);
}

}  // namespace rk::syntax::rules
