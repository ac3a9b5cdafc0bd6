// Cuts a file into pieces, and settles which have a space between them.

#include "fmt/pieces.h"

#include <utility>

#include "base/utf8.h"
#include "syntax/grammar.h"
#include "syntax/lexer.h"

namespace rk::formatter {
namespace {

using syntax::NodeId;
using syntax::NodeKind;

/// What only the tree can tell about the token that starts at an offset, or for JoinsNext ends there.
enum Mark : uint8_t { StartsItem = 1, OpensBlock = 2, OpensMatrix = 4, OpensLambda = 8, JoinsNext = 16 };

class Marks {
public:
    Marks(const SourceFile& file, const syntax::Tree& tree, NodeId program)
        : base_(file.base), text_(file.text), tree_(tree), marks_(file.text.size() + 1) {
        visit(program);
    }

    bool has(uint32_t offset, Mark mark) const { return (marks_[offset - base_] & mark) != 0; }

private:
    void set(uint32_t offset, Mark mark) { marks_[offset - base_] |= mark; }

    void visit(NodeId id) {
        const syntax::Node& node = tree_[id];
        switch (node.kind) {
            case NodeKind::Block: set(node.span.begin, OpensBlock); [[fallthrough]];
            case NodeKind::Program:
            case NodeKind::Struct:
                for (const NodeId item : tree_.children(id)) set(tree_[item].span.begin, StartsItem);
                break;
            case NodeKind::Matrix: set(node.span.begin, OpensMatrix); break;
            case NodeKind::Lambda: set(node.span.begin, OpensLambda); break;
            case NodeKind::Call:
            case NodeKind::Index: set(tree_[tree_.child(id, 0)].span.end, JoinsNext); break;
            case NodeKind::MethodCall:
            case NodeKind::Function:
            case NodeKind::Currency: set(node.name_span.end, JoinsNext); break;
            case NodeKind::FunctionType: set(node.span.begin + 2, JoinsNext); break;
            case NodeKind::Int:
                if (is_negated(id)) set(node.span.begin + 1, JoinsNext);
                break;
            case NodeKind::Operator:
                if (node.child_count == 1 && tree_.name(id) == "-") set(node.name_span.end, JoinsNext);
                break;
            default: break;
        }
        for (const NodeId child : tree_.children(id)) visit(child);
    }

    bool is_negated(NodeId literal) const { return text_[tree_[literal].span.begin - base_] == '-'; }

    uint32_t base_;
    std::string_view text_;
    const syntax::Tree& tree_;
    std::vector<uint8_t> marks_;
};

constexpr std::string_view joins_previous[] = {",", ";", ":", ")", "]", ".", "?", "..", "..="};
constexpr std::string_view joins_next[] = {"(", "[", ".", "..", "..="};

/// Whether `token` would look like a part of `last` without a space: `--`, `5%(` and `5.` at a line's end.
bool would_merge(const syntax::Token& last, const syntax::Token& token, const syntax::Token& next) {
    if (token.text == ".") return next.starts_line && last.kind == syntax::TokenKind::Int;
    if (token.text == "(" || token.text == "[") return last.text.ends_with('%');
    return last.text == "-" && token.text == "-";
}

class Cutter {
public:
    Cutter(const SourceFile& file, const Marks& marks) : file_(file), marks_(marks), at_(file.base) {}

    /// Takes the comments before `token`, and then the token.
    void take(const syntax::Token& token, const syntax::Token& next) {
        pass(token);
        if (token.kind == syntax::TokenKind::End) return;

        Piece piece{
            .text = token.text,
            .breaks = std::exchange(breaks_, 0),
            .joins = joins(token, next),
            .starts_item = marks_.has(token.span.begin, StartsItem),
            .opens_block = token.text == "{" && (marks_.has(token.span.begin, OpensBlock) || after_struct_),
            .opens_matrix = token.text == "[" && marks_.has(token.span.begin, OpensMatrix)};
        after_struct_ = last_.text == "struct" && last_starts_item_;
        last_starts_item_ = piece.starts_item;
        last_ = token;
        if (piece.is_opener()) open_.push_back(piece);
        if (piece.is_closer()) open_.pop_back();
        pieces_.push_back(piece);
    }

    /// Takes the comments before `token`, and moves past it.
    void pass(const syntax::Token& token) {
        take_comments(std::string_view(file_.text).substr(at_ - file_.base, token.span.begin - at_));
        at_ = token.span.end;
    }

    bool is_in_list() const { return !open_.empty() && open_.back().text == "["; }
    std::vector<Piece> finish() { return std::move(pieces_); }

private:
    /// `gap` holds only blanks and comments.
    void take_comments(std::string_view gap) {
        for (size_t at = 0; at < gap.size(); ++at) {
            if (gap[at] == '\n' && breaks_ < 2) ++breaks_;
            if (gap[at] != '#') continue;
            const std::string_view comment = gap.substr(at, gap.find('\n', at) - at);
            pieces_.push_back({.text = utf8::trim(comment), .breaks = std::exchange(breaks_, 0)});
            at += comment.size() - 1;
        }
    }

    bool joins(const syntax::Token& token, const syntax::Token& next) const {
        const bool in_map = !open_.empty() && open_.back().text == "{" && !open_.back().opens_block;
        if (token.text == "}") return in_map || last_.text == "{";
        if (last_.text == "{") return in_map;
        if (token.text == "|" && !marks_.has(token.span.begin, OpensLambda)) return true;
        if (last_.text == "|") return marks_.has(last_.span.begin, OpensLambda);
        if (would_merge(last_, token, next)) return false;
        return !last_.span || marks_.has(last_.span.end, JoinsNext) ||
               syntax::contains(joins_previous, token.text) || syntax::contains(joins_next, last_.text);
    }

    const SourceFile& file_;
    const Marks& marks_;
    uint32_t at_;
    uint8_t breaks_ = 0;
    syntax::Token last_;
    bool last_starts_item_ = false;
    bool after_struct_ = false;  ///< the last token is a struct's name
    std::vector<Piece> open_;
    std::vector<Piece> pieces_;
};

}  // namespace

std::vector<Piece> pieces_of(const syntax::Grammar& grammar, const SourceFile& file,
                             const syntax::Options& options, const syntax::Tree& tree, NodeId program) {
    const Marks marks(file, tree, program);
    Cutter cutter(file, marks);
    Diagnostics none;
    syntax::Lexer lexer(grammar.lexicon, file, options, none);
    bool follows_statement = false;
    for (syntax::Token token = lexer.next();;) {
        const syntax::Token next = lexer.next();
        const bool separates =
            follows_statement && !token.starts_line && !next.starts_line && next.text != "}";
        if (token.text == ";" && !cutter.is_in_list() && (!separates || next.text == ";")) {
            cutter.pass(token);
            follows_statement &= !token.starts_line;
        } else {
            cutter.take(token, next);
            follows_statement = token.text != "{";
        }
        if (token.kind == syntax::TokenKind::End) return cutter.finish();
        token = next;
    }
}

}  // namespace rk::formatter
