#include "formats/csv/numbers.h"

#include <algorithm>
#include <charconv>

#include "base/utf8.h"

namespace rk::csv {
namespace {

/// A number taken apart, before its decimal mark is known.
struct Spelling {
    std::string digits;  ///< with dots and commas as they were, and `'` for any other grouping
    std::string_view unit;
    int exponent = 0;
    bool negative = false;
};

bool is_minus(char32_t code) {
    return code == '-' || code == U'\u2212' || code == U'\u2013';
}

bool is_apostrophe(char32_t code) {
    return code == '\'' || code == U'\u2019';
}

/// Takes a cell such as `(£1,200.50)`, `-1 200,5 zł` or `1.2E+03` apart.
class SpellingReader {
public:
    explicit SpellingReader(std::string_view text) : rest_(text) {}

    std::optional<Spelling> read() {
        read_surroundings();
        // A spreadsheet's accounting format writes zero as a dash beside the currency.
        if (rest_.empty() && has_unit_ && signs_ == 1 && spelling_.negative && !is_bracket_open_)
            return Spelling{"0", spelling_.unit};
        if (!read_digits()) return std::nullopt;
        read_exponent();
        read_surroundings();
        if (!rest_.empty() || signs_ > 1 || is_bracket_open_) return std::nullopt;
        return std::move(spelling_);
    }

private:
    bool digit_at(size_t offset) const { return offset < rest_.size() && is_digit(rest_[offset]); }
    bool at_number() const {
        return digit_at(0) || ((rest_.starts_with('.') || rest_.starts_with(',')) && digit_at(1));
    }

    /// Signs, brackets, a percent sign and a unit.
    void read_surroundings() {
        const bool after = !spelling_.digits.empty();
        while (!rest_.empty() && !at_number()) {
            const utf8::Character next = utf8::decode(rest_);
            if (is_minus(next.code) || next.code == '+' || (next.code == '(' && !after)) {
                ++signs_;
                spelling_.negative = next.code != '+';
                is_bracket_open_ |= next.code == '(';
            } else if (next.code == ')' && after && is_bracket_open_) {
                is_bracket_open_ = false;
            } else if (next.code == '%' && after && !has_unit_) {
                has_unit_ = true;
                spelling_.exponent -= 2;
            } else if (!utf8::is_space(next.code)) {
                if (!read_unit(after)) return;
                continue;
            }
            rest_.remove_prefix(next.length);
        }
    }

    bool read_unit(bool after) {
        size_t length = 0;
        while (length < rest_.size()) {
            const utf8::Character next = utf8::decode(rest_.substr(length));
            const bool is_letter = (next.code | 0x20U) >= 'a' && (next.code | 0x20U) <= 'z';
            const bool is_foreign = next.code >= 0x80 && !utf8::is_space(next.code) && !is_minus(next.code);
            const bool continues_code = after && length > 0 && (next.code == '_' || digit_at(length));
            if (!is_letter && !is_foreign && next.code != '$' && !continues_code) break;
            length += next.length;
        }
        if (length == 0 || has_unit_) return false;
        // The dot of `Fr.50` belongs to the symbol, and that of `$.50` to the number.
        if (rest_.substr(length).starts_with('.') &&
            !currencies_of_symbol(rest_.substr(0, length + 1)).empty())
            ++length;
        has_unit_ = true;
        spelling_.unit = rest_.substr(0, length);
        rest_.remove_prefix(length);
        return true;
    }

    bool read_digits() {
        if (!at_number()) return false;
        std::string& digits = spelling_.digits;
        while (!rest_.empty()) {
            const utf8::Character next = utf8::decode(rest_);
            if (is_digit(rest_[0]) || next.code == '.' || next.code == ',')
                digits += rest_[0];
            else if ((is_apostrophe(next.code) || utf8::is_space(next.code)) && digit_at(next.length))
                digits += '\'';
            else
                break;
            rest_.remove_prefix(next.length);
        }
        // In `12.-` the dash stands for no cents, and is not a sign.
        while (!is_digit(digits.back()) && !rest_.empty() && is_minus(utf8::decode(rest_).code))
            rest_.remove_prefix(utf8::decode(rest_).length);
        return true;
    }

    void read_exponent() {
        if (!rest_.starts_with('e') && !rest_.starts_with('E')) return;
        const size_t first = rest_.substr(1).starts_with('+') ? 2 : 1;
        if (!digit_at(first) && !(first == 1 && rest_.substr(1).starts_with('-'))) return;
        int16_t exponent = 0;
        const auto [end, error] =
            std::from_chars(rest_.data() + first, rest_.data() + rest_.size(), exponent);
        if (error != std::errc()) return;
        spelling_.exponent = exponent;
        rest_.remove_prefix(static_cast<size_t>(end - rest_.data()));
    }

    std::string_view rest_;
    Spelling spelling_;
    int signs_ = 0;
    bool is_bracket_open_ = false;
    bool has_unit_ = false;
};

/// Digits in threes, or in twos before the last three as in India.
bool is_well_grouped(std::string_view whole) {
    const size_t lead = whole.find_first_of(".,'");
    if (lead == std::string_view::npos) return true;
    if (lead == 0 || whole[0] == '0') return false;
    const auto has_groups_of = [&](size_t size) {
        for (size_t i = 0; i < whole.size(); ++i) {
            const size_t following = whole.size() - 1 - i;
            const bool between_groups = following >= 3 && (following - 3) % (size + 1) == 0;
            if (between_groups ? whole[i] != whole[lead] : !is_digit(whole[i])) return false;
        }
        return true;
    };
    return has_groups_of(3) || has_groups_of(2);
}

bool fits_mark(std::string_view digits, char mark) {
    const size_t point = std::min(digits.find(mark), digits.size());
    const std::string_view fraction = digits.substr(std::min(point + 1, digits.size()));
    return is_well_grouped(digits.substr(0, point)) &&
           std::all_of(fraction.begin(), fraction.end(), is_digit);
}

/// The one mark that a cell allows, or 0.
char mark_shown(const Spelling& spelling, const Cell& cell, char separator) {
    const bool dot = fits_mark(spelling.digits, '.');
    const bool comma = fits_mark(spelling.digits, ',');
    if (dot != comma) return dot ? '.' : ',';
    const bool among_commas = separator == ',' || separator == Layout::no_separator;
    return dot && among_commas && !cell.quoted && spelling.digits.find('.') != std::string::npos ? '.' : 0;
}

}  // namespace

std::optional<Decimal> Number::to_decimal() const {
    if (exponent == 0) return parse_decimal(text);
    const size_t sign = text.starts_with('-') ? 1 : 0;
    const auto shift = static_cast<size_t>(exponent < 0 ? -exponent : exponent);
    std::string shifted = text;
    const size_t point = std::min(shifted.find('.'), shifted.size());
    shifted.erase(point, 1);
    shifted.insert(exponent < 0 ? sign : shifted.size(), shift, '0');
    shifted.insert(exponent < 0 ? point : point + shift, 1, '.');
    return parse_decimal(shifted);
}

std::optional<double> Number::to_double() const {
    const std::string whole = exponent == 0 ? text : text + 'e' + std::to_string(exponent);
    double value = 0;
    if (std::from_chars(whole.data(), whole.data() + whole.size(), value).ec != std::errc())
        return std::nullopt;
    return value;
}

bool NumberFormat::read_long(std::string_view text, Digits& digits) const {
    if (text.size() > Decimal::places) return false;
    const size_t point = mark_ == 0 ? text.size() : std::min(text.find(mark_), text.size());
    for (size_t i = 0; i < text.size(); ++i) {
        if (i == point) continue;
        if (!is_digit(text[i])) return false;
        digits.value = digits.value * 10 + static_cast<uint64_t>(text[i] - '0');
    }
    digits.places = point == text.size() ? 0 : text.size() - 1 - point;
    return true;
}

void NumberFormat::observe(const RecordReader& records, size_t column) {
    const Cell& cell = records.cell(column);
    if (mark_ != 0 || cell.text.find_first_of(".,") == std::string_view::npos) return;
    if (const std::optional<Spelling> spelling = SpellingReader(cell.text).read())
        mark_ = mark_shown(*spelling, cell, records.layout.separator);
    settling_line_ = records.line();
}

void NumberFormat::look_ahead(RecordReader& records, const std::vector<size_t>& columns) {
    records.mark();
    do {
        for (const size_t column : columns) observe(records, column);
    } while (mark_ == 0 && records.can_look_further() && records.next());
    records.return_to_mark();
    records.next();
}

Number NumberFormat::read(RecordReader& records, size_t column, std::string_view name) {
    const auto text = [&] { return records.cell(column).text; };
    const auto fail = [&](Code code, const auto&... details) {
        records.fail(column, describe(code, excerpt(name), excerpt(text()), details...));
    };
    Spelling spelling = SpellingReader(text()).read().value_or(Spelling());
    if (spelling.digits.empty() || (!fits_mark(spelling.digits, '.') && !fits_mark(spelling.digits, ',')))
        fail(Code::csv_bad_cell, "a number");

    observe(records, column);
    if (mark_ == 0 && spelling.digits.find_first_of(".,") != std::string::npos) {
        look_ahead(records, columns_);
        if (mark_ == 0 && !witnesses_.empty()) look_ahead(records, witnesses_);
        if (mark_ == 0) fail(Code::csv_ambiguous_number);
        spelling = SpellingReader(text()).read().value_or(Spelling());
    }
    if (mark_ != 0 && !fits_mark(spelling.digits, mark_)) {
        const std::string_view settled = mark_ == '.' ? "a decimal point" : "a decimal comma";
        if (is_chosen_) fail(Code::csv_against_option, settled, "decimal");
        fail(Code::csv_mixed_formats, settled, settling_line_);
    }

    Number number{spelling.negative ? "-" : "", spelling.exponent, spelling.unit};
    for (const char c : spelling.digits)
        if (is_digit(c) || c == mark_) number.text += is_digit(c) ? c : '.';
    return number;
}

}  // namespace rk::csv
