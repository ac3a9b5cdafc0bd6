// A document's declarations, which its syntax alone tells.

#include "dialects/reckon/grammar.h"
#include "lsp/features.h"

namespace rk::lsp {
namespace {

using syntax::NodeKind;

std::optional<Symbol::Kind> symbol_kind(NodeKind kind) {
    switch (kind) {
        case NodeKind::Function: return Symbol::Kind::Function;
        case NodeKind::Struct: return Symbol::Kind::Struct;
        case NodeKind::Parameter: return Symbol::Kind::Field;
        case NodeKind::Var: return Symbol::Kind::Variable;
        case NodeKind::Let:
        case NodeKind::Currency: return Symbol::Kind::Constant;
        default: return std::nullopt;
    }
}

std::vector<Symbol> symbols_in(const syntax::Tree& tree, syntax::NodeId parent, const Lines& lines,
                               uint32_t base) {
    const auto range_of = [&](Span span) {
        return Range{lines.position_of(span.begin - base), lines.position_of(span.end - base)};
    };
    std::vector<Symbol> symbols;
    for (const syntax::NodeId id : tree.children(parent)) {
        const syntax::Node& node = tree[id];
        const std::optional<Symbol::Kind> kind = symbol_kind(node.kind);
        if (!kind || tree.name(id).empty()) continue;
        symbols.push_back({std::string(tree.name(id)), *kind, range_of(node.span), range_of(node.name_span)});
        if (node.kind == NodeKind::Struct) symbols.back().fields = symbols_in(tree, id, lines, base);
    }
    return symbols;
}

}  // namespace

std::vector<Symbol> outline_of(Workspace& workspace, const Document& document) {
    Sources sources;
    const SourceFile& file = sources.add(document.uri, source_text(document.text));
    syntax::Tree tree;
    syntax::NodeId program = syntax::NodeId::None;
    workspace.supervisor.run([&] {
        Diagnostics ignored;
        syntax::Options options = workspace.settings.syntax;
        options.guard = &workspace.supervisor.guard();
        program = syntax::parse(dialects::reckon_grammar(), file, tree, options, ignored);
    });
    return symbols_in(tree, program, Lines(file.text, count_marks(document.text)), file.base);
}

}  // namespace rk::lsp
