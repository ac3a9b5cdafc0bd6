// Tokens and trees as text, for `--dump`.

#include "base/utf8.h"
#include "syntax/grammar.h"
#include "syntax/lexer.h"
#include "syntax/parse.h"

namespace rk::syntax {
namespace {

constexpr const char* token_kind_names[] = {"end",   "invalid", "name", "keyword", "sign",  "int",
                                            "float", "decimal", "date", "period",  "string"};
static_assert(std::size(token_kind_names) == static_cast<size_t>(TokenKind::String) + 1);

constexpr const char* node_kind_names[] = {
#define NODE(name) #name,
#include "syntax/nodes.def"
};

std::string quoted_text(std::string_view text) {
    std::string result = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') result += '\\';
        result += static_cast<unsigned char>(c) < ' ' ? excerpt({&c, 1}) : std::string(1, c);
    }
    return result + '"';
}

/// A node's literal or name.
std::string detail_of(const Tree& tree, NodeId node) {
    switch (tree[node].kind) {
        case NodeKind::Int: return std::to_string(std::get<int64_t>(tree.literal(node)));
        case NodeKind::Bool: return std::get<int64_t>(tree.literal(node)) != 0 ? "true" : "false";
        case NodeKind::Float: return fmt::format("{}", std::get<double>(tree.literal(node)));
        case NodeKind::Decimal: return to_string(std::get<Decimal>(tree.literal(node)));
        case NodeKind::Date: return to_string(std::get<Date>(tree.literal(node)));
        case NodeKind::Period: return to_string(std::get<Period>(tree.literal(node)));
        case NodeKind::String:
        case NodeKind::Import: return quoted_text(tree.name(node));
        default: return std::string(tree.name(node));
    }
}

void dump_node(const Tree& tree, NodeId node, size_t depth, std::string& out) {
    // Past this depth a number stands for the indent, or a long chain would take quadratic space.
    constexpr size_t deepest = 40;
    out.append(2 * std::min(depth, deepest), ' ');
    if (depth > deepest) out += fmt::format("[{}] ", depth);
    if (node == NodeId::None) {
        out += "-\n";
        return;
    }
    out += node_kind_names[static_cast<size_t>(tree[node].kind)];
    if (const std::string detail = detail_of(tree, node); !detail.empty()) out += ' ' + detail;
    out += tree[node].is_damaged ? " (damaged)\n" : "\n";
    for (const NodeId child : tree.children(node)) dump_node(tree, child, depth + 1, out);
}

}  // namespace

std::string dump_tokens(const Grammar& grammar, const SourceFile& file, const Options& options,
                        Diagnostics& diagnostics) {
    Lexer lexer(grammar.lexicon, file, options, diagnostics);
    std::string out;
    size_t at = 0;
    size_t line = 1;
    size_t column = 1;
    for (Token token = lexer.next();; token = lexer.next()) {
        for (; at < token.span.begin - file.base; ++at) {
            if (file.text[at] == '\n') {
                ++line;
                column = 1;
            } else if (!utf8::is_continuation(file.text[at])) {
                ++column;
            }
        }
        out += fmt::format("{}:{} {}", line, column, token_kind_names[static_cast<size_t>(token.kind)]);
        if (token.kind == TokenKind::End) return out + '\n';
        out += fmt::format(" {}\n", excerpt(token.text));
    }
}

std::string dump_tree(const Tree& tree, NodeId root) {
    std::string out;
    dump_node(tree, root, 0, out);
    return out;
}

}  // namespace rk::syntax
