#pragma once

#include <array>

#include "formats/csv/records.h"
#include "formats/csv/words.h"
#include "values/decimal.h"

namespace rk::csv {

/// A number as a cell gives it.
struct Number {
    std::string text;       ///< `[-]digits[.digits]`
    int exponent = 0;       ///< a percent sign counts here too
    std::string_view unit;  ///< a code, symbol or other word beside it; valid as long as the record is

    /// Nothing if it is out of range or has more than 18 places.
    std::optional<Decimal> to_decimal() const;
    std::optional<double> to_double() const;
};

/// Reads the numbers in columns that share a decimal mark. Each cell may show which mark that is;
/// for one that does not and depends on it, such as `3.000`, the rows ahead are consulted.
class NumberFormat {
public:
    /// `mark` is '.' or ',' if the user chose it, and otherwise 0.
    NumberFormat(std::vector<size_t> columns, char mark)
        : columns_(std::move(columns)), mark_(mark), is_chosen_(mark != 0) {}
    /// Lets another column settle the mark where its own do not.
    void add_witness(size_t column) { witnesses_.push_back(column); }

    /// Reads a cell's text of the form `[-]digits[mark digits]` quickly, and leaves all else to read().
    bool read_plain(std::string_view text, Decimal& value) const;
    /// Raises an error that names the column. It may read the current record again.
    Number read(RecordReader& records, size_t column, std::string_view name);

private:
    struct Digits {
        uint64_t value;
        size_t places;
    };

    bool read_short(std::string_view text, Digits& digits) const;
    bool read_long(std::string_view text, Digits& digits) const;
    void observe(const RecordReader& records, size_t column);
    void look_ahead(RecordReader& records, const std::vector<size_t>& columns);

    std::vector<size_t> columns_;
    std::vector<size_t> witnesses_;
    char mark_;
    bool is_chosen_;
    uint64_t settling_line_ = 0;
};

/// For at most a word of text. No branch depends on its length, which differs from cell to cell.
inline bool NumberFormat::read_short(std::string_view text, Digits& digits) const {
    // Each byte becomes a digit's value, with zeros in front.
    uint64_t word = (word_at(text.data()) ^ each_byte * '0') << 8 * (word_bytes - text.size());
    digits.places = 0;
    if (const uint64_t above_nine = ((word + each_byte * (0x80 - 10)) | word) & each_byte << 7) {
        digits.places = static_cast<size_t>(std::countl_zero(above_nine)) / 8;
        const uint64_t before_mark = (above_nine >> 7) - 1;
        if ((above_nine & (above_nine - 1)) != 0 || mark_ == 0 ||
            text[text.size() - 1 - digits.places] != mark_)
            return false;
        word = (word & before_mark) << 8 | (word & ~before_mark << 8);
    }
    // Neighbours join into pairs, then fours, then all eight.
    word = (word * 10 + (word >> 8)) & 0x00FF'00FF'00FF'00FF;
    word = (word * 100 + (word >> 16)) & 0x0000'FFFF'0000'FFFF;
    digits.value = (word * 10'000 + (word >> 32)) & 0xFFFF'FFFF;
    return true;
}

inline bool NumberFormat::read_plain(std::string_view text, Decimal& value) const {
    static constexpr auto unit_at_places = [] {
        std::array<int64_t, Decimal::places + 1> units{Decimal::one};
        for (size_t places = 1; places < units.size(); ++places) units[places] = units[places - 1] / 10;
        return units;
    }();
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative ? 1 : 0);
    if (text.empty() || !is_digit(text[0])) return false;
    Digits digits{};
    if (!(text.size() <= word_bytes ? read_short(text, digits) : read_long(text, digits))) return false;
    const auto magnitude = static_cast<int64_t>(digits.value);
    value.units = Int128{negative ? -magnitude : magnitude} * unit_at_places[digits.places];
    return true;
}

}  // namespace rk::csv
