#include "syntax/parse.h"

#include "syntax/parser.h"

namespace rk::syntax {

NodeId parse(const Grammar& grammar, const SourceFile& file, Tree& tree, const Options& options,
             Diagnostics& diagnostics) {
    return Parser(grammar, file, tree, options, diagnostics).run();
}

size_t reach(const Grammar& grammar, const SourceFile& file, const Options& options) {
    Tree tree;
    Diagnostics diagnostics;
    parse(grammar, file, tree, options, diagnostics);
    size_t first = SIZE_MAX;
    for (const Diagnostic& diagnostic : diagnostics.all())
        if (diagnostic.severity == Severity::Error)
            first = std::min<size_t>(first, diagnostic.span.begin - file.base);
    return first;
}

bool is_incomplete(const Grammar& grammar, const SourceFile& file, const Options& options) {
    Tree tree;
    Diagnostics diagnostics;
    Parser parser(grammar, file, tree, options, diagnostics);
    parser.run();
    return parser.ended_early();
}

std::span<const std::string_view> keywords(const Grammar& grammar) {
    return grammar.lexicon.keywords;
}

}  // namespace rk::syntax
