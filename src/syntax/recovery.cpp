// Statements and blocks, and how the parser reports an unexpected token and finds its way back.

#include <utility>

#include "syntax/parser.h"

namespace rk::syntax {
namespace {

bool is_opener(std::string_view text) {
    return text == "(" || text == "[" || text == "{";
}

bool is_closer(std::string_view text) {
    return text == ")" || text == "]" || text == "}";
}

}  // namespace

std::string Parser::found() const {
    switch (token_.kind) {
        case TokenKind::End: return in_hole_ ? "the end of the `{ }`" : "the end of the file";
        case TokenKind::Keyword: return fmt::format("the keyword `{}`", token_.text);
        case TokenKind::String: return "a string";
        default: return fmt::format("`{}`", excerpt(token_.text));
    }
}

void Parser::note_open_end() {
    if (token_.kind == TokenKind::End && !in_hole_ && error_count() == (lexer_.ended_in_comment() ? 1 : 0))
        ended_early_ = true;
}

void Parser::report_habit(const Token& token) {
    report(token.span, Code::foreign_syntax, token.text, grammar_.lexicon.language,
           lexer_.habit(token.text)->advice);
}

Diagnostic& Parser::complain(std::string_view expected) {
    const bool is_first = token_.span == statement_start_.span;
    if (!lines_matter_ || brackets_) note_open_end();
    if (stuck_ || std::exchange(last_complaint_, token_.span) == token_.span) return unreported_;
    // Next to a faulty token, an unexpected one is most likely a part of the same slip.
    if (token_.kind == TokenKind::Invalid || (previous_.kind == TokenKind::Invalid && !is_first))
        return unreported_;
    if (token_.kind == TokenKind::End && lexer_.ended_in_comment()) return unreported_;

    // What is missing at the end of a line is reported there, and not at the start of the next.
    const bool is_cut_short =
        !is_first && (token_.kind == TokenKind::End || (token_.starts_line && !brackets_ && !in_hole_) ||
                      at_new_statement());
    const bool follows_first = !is_first && previous_.span == statement_start_.span;
    // A word that other languages reserve is a name here, so it shows as a habit only by the token after it.
    for (const Token* suspect : {is_cut_short ? nullptr : &token_, follows_first ? &previous_ : nullptr}) {
        if (!suspect || !lexer_.habit(suspect->text)) continue;

        report_habit(*suspect);
        return unreported_;
    }

    const Span place = is_cut_short && !in_hole_ ? Span{previous_.span.end, previous_.span.end} : token_.span;
    const bool line_ended = is_cut_short && grammar_.lines != Lines::Free && token_.kind != TokenKind::End;
    Diagnostic& error =
        report(place, Code::unexpected_token, expected, line_ended ? "the end of the line" : found());
    return grammar_.advise ? error.suggest(grammar_.advise(*this)) : error;
}

Diagnostic& Parser::fail(std::string_view expected) {
    Diagnostic& error = complain(expected);
    stuck_ = true;
    return error;
}

/// Whether this token, by its place and its look, starts the next statement rather than continues a broken
/// one.
bool Parser::at_new_statement() const {
    if (!token_.starts_line || token_.span == statement_start_.span) return false;
    if (contains(grammar_.statement_words, token_.text)) return true;
    if (grammar_.lines == Lines::End && (previous_.text == ":" || !brackets_)) return true;
    if (token_.text == ")" || token_.text == "]" || token_.text == "{" || token_.text == "else" ||
        token_.text == ".")
        return false;
    if (brackets_ && (token_.text == brackets_->close_ || previous_.text == ",")) return false;
    return token_.indent <= statement_start_.indent;
}

/// Skips a token, or a whole `{ }`. `depth` counts the other brackets that skipping has opened.
void Parser::skip_token(int& depth) {
    if (token_.text != "{" || grammar_.lines == Lines::End) {
        if (is_opener(token_.text)) ++depth;
        if (is_closer(token_.text) && depth > 0) --depth;
        advance();
    } else {
        int braces = 0;
        do {
            braces += (token_.text == "{") - (token_.text == "}");
            advance();
        } while (braces > 0 && has_more());
    }
    if (!has_more()) last_complaint_ = token_.span;
}

bool Parser::resume_at(std::initializer_list<std::string_view> spellings) {
    for (int depth = 0; stuck_ && has_more() && !at_new_statement(); skip_token(depth)) {
        const std::string_view text = token_.text;
        const bool opens_block = text == "{" && (previous_.kind != TokenKind::Sign || previous_.text == ")");
        if ((depth == 0 || opens_block) && contains(spellings, text)) {
            stuck_ = false;
            break;
        }
        if (text == "}" || opens_block) break;
        if (grammar_.lines == Lines::Free && (text == ";" || text == "{")) break;
        if (depth == 0 && is_closer(text))
            for (const Brackets* open = brackets_; open; open = open->outer_)
                if (open->close_ == text) return false;
    }
    return !stuck_;
}

void Parser::resume_at_next_line() {
    while (has_more() && !token_.starts_line) advance();
    stuck_ = gave_up_;
}

/// Skips the rest of a broken statement. Returns whether something that it declared may have been lost.
bool Parser::skip_statement() {
    bool lost_a_name = false;
    for (int depth = 0; has_more() && !at_new_statement();) {
        const bool is_first = token_.span == statement_start_.span;
        if (grammar_.lines == Lines::End) {
            advance();
            continue;
        }
        if (token_.text == "}" && !is_first) break;
        if (token_.text == ";" && (depth == 0 || peek().starts_line)) {
            advance();
            break;
        }
        lost_a_name |= contains(grammar_.statement_words, token_.text) || token_.text == "=" ||
                       token_.text == ":=" || (token_.text == "," && depth == 0);
        if (token_.text == "{" && (previous_.text == ")" || previous_.text == "else")) {
            stuck_ = false;
            block();  // for the errors in it
            if (token_.text != "else") return true;
            stuck_ = true;
            continue;
        }
        const bool is_brace = token_.text == "{" || token_.text == "}";
        skip_token(depth);
        if (is_brace && depth == 0 && token_.starts_line && token_.text != "else") break;
    }
    return lost_a_name;
}

void Parser::statement(Body& body, Rule rule) {
    const Token outer = std::exchange(statement_start_, token_);
    const Token outer_earlier =
        std::exchange(earlier_statement_start_, std::exchange(body.last_start, token_));
    NodeId node = NodeId::None;
    const char* definition = grammar_.definition_here(*this);
    if (!definition) {
        node = rule(*this);
    } else if (nesting_ == 0) {
        node = grammar_.definition(*this);
        body.is_damaged |= kind_of(node) == NodeKind::Invalid;
    } else {
        report(token_.span, Code::nested_definition, definition);
        grammar_.definition(*this);
        node = invalid(statement_start_.span);
        body.is_damaged = true;
    }
    if (stuck_) {
        body.is_damaged |= skip_statement() || kind_of(node) == NodeKind::Invalid;
        stuck_ = gave_up_;
    }
    if (node != NodeId::None) body.statements.push_back(node);
    statement_start_ = outer;
    earlier_statement_start_ = outer_earlier;
}

/// Whether a definition starts here that is not indented as a part of `owner`, which then lacks its `}`.
bool Parser::at_outer_definition(const Token& owner) {
    return token_.starts_line && token_.indent <= owner.indent && grammar_.definition_here(*this);
}

void Parser::report_unclosed(Span open) {
    note_open_end();
    const Span suspect = std::exchange(suspect_brace_, {});
    if (std::exchange(last_complaint_, token_.span) == token_.span) return;
    if (token_.kind == TokenKind::End && lexer_.ended_in_comment()) return;
    Diagnostic& error = report({previous_.span.end, previous_.span.end}, Code::unclosed_block, found());
    if (suspect.begin > open.begin)
        error.label(suspect, "going by the indentation, this `{` lacks its `}`");
    else
        error.label(open, "this `{` is never closed");
}

/// block = "{" {statement} "}"
NodeId Parser::block() {
    if (!at("{")) {
        note_open_end();
        fail("`{`");
    }
    const Span start = token_.span;
    if (!resume_at({"{"})) return add_list(NodeKind::Block, start, {}, {}, true);

    const Nesting nesting(*this);
    const Token open = advance();
    const Brackets* outer_brackets = std::exchange(brackets_, nullptr);
    const bool outer_lines_matter = std::exchange(lines_matter_, grammar_.lines != Lines::Free);
    Body body;
    while (has_more() && !at("}") && !at_outer_definition(statement_start_))
        statement(body, grammar_.statement);
    if (!at("}")) {
        report_unclosed(open.span);
        body.is_damaged = true;
    } else if (const Token close = advance();
               close.starts_line && close.indent < statement_start_.indent && !suspect_brace_) {
        suspect_brace_ = open.span;
    }
    brackets_ = outer_brackets;
    lines_matter_ = outer_lines_matter;
    return add_list(NodeKind::Block, open.span, body.statements, {}, body.is_damaged);
}

}  // namespace rk::syntax
