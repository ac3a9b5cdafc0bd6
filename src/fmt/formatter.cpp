#include "fmt/formatter.h"

#include "base/deep_stack.h"
#include "dialects/reckon/grammar.h"
#include "fmt/layout.h"

namespace rk::formatter {
namespace {

using syntax::NodeId;
using syntax::NodeKind;
using syntax::Tree;

bool has_literal(NodeKind kind) {
    return kind == NodeKind::Int || kind == NodeKind::Float || kind == NodeKind::Decimal ||
           kind == NodeKind::Bool || kind == NodeKind::Date || kind == NodeKind::Period;
}

bool is_same(const Tree& tree, NodeId a, NodeId b) {
    if (tree[a].kind != tree[b].kind || tree[a].name != tree[b].name) return false;
    if (has_literal(tree[a].kind)) return tree.literal(a) == tree.literal(b);
    const auto left = tree.children(a);
    const auto right = tree.children(b);
    return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                      [&](NodeId x, NodeId y) { return is_same(tree, x, y); });
}

void format_into(Result& result, const SourceFile& file, const syntax::Options& options) {
    const syntax::Grammar& grammar = dialects::reckon_grammar();
    Tree tree;
    const NodeId before = syntax::parse(grammar, file, tree, options, result.diagnostics);
    result.diagnostics.sort_by_position();
    if (result.diagnostics.has_errors()) return;

    SourceFile formatted{file.name, lay_out(pieces_of(grammar, file, options, tree, before)), file.base};
    Diagnostics faults;
    const NodeId after = syntax::parse(grammar, formatted, tree, options, faults);
    if (faults.has_errors() || !is_same(tree, before, after))
        throw std::logic_error("formatting would change the meaning of " + file.name);
    result.text = std::move(formatted.text);
}

}  // namespace

Result format(std::string text, std::string name, const syntax::Options& options) {
    Result result;
    const SourceFile& file = result.sources.add(std::move(name), std::move(text));
    Guard guard;
    syntax::Options guarded = options;
    guarded.guard = &guard;
    try {
        DeepStack().run(guard, [&] { format_into(result, file, guarded); });
    } catch (const Error& error) {
        result.diagnostics.add({}, error.diagnostic);
    }
    return result;
}

}  // namespace rk::formatter
