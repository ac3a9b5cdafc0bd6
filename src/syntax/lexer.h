#pragma once

#include "base/diagnostic.h"
#include "syntax/lexicon.h"
#include "syntax/options.h"
#include "syntax/tree.h"

namespace rk::syntax {

/// A stretch of a string: text, or a hole with its braces.
struct StringPart {
    Span span;
    std::string text;  ///< with its escapes resolved; a hole's format
    Span expression;   ///< nowhere, unless this is a hole
};

/// Makes one token at a time. It reports a fault and carries on, and past the end it keeps giving End.
class Lexer {
public:
    Lexer(const Lexicon& lexicon, const SourceFile& file, const Options& options, Diagnostics& diagnostics);

    Token next();
    /// Of the latest literal. An Int one above the largest, which needs a minus before it, is negative.
    const Literal& value() const { return value_; }
    /// Takes a String token apart, and reports its faulty escapes. There is at least one part.
    std::vector<StringPart> parts_of(const Token& string);

    /// A copy that reports nothing, for looking ahead.
    Lexer silent() const;
    /// A lexer for one stretch of the same file.
    Lexer within(Span span) const;
    bool ended_in_comment() const { return ended_in_comment_; }
    const Habit* habit(std::string_view written) const;
    void report_int_range(Span span);

    // For Lexicon::scan.

    std::string_view rest() const { return text_.substr(at_); }
    /// All that comes before this token.
    std::string_view passed() const { return text_.substr(0, start_); }
    /// '\0' past the end.
    char peek(size_t ahead = 0) const { return character(at_ + ahead); }
    void skip(size_t bytes) { at_ += bytes; }
    void set_value(Literal value) { value_ = value; }
    /// The token's text so far.
    std::string_view taken() const { return text_.substr(start_, at_ - start_); }
    /// Reports the token so far.
    template <typename... Arguments>
    TokenKind reject(Code code, const Arguments&... arguments) {
        report(start_, at_, code, arguments...);
        return TokenKind::Invalid;
    }
    /// Reports the next bytes, without taking them.
    template <typename... Arguments>
    void warn(size_t bytes, Code code, const Arguments&... arguments) {
        report(at_, at_ + bytes, code, arguments...);
    }
    /// Makes the token so far a Date, or reports that there is no such day.
    TokenKind date(int year, int month, int day);

private:
    struct Numeral;
    struct HoleEnd {
        size_t expression;
        size_t brace;
    };
    static constexpr size_t nowhere = std::string_view::npos;

    char character(size_t at) const { return at < text_.size() ? text_[at] : '\0'; }
    template <typename... Arguments>
    void report(size_t from, size_t to, Code code, const Arguments&... arguments) {
        if (diagnostics_) diagnostics_->report(file_->span(from, to), code, arguments...);
    }

    // lexer.cpp
    void skip_blanks();
    bool skip_comment();
    void skip_foreign_comment(const CommentStyle& style);
    bool skip_past(const CommentStyle& style);
    TokenKind scan(Token& token);
    size_t letter_length(size_t ahead = 0) const;
    TokenKind word(Token& token);
    std::string_view keyword_meant(std::string_view written) const;
    void check_name(std::string_view name);
    TokenKind sign();
    TokenKind stray_character();

    // lexer_numbers.cpp
    TokenKind number();
    void skip_digits();
    Numeral scan_numeral();
    const char* fault_of(const Numeral& numeral);
    TokenKind int_value(std::string_view digits);
    TokenKind float_value(std::string_view digits);
    TokenKind decimal_value(std::string digits, bool is_percentage);

    // lexer_strings.cpp
    size_t quote_length(size_t at) const;
    TokenKind string();
    TokenKind foreign_string(std::string_view close, std::string_view quotes);
    size_t plain_string_end() const;
    size_t interpolated_string_end(size_t at, int depth);
    std::optional<HoleEnd> hole_end(size_t at, int depth);
    size_t escape_length(size_t at) const;
    void unescape(size_t at, std::string& text);

    const Lexicon* lexicon_;
    const SourceFile* file_;
    const Options* options_;
    Diagnostics* diagnostics_;  ///< null when looking ahead
    std::string_view text_;     ///< from the file's start to where this lexer stops
    size_t at_ = 0;
    size_t start_ = 0;  ///< of the token being read
    /// After an unclosed hole the rest of its line is not searched again, which keeps the time linear.
    size_t unclosed_hole_until_ = 0;
    uint32_t indent_ = 0;
    bool starts_line_ = true;
    bool in_indent_ = true;
    bool ended_in_comment_ = false;
    bool holes_too_deep_ = false;
    Literal value_;
};

}  // namespace rk::syntax
