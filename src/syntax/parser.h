#pragma once

#include <initializer_list>

#include "syntax/grammar.h"
#include "syntax/lexer.h"

namespace rk::syntax {

class Brackets;

/// The statements of a Block or a Program, as they are gathered.
struct Body {
    std::vector<NodeId> statements;
    bool is_damaged = false;
    Token last_start;  ///< the first token of the last statement
};

/// What every grammar is written with: tokens, nodes, expressions and recovery.
///
/// An error leaves the parser *stuck*: no token matches, nothing is consumed and nothing more is reported, so
/// the rules in progress run to their ends without checks of their own. The nearest brackets, or else the
/// statement, then skip to where reading can resume.
class Parser {
public:
    Parser(const Grammar& grammar, const SourceFile& file, Tree& tree, const Options& options,
           Diagnostics& diagnostics);

    /// Reads the whole file.
    NodeId run();
    /// Whether the first error was that the text ended where more lines could continue it.
    bool ended_early() const { return ended_early_; }

    const Grammar& grammar() const { return grammar_; }
    const Tree& tree() const { return tree_; }
    std::string_view text(Span span) const;
    /// The line of `span`, up to it.
    std::string_view line_before(Span span) const;

    // Tokens.

    const Token& token() const { return token_; }
    const Token& previous() const { return previous_; }
    /// The first token of the innermost statement.
    const Token& statement_start() const { return statement_start_; }
    /// The same for the statement before it in its body. Its span is empty if there is none.
    const Token& earlier_statement_start() const { return earlier_statement_start_; }
    Token peek(int ahead = 1) const;
    /// The text after this token and the spaces behind it. Quicker than peek().
    std::string_view text_after() const;

    bool at(std::string_view spelling) const { return spells(token_.text, spelling) && !stuck_; }
    bool at(TokenKind kind) const { return token_.kind == kind && !stuck_; }
    bool at(Words words) const { return !stuck_ && contains(words, token_.text); }
    /// Whether a line break that ends the statement comes before this token.
    bool at_line_end() const {
        return token_.starts_line && lines_matter_ && token_.span != statement_start_.span;
    }
    /// Whether there is anything left to read.
    bool has_more() const { return token_.kind != TokenKind::End && !gave_up_; }

    /// Returns the token that it moves past.
    Token advance();
    bool accept(std::string_view spelling);
    bool expect(std::string_view spelling);
    /// Returns an Invalid token if there is no name.
    Token expect_name(std::string_view expected = "a name");

    // Nodes. Each spans from `start` to the last token read.

    NodeId add(NodeKind kind, Span start, std::initializer_list<NodeId> children = {});
    NodeId add(NodeKind kind, Span start, const Token& name, std::initializer_list<NodeId> children = {});
    NodeId add_list(NodeKind kind, Span start, std::span<const NodeId> children, const Token& name = {},
                    bool is_damaged = false);
    NodeId add_literal(NodeKind kind, Span start, Literal value);
    /// A node with its one child's span.
    NodeId wrap(NodeKind kind, NodeId child) {
        return add_node({.kind = kind, .span = span_of(child)}, {&child, 1});
    }
    NodeId invalid(Span start) { return add(NodeKind::Invalid, start); }
    NodeKind kind_of(NodeId node) const { return tree_[node].kind; }
    Span span_of(NodeId node) const { return tree_[node].span; }

    // Expressions.

    NodeId expression();
    /// An expression whose operators all bind at `level` or tighter.
    NodeId expression_from(int level);
    /// A literal, a name or an expression in parentheses.
    NodeId primary();
    /// The arguments that follow, each read by `argument`. `head` is the callee or the receiver.
    NodeId call(NodeId head, const Token& method = {}, Rule argument = nullptr);

    // Statements and recovery.

    /// Reads one statement by `rule`, and gets past whatever is left of it after an error.
    void statement(Body& body, Rule rule);
    NodeId block();
    bool is_at_top_level() const { return nesting_ == 0; }
    /// The innermost brackets around this token, within its statement.
    std::string_view enclosing_bracket() const;

    /// Reports a fault that does not keep the parser from reading on.
    template <typename... Arguments>
    Diagnostic& report(Span span, Code code, const Arguments&... arguments) {
        return stuck_ ? unreported_ : diagnostics_.report(span, code, arguments...);
    }
    /// Reports that this token is not the `expected` one.
    Diagnostic& complain(std::string_view expected);
    /// As complain(), and gets stuck.
    Diagnostic& fail(std::string_view expected);
    /// Reports the habit that `token` spells, which the lexicon lists.
    void report_habit(const Token& token);
    /// This token as a message names it.
    std::string found() const;
    /// Notes that the error about to be reported would be mended by more lines, if the text ends here.
    void note_open_end();

    bool is_stuck() const { return stuck_; }
    void get_stuck() { stuck_ = true; }
    /// If stuck, skips to one of `spellings` within the statement. Returns whether reading can go on.
    bool resume_at(std::initializer_list<std::string_view> spellings);
    /// Skips what is left of this line, and reads on from the next.
    void resume_at_next_line();

    /// Counts one level of brackets or blocks for as long as it lives.
    class Nesting {
    public:
        explicit Nesting(Parser& parser);
        Nesting(const Nesting&) = delete;
        ~Nesting() { --parser_.nesting_; }

    private:
        Parser& parser_;
    };

    /// Counts one link of a chain that is read by recursion, for as long as it lives.
    class Link {
    public:
        explicit Link(Parser& parser);
        Link(const Link&) = delete;
        ~Link() { --parser_.links_; }

    private:
        Parser& parser_;
    };

private:
    friend class Brackets;

    // parser.cpp
    NodeId add_node(Node node, std::span<const NodeId> children);
    Span from(Span start) const { return {start.begin, std::max(start.begin, previous_.span.end)}; }
    void give_up(Span span, Code code, int limit);
    void poll() const;

    // expression.cpp
    const Infix* infix_here() const;
    NodeId prefixed(const Prefix& prefix, int level);
    NodeId binary(const Infix& infix, NodeId left);
    NodeId int_literal();
    NodeId string_literal();
    NodeId hole(const StringPart& part);

    // recovery.cpp
    size_t error_count() const { return diagnostics_.error_count() - earlier_errors_; }
    bool at_new_statement() const;
    bool skip_statement();
    void skip_token(int& depth);
    bool at_outer_definition(const Token& owner);
    void report_unclosed(Span open);

    const Grammar& grammar_;
    const Guard* guard_;
    const SourceFile& file_;
    Tree& tree_;
    Diagnostics& diagnostics_;
    const size_t earlier_errors_;
    Lexer lexer_;
    Token token_;
    Token previous_;
    Token statement_start_;
    Token earlier_statement_start_;

    const Brackets* brackets_ = nullptr;
    int nesting_ = 0;
    int links_ = 0;
    bool lines_matter_;
    bool in_print_ = false;
    bool in_hole_ = false;
    Span negated_;  ///< the token after the latest prefix minus

    bool stuck_ = false;
    bool gave_up_ = false;  ///< past a limit; the parser stays stuck
    bool ended_early_ = false;
    Span last_complaint_;  ///< one token gets one
    Span suspect_brace_;   ///< the first `{` whose `}` is indented as if it closed an outer block
    Diagnostic unreported_{};
};

/// Reads an opening bracket, and makes line breaks blanks until close().
class Brackets {
public:
    Brackets(Parser& parser, std::string_view open, std::string_view close);
    Brackets(const Brackets&) = delete;

    /// Moves to the next item of a list with commas, and says whether there is one.
    bool next_item();
    /// Reads the closing bracket. Returns whether all from the opening one on was read without getting stuck.
    bool close();
    /// Line breaks stay significant, and separate items as commas do.
    void separate_by_lines() { parser_.lines_matter_ = lines_separate_ = true; }
    /// next_item() also stops at `;`.
    void allow_rows() { has_rows_ = true; }

private:
    friend class Parser;

    void fail(bool wants_comma);

    Parser& parser_;
    std::optional<Parser::Nesting> nesting_;
    const Brackets* outer_;
    std::string_view open_;
    std::string_view close_;
    Span open_span_;
    bool outer_lines_matter_;
    bool is_open_;
    bool is_intact_;
    bool has_items_ = false;
    bool lines_separate_ = false;
    bool has_rows_ = false;
};

}  // namespace rk::syntax
