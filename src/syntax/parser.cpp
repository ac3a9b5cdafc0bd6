// The parser's tokens, nodes, brackets and limits.

#include "syntax/parser.h"

#include "base/guard.h"
#include "base/limits.h"

namespace rk::syntax {
namespace {

/// Text with this many errors is no program, and reading more of it only takes time.
constexpr size_t hopeless_errors = 10 * limits::diagnostics;

}  // namespace

Parser::Parser(const Grammar& grammar, const SourceFile& file, Tree& tree, const Options& options,
               Diagnostics& diagnostics)
    : grammar_(grammar),
      guard_(options.guard),
      file_(file),
      tree_(tree),
      diagnostics_(diagnostics),
      earlier_errors_(diagnostics.error_count()),
      lexer_(grammar.lexicon, file, options, diagnostics),
      token_(lexer_.next()),
      previous_{.span = file.span(0, 0)},
      lines_matter_(grammar.lines != Lines::Free) {}

NodeId Parser::run() {
    tree_.reserve_for(file_.text.size());
    const NodeId program = grammar_.program(*this);
    if (lexer_.ended_in_comment() && error_count() == 1) ended_early_ = true;
    if (!gave_up_) return program;
    return tree_.add(
        {.kind = NodeKind::Program, .is_damaged = true, .span = file_.span(0, file_.text.size())});
}

std::string_view Parser::text(Span span) const {
    return std::string_view(file_.text).substr(span.begin - file_.base, span.end - span.begin);
}

std::string_view Parser::line_before(Span span) const {
    const std::string_view before = text({file_.base, span.begin});
    return before.substr(before.rfind('\n') + 1);
}

Token Parser::peek(int ahead) const {
    Lexer lexer = lexer_.silent();
    while (--ahead > 0) lexer.next();
    return lexer.next();
}

std::string_view Parser::text_after() const {
    std::string_view rest = lexer_.rest();
    while (rest.starts_with(' ') || rest.starts_with('\t')) rest.remove_prefix(1);
    return rest;
}

Token Parser::advance() {
    previous_ = token_;
    token_ = lexer_.next();
    if (error_count() > hopeless_errors) stuck_ = gave_up_ = true;
    return previous_;
}

bool Parser::accept(std::string_view spelling) {
    if (!at(spelling)) return false;
    advance();
    return true;
}

bool Parser::expect(std::string_view spelling) {
    if (!at_line_end() && accept(spelling)) return true;
    if (!stuck_) fail(fmt::format("`{}`", spelling));
    return false;
}

Token Parser::expect_name(std::string_view expected) {
    if (at(TokenKind::Name) && !at_line_end()) return advance();
    if (at(TokenKind::Keyword) && !token_.starts_line) {
        report(token_.span, Code::keyword_as_name, token_.text);
        advance();
        get_stuck();
    }
    fail(expected);
    return {.kind = TokenKind::Invalid};
}

NodeId Parser::add(NodeKind kind, Span start, std::initializer_list<NodeId> children) {
    return add_node({.kind = kind, .span = from(start)}, children);
}

NodeId Parser::add(NodeKind kind, Span start, const Token& name, std::initializer_list<NodeId> children) {
    return add_list(kind, start, children, name);
}

NodeId Parser::add_list(NodeKind kind, Span start, std::span<const NodeId> children, const Token& name,
                        bool is_damaged) {
    return add_node({.kind = kind,
                     .is_damaged = is_damaged,
                     .name = name.text.empty() ? Symbol::Empty : tree_.intern(name.text),
                     .span = from(start),
                     .name_span = name.span},
                    children);
}

NodeId Parser::add_literal(NodeKind kind, Span start, Literal value) {
    return tree_.add_literal({.kind = kind, .span = from(start)}, value);
}

NodeId Parser::add_node(Node node, std::span<const NodeId> children) {
    poll();
    const NodeId id = tree_.add(node, children);
    if (tree_[id].height > limits::chain_links)
        give_up(node.name_span ? node.name_span : previous_.span, Code::chain_too_long, limits::chain_links);
    return id;
}

void Parser::give_up(Span span, Code code, int limit) {
    if (!gave_up_) diagnostics_.report(span, code, limit);
    stuck_ = gave_up_ = true;
}

void Parser::poll() const {
    try {
        if (guard_ != nullptr) guard_->poll();
    } catch (Error& error) {
        error.diagnostic.span = token_.span;
        throw;
    }
}

Parser::Nesting::Nesting(Parser& parser) : parser_(parser) {
    if (++parser.nesting_ > limits::nesting)
        parser.give_up(parser.token_.span, Code::nesting_too_deep, limits::nesting);
}

Parser::Link::Link(Parser& parser) : parser_(parser) {
    parser.poll();
    if (++parser.links_ > limits::chain_links)
        parser.give_up(parser.token_.span, Code::chain_too_long, limits::chain_links);
}

std::string_view Parser::enclosing_bracket() const {
    return brackets_ ? brackets_->open_ : "";
}

Brackets::Brackets(Parser& parser, std::string_view open, std::string_view close)
    : parser_(parser),
      nesting_(std::in_place, parser),
      outer_(parser.brackets_),
      open_(open),
      close_(close),
      open_span_(parser.token_.span),
      outer_lines_matter_(parser.lines_matter_),
      is_open_(parser.accept(open) || parser.expect(open)),
      is_intact_(is_open_) {
    if (!is_open_) return;
    parser.brackets_ = this;
    parser.lines_matter_ = false;
}

/// items = [item {"," item} [","]]
bool Brackets::next_item() {
    if (!is_open_) return false;
    const auto at_end = [&] { return parser_.at(close_) || (has_rows_ && parser_.at(";")); };
    if (!has_items_ || (has_rows_ && !parser_.stuck_ && parser_.previous_.text == ";")) {
        has_items_ = true;
        return !parser_.at(close_);
    }
    if (lines_separate_ && !parser_.stuck_ && parser_.at_line_end() && parser_.has_more() && !parser_.at(","))
        return !at_end();
    if (!parser_.at(",") && !at_end()) {
        fail(true);
        if (!parser_.resume_at({",", close_})) return false;
    }
    return parser_.accept(",") && !(parser_.grammar_.trailing_commas && at_end());
}

bool Brackets::close() {
    nesting_.reset();
    if (!is_open_) return false;
    if (!parser_.at(close_)) fail(false);
    if (parser_.resume_at({close_})) parser_.advance();
    parser_.brackets_ = outer_;
    parser_.lines_matter_ = outer_lines_matter_;
    return is_intact_;
}

void Brackets::fail(bool wants_comma) {
    is_intact_ = false;
    if (parser_.stuck_) return;
    const bool is_far = parser_.token_.starts_line;
    Diagnostic& error = parser_.fail(fmt::format("{}`{}`", wants_comma ? "`,` or " : "", close_));
    if (is_far) error.label(open_span_, fmt::format("this `{}` is still open", open_));
}

}  // namespace rk::syntax
