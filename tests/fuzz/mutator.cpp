#include "mutator.h"

#include "base/encoding.h"
#include "check/checker.h"
#include "syntax/grammar.h"
#include "syntax/parse.h"
#include "targets.h"

namespace rk::fuzz {
namespace {

using syntax::NodeId;
using syntax::NodeKind;

constexpr size_t most_phrases = 4000;
constexpr size_t longest_phrase = 160;

// clang-format off
constexpr const char* odd_numbers[] = {
    "0", "1", "2", "(-1)", "0.0", "0.5", "19", "1000", "2147483647", "4294967296", "9223372036854775807",
    "(-9223372036854775807 - 1)", "170141183460469231731.0", "0.000001", "\"\"", "undefined"};
/// Above all values that have no words, whose types are incomplete, or that never arrive.
constexpr const char* odd_reckon_values[] = {
    "none", "[]", "{}", "[none]", "[[]]", "[][0]", "fail(\"\")", "print()", "(|| 1)", "(|x| x)", "(|x| fail(\"\"))",
    "(|x| {})", "len", "get({}, 1)", "(if true { return 1 } else { 2 })", "(if true { break } else { 2 })", "1e308",
    "(1e308 * 10)", "0001-01-01", "9999-12-31", "1 EUR", "money(1, USD)", "EUR", "1 month", "[1, 2; 3, 4]",
    "vec2(0, 0)", "true", "\"ż\"", "(0..3)", "read_csv(\"\")"};
// clang-format on

}  // namespace

/// A text with its tree.
class Mutator::Program {
public:
    Program(const syntax::Grammar& grammar, std::string source) : file_{"", std::move(source), 1} {
        Diagnostics ignored;
        collect(syntax::parse(grammar, file_, tree, {}, ignored));
    }

    /// With the semicolon that ends it, if it is a statement.
    Span span_of(NodeId node) const {
        Span span = tree[node].span;
        if (sort_of(node) == Statement && file_.text[span.end - file_.base] == ';') ++span.end;
        return span;
    }
    std::string text(Span span) const {
        return file_.text.substr(span.begin - file_.base, span.end - span.begin);
    }
    std::string with(Span span, const std::string& instead) const {
        return std::string(file_.text).replace(span.begin - file_.base, span.end - span.begin, instead);
    }
    /// A line break, and the indent of the line that a node is on.
    std::string line_break(NodeId node) const {
        const std::string before = text({file_.base, tree[node].span.begin});
        const std::string line = before.substr(before.rfind('\n') + 1);
        return "\n" + line.substr(0, line.find_first_not_of(" \t"));
    }
    Sort sort_of(NodeId node) const { return sorts_.at(node); }

    syntax::Tree tree;
    std::vector<NodeId> nodes;

private:
    void collect(NodeId parent) {
        const bool holds_statements =
            tree[parent].kind == NodeKind::Block || tree[parent].kind == NodeKind::Program;
        for (const NodeId node : tree.children(parent)) {
            if (node == NodeId::None) continue;
            const auto [begin, end] = tree[node].span;
            require(file_.base <= begin && begin <= end && end <= file_.base + file_.text.size(),
                    "a node lies within its file");
            const NodeKind kind = tree[node].kind;
            if (holds_statements || kind <= NodeKind::Lambda || kind >= NodeKind::NamedType) {
                sorts_[node] = holds_statements           ? Statement
                               : kind <= NodeKind::Lambda ? Expression
                                                          : TypeName;
                nodes.push_back(node);
            }
            collect(node);
        }
    }

    SourceFile file_;
    std::map<NodeId, Sort> sorts_;
};

Mutator::Mutator(const dialects::Dialect& dialect)
    : grammar_(dialect.grammar()),
      builtins_(builtin_names(dialect)),
      oddities_(std::begin(odd_numbers), std::end(odd_numbers)) {
    builtins_.emplace_back(grammar_.printer);
    for (const syntax::Infix& infix : grammar_.infixes) operators_.emplace_back(infix.spelling);
    for (const syntax::Words words : {grammar_.lexicon.keywords, grammar_.lexicon.long_signs, grammar_.types})
        words_.insert(words_.end(), words.begin(), words.end());
    for (const char sign : grammar_.lexicon.signs) words_.emplace_back(1, sign);
    for (const syntax::Habit& habit : grammar_.lexicon.habits) words_.emplace_back(habit.written);
    for (const syntax::CommentStyle& style : grammar_.lexicon.comments)
        words_.push_back(fmt::format("{} c{}", style.open, style.close));
    words_.insert(words_.end(), {"\n", "\n\n", "\"", "\f"});
    if (dialect.name == "reckon")
        oddities_.insert(oddities_.end(), std::begin(odd_reckon_values), std::end(odd_reckon_values));
}

std::optional<std::string> Mutator::change(std::string_view text, unsigned seed) {
    random_.seed(seed);
    if (below(12) == 0) return std::nullopt;
    std::string source;
    try {
        source = decode_source(std::string(text), "");
    } catch (const Error&) {
        return std::nullopt;
    }
    const Program program(grammar_, std::move(source));
    if (program.nodes.empty()) return std::nullopt;
    remember(program, any_of(program.nodes));
    return rewrite(program, any_of(program.nodes));
}

std::string Mutator::rewrite(const Program& program, NodeId node) {
    const Span span = program.span_of(node);
    const Sort sort = program.sort_of(node);
    const std::string old = program.text(span);
    const size_t choice = below(20);
    if (choice == 0)
        return program.with(span, below(2) == 0 ? old + any_of(words_) : any_of(words_) + " " + old);
    if (const Span name = program.tree[node].name_span; name && choice < 6)
        return program.with(name, other_name(program, node));

    const std::string other = other_phrase(program, sort);
    if (sort == Statement)
        return program.with(span, choice < 13   ? ""
                                  : choice < 15 ? other
                                                : other + program.line_break(node) + old);
    if (sort == TypeName || choice < 12) return program.with(span, other);
    if (choice < 15) return program.with(span, any_of(oddities_));
    if (choice == 15) return program.with(span, fmt::format("({} {} {})", old, any_of(operators_), other));
    if (choice == 16) return program.with(span, fmt::format("{}({})", any_of(builtins_), old));
    if (choice == 17 || phrases_[sort].empty()) return program.with(span, old + ", " + other);
    const Phrase& frame = any_of(phrases_[sort]);
    return program.with(span, frame.before + old + frame.after);
}

std::string Mutator::other_name(const Program& program, NodeId node) {
    if (program.tree[node].kind == NodeKind::Operator) return any_of(operators_);
    if (below(20) == 0) return std::string(check::cursor_name);
    const std::string_view used = program.tree.name(any_of(program.nodes));
    return used.empty() || below(4) == 0 ? any_of(builtins_) : std::string(used);
}

std::string Mutator::other_phrase(const Program& program, Sort sort) {
    const NodeId near = any_of(program.nodes);
    if (program.sort_of(near) == sort || phrases_[sort].empty()) return program.text(program.span_of(near));
    return any_of(phrases_[sort]).whole();
}

void Mutator::remember(const Program& program, NodeId node) {
    const Span span = program.span_of(node);
    if (span.end - span.begin > longest_phrase) return;
    Span inner = span;
    if (const auto children = program.tree.children(node); !children.empty()) {
        const Span part = program.tree[any_of(children)].span;
        if (span.begin <= part.begin && part.end <= span.end) inner = part;
    }
    std::vector<Phrase>& phrases = phrases_[program.sort_of(node)];
    Phrase& phrase = phrases.size() < most_phrases ? phrases.emplace_back() : phrases[below(most_phrases)];
    phrase = {program.text({span.begin, inner.begin}), program.text(inner),
              program.text({inner.end, span.end})};
}

}  // namespace rk::fuzz
