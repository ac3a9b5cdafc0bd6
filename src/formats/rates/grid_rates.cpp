#include <algorithm>
#include <set>

#include "base/utf8.h"
#include "formats/rates/draft.h"

namespace rk::rates {
namespace {

/// A token is one of `; \ @`, or what lies between those, spaces and comments. It is empty at the end.
class GridScanner {
public:
    explicit GridScanner(std::string_view text) : text_(text) {
        // A spreadsheet saves the grid with commas between its cells, which shows in the header.
        advance();
        const std::string_view header =
            text.substr(offset(), text.find_first_of(";\n#", offset()) - offset());
        commas_are_spaces_ = header.find(',') != std::string_view::npos;
        at_ = 0;
        advance();
    }

    std::string_view token() const { return token_; }
    size_t offset() const { return at_ - token_.size(); }
    /// Where the token before this one ends.
    size_t last_end() const { return last_end_; }

    void advance() {
        last_end_ = at_;
        while (at_ < text_.size()) {
            const utf8::Character next = utf8::decode(text_.substr(at_));
            if (next.code != '#' && !is_space(next.code)) break;
            at_ = next.code == '#' ? std::min(text_.find('\n', at_), text_.size()) : at_ + next.length;
        }
        const size_t start = at_;
        while (at_ < text_.size()) {
            const utf8::Character next = utf8::decode(text_.substr(at_));
            if (next.code == '#' || is_space(next.code) || (is_mark(next.code) && at_ > start)) break;
            at_ += next.length;
            if (is_mark(next.code)) break;
        }
        token_ = text_.substr(start, at_ - start);
    }

    /// Whether the token is a code that opens a line of rates. That ends a row whose `;` is missing.
    bool starts_row() const {
        const std::string_view gap = text_.substr(last_end_, offset() - last_end_);
        if (gap.find('\n') == std::string_view::npos || !is_code(token_)) return false;
        GridScanner ahead = *this;
        ahead.advance();
        return !ahead.token_.empty() && ahead.token_ != ";" && !is_code(ahead.token_);
    }

private:
    static bool is_mark(char32_t code) { return code == ';' || code == '\\' || code == '@'; }
    bool is_space(char32_t code) const {
        return utf8::is_space(code) || code == '"' || (code == ',' && commas_are_spaces_);
    }

    std::string_view text_;
    std::string_view token_;
    size_t at_ = 0;
    size_t last_end_ = 0;
    bool commas_are_spaces_ = false;
};

class GridRates {
public:
    GridRates(std::string_view text, Draft& draft) : text_(text), draft_(draft), scanner_(text) {}

    // grid = header {row}
    bool read() {
        if (token().empty()) return false;
        read_header();
        while (!token().empty()) read_row();
        return true;
    }

private:
    std::string_view token() const { return scanner_.token(); }
    void advance() {
        draft_.guard.poll();
        scanner_.advance();
    }
    bool at_line_end() const { return token().empty() || token() == ";" || scanner_.starts_row(); }

    void end_line() {
        if (token() == ";") return advance();
        draft_.report(
            text_, scanner_.last_end(),
            describe(Code::rates_expected, "`;`", token().empty() ? "the end of the file" : "the next row"));
    }

    void expected(std::string_view what) {
        draft_.report(text_, scanner_.offset(), describe(Code::rates_expected, what, found_text(token())));
    }

    // header = ["\" | "@"] code {code} ";"
    void read_header() {
        if (token() == "\\" || token() == "@") advance();
        if (at_line_end()) expected("a currency's code");
        for (; !at_line_end(); advance()) {
            if (!is_code(token())) expected("a currency's code");
            const Currency target = targets_.emplace_back(draft_.currency(token()));
            if (!in_header_.insert(target).second)
                draft_.report(text_, scanner_.offset(),
                              describe(Code::rates_repeated_code, excerpt(token()), "column"));
            draft_.add(draft_.column(target, target), std::nullopt, Decimal::from_int(1));
        }
        end_line();
    }

    std::optional<Currency> read_row_code() {
        const std::optional<Currency> source = draft_.currencies.find(token());
        if (!source || !in_header_.contains(*source)) {
            expected("a currency of the header");
            return std::nullopt;
        }
        if (!has_row_.insert(*source).second)
            draft_.report(text_, scanner_.offset(),
                          describe(Code::rates_repeated_code, excerpt(token()), "row"));
        return source;
    }

    // row = code {number} ";"
    void read_row() {
        const std::string_view code = token();
        const size_t start = scanner_.offset();
        const std::optional<Currency> source = read_row_code();
        advance();
        if (code == ";") return;
        size_t count = 0;
        for (; !at_line_end(); advance(), ++count) {
            const bool is_unsigned = token()[0] >= '0' && token()[0] <= '9';
            const std::optional<Decimal> rate = is_unsigned ? parse_decimal(token()) : std::nullopt;
            if (!rate)
                expected("a rate such as `4.25`, with at most 18 decimal places");
            else if (rate->units == 0)
                expected("a rate above zero");
            else if (source && count < targets_.size())
                draft_.add(draft_.column(*source, targets_[count]), std::nullopt, *rate);
        }
        if (count != targets_.size() && source)
            draft_.report(text_, start,
                          describe(Code::rates_row_length, excerpt(code), targets_.size(), count));
        end_line();
    }

    std::string_view text_;
    Draft& draft_;
    GridScanner scanner_;
    std::vector<Currency> targets_;
    std::set<Currency> in_header_;
    std::set<Currency> has_row_;
};

}  // namespace

bool read_grid_rates(std::string_view text, Draft& draft) {
    return GridRates(text, draft).read();
}

}  // namespace rk::rates
