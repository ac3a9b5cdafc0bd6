#pragma once

#include <gtest/gtest.h>

#include "base/deep_stack.h"
#include "dialects/cmm/grammar.h"
#include "dialects/currency/grammar.h"
#include "dialects/date/grammar.h"
#include "dialects/matrix/grammar.h"
#include "dialects/reckon/grammar.h"
#include "dialects/simpl/grammar.h"

namespace rk::grammar_tests {

using syntax::NodeId;
using syntax::NodeKind;

/// A grammar, and the text that makes statements a program in it. The statements start on line 2.
struct Syntax {
    const syntax::Grammar& (*grammar)();
    const char* head;
    const char* tail;

    std::string wrap(const std::string& statements) const { return head + statements + tail; }
};

constexpr Syntax in_reckon{dialects::reckon_grammar, "fn main() {\n", "\n}\n"};
constexpr Syntax in_cmm{dialects::cmm_grammar, "int main() {\n", "\n}\n"};
constexpr Syntax in_currency{dialects::currency_grammar, "void main() {\n", "\n}\n"};
constexpr Syntax in_date{dialects::date_grammar, "fun int main():\n ", "\n"};
constexpr Syntax in_matrix{dialects::matrix_grammar, "function main() {\n", "\n}\n"};
constexpr Syntax in_simpl{dialects::simpl_grammar, "func main() {\n", "\n}\n"};

struct Parsed {
    Parsed(const Syntax& language, std::string text, const syntax::Options& options = {})
        : file(sources.add("test", std::move(text))) {
        Guard guard;
        DeepStack().run(guard,
                        [&] { root = syntax::parse(language.grammar(), file, tree, options, diagnostics); });
        diagnostics.sort_by_position();
    }

    /// A node as `(+ a (Call f 1))`. Names, ints and types stand bare, and `_` is an absent child.
    std::string shape(NodeId node) const {
        if (node == NodeId::None) return "_";
        std::string text = syntax::dump_tree(tree, node);
        text.erase(text.find('\n'));
        const NodeKind kind = tree[node].kind;
        if (kind == NodeKind::Name || kind == NodeKind::Int || kind == NodeKind::NamedType ||
            kind == NodeKind::String || kind == NodeKind::Operator)
            text.erase(0, text.find(' ') + 1);
        if (tree[node].child_count == 0)
            return text.find(' ') == std::string::npos || kind == NodeKind::String ? text : "(" + text + ")";
        return "(" + text + " " + items(node) + ")";
    }

    std::string items(NodeId node) const {
        std::string text;
        for (const NodeId child : tree.children(node)) text += (text.empty() ? "" : " ") + shape(child);
        return text;
    }

    /// Every diagnostic as `LINE:COLUMN name`.
    std::string faults() const {
        std::string text;
        for (const Diagnostic& diagnostic : diagnostics.all()) {
            const Location place = sources.locate(diagnostic.span.begin);
            text += fmt::format("{}{}:{} {}", text.empty() ? "" : ", ", place.line, place.column,
                                name_of(diagnostic.code));
        }
        return text;
    }

    NodeId first_body() const { return tree.child(tree.child(root, 0), 1); }

    Sources sources;
    const SourceFile& file;
    syntax::Tree tree;
    Diagnostics diagnostics;
    NodeId root = NodeId::None;
};

/// The shapes of a program's items, or its errors.
inline std::string program_shape(const Syntax& language, const std::string& text) {
    const Parsed parsed(language, text);
    return parsed.diagnostics.has_errors() ? parsed.faults() : parsed.items(parsed.root);
}

/// The shapes of statements, or their errors.
inline std::string shape(const Syntax& language, const std::string& statements) {
    const Parsed parsed(language, language.wrap(statements));
    return parsed.diagnostics.has_errors() ? parsed.faults() : parsed.items(parsed.first_body());
}

/// The shape of an expression, or its errors.
inline std::string value_shape(const Syntax& language, const std::string& expression) {
    const Parsed parsed(
        language, language.wrap("return " + expression + (language.grammar == in_date.grammar ? "" : ";")));
    return parsed.diagnostics.has_errors() ? parsed.faults()
                                           : parsed.items(parsed.tree.child(parsed.first_body(), 0));
}

/// Statements with one slip: its diagnostic, the text that it marks, and a part of its message or hint.
struct Slip {
    const char* statements;
    Code code;
    const char* marked;
    const char* says = "";
};

inline void expect_slips(const Syntax& language, std::initializer_list<Slip> slips,
                         const syntax::Options& options = {}) {
    for (const Slip& slip : slips) {
        SCOPED_TRACE(slip.statements);
        const Parsed parsed(language, language.wrap(slip.statements), options);
        EXPECT_EQ(parsed.diagnostics.all().size(), 1) << parsed.faults();
        if (parsed.diagnostics.all().empty()) continue;
        const Diagnostic& found = parsed.diagnostics.all()[0];
        EXPECT_EQ(name_of(found.code), name_of(slip.code));
        EXPECT_EQ(parsed.sources.text(found.span), slip.marked);
        const std::string wording = found.message + " / " + found.hint;
        EXPECT_NE(wording.find(slip.says), std::string::npos) << wording;
    }
}

}  // namespace rk::grammar_tests
