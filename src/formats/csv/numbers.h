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

/// Reads the numbers in a run of columns that share a decimal mark. Each cell may show which mark that is;
/// for one that does not and depends on it, such as `3.000`, the rows ahead are consulted.
class NumberFormat {
public:
    /// `mark` is '.' or ',' if the user chose it, and otherwise 0.
    NumberFormat(size_t first_column, size_t end_column, char mark)
        : first_column_(first_column), end_column_(end_column), mark_(mark), is_chosen_(mark != 0) {}

    /// Reads `[-]digits[mark digits]` quickly, and leaves all else to read().
    bool read_plain(std::string_view text, Decimal& value) const;
    /// Raises an error that names the column. It may read the current record again.
    Number read(RecordReader& records, size_t column, std::string_view name);

private:
    void observe(const RecordReader& records, size_t column);
    void look_ahead(RecordReader& records);

    size_t first_column_;
    size_t end_column_;
    char mark_;
    bool is_chosen_;
    uint64_t settling_line_ = 0;
};

inline bool NumberFormat::read_plain(std::string_view text, Decimal& value) const {
    static constexpr auto unit_at_places = [] {
        std::array<int64_t, Decimal::places + 1> units{Decimal::one};
        for (size_t places = 1; places < units.size(); ++places) units[places] = units[places - 1] / 10;
        return units;
    }();
    if (text.empty() || text.size() > Decimal::places) return false;
    const char* at = text.data();
    const char* const end = at + text.size();
    const bool negative = *at == '-';
    at += negative ? 1 : 0;
    if (at == end || !is_digit(*at)) return false;

    int64_t digits = 0;
    for (; at != end && is_digit(*at); ++at) digits = digits * 10 + (*at - '0');
    if (at != end && (mark_ == 0 || *at++ != mark_)) return false;
    const auto places = static_cast<size_t>(end - at);
    for (; at != end && is_digit(*at); ++at) digits = digits * 10 + (*at - '0');
    value.units = Int128{negative ? -digits : digits} * unit_at_places[places];
    return at == end;
}

}  // namespace rk::csv
