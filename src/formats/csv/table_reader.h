#pragma once

#include "formats/csv/dates.h"
#include "formats/csv/header.h"
#include "formats/csv/numbers.h"
#include "values/money.h"

namespace rk::csv {

enum class Numbers : uint8_t { None, Whole, Fractional, Money };

/// A column that is wanted.
struct Field {
    std::string name;
    std::string header;  ///< the name, unless it is renamed
    bool is_optional = false;
    Numbers numbers = Numbers::None;
    std::optional<Currency> currency;  ///< if the type fixes it
};

/// What a user may say about a file. What is empty is worked out.
struct Options {
    std::string dates;
    std::string decimal;
    std::string separator;
    /// The column that gives amounts their currency, if it is not `currency`. Empty for none.
    std::optional<std::string> currency_header;
};

/// Reads rows of typed cells. Each accessor takes a field's index, and raises an error that has the cell's
/// place.
class TableReader {
public:
    /// Finds the header, and a column for each field.
    TableReader(RecordReader& records, std::vector<Field> fields, const Options& options,
                const CurrencyTable& currencies);

    /// Moves to the next row that is not blank; false at the end.
    bool next();

    /// False for an empty cell, or one such as `N/A`, if its field is optional.
    bool has_value(size_t field) const;
    /// The same for text, which may say `N/A`, or be empty if it is quoted.
    bool has_text(size_t field) const;

    /// Valid until the next call.
    std::string_view text(size_t field) const;
    bool boolean(size_t field) const;
    int64_t integer(size_t field);
    Decimal decimal(size_t field);
    double floating(size_t field);
    Money money(size_t field);
    Currency currency(size_t field) const;
    Date date(size_t field);
    Period period(size_t field) const;

private:
    struct Column {
        Field field;
        size_t index;
        NumberFormat numbers;
        DateFormat dates;
        std::optional<size_t> currency_index;
        bool shares_currency_column = false;  ///< another field reads it, so it may be about something else
        std::string unit;                     ///< the first that a plain number had
        unsigned __int128 sum = 0;            ///< of the rows so far, wrapping around
        double float_sum = 0;
    };

    Header read_header(const std::vector<Field>& fields, const Options& options);
    size_t require_column(std::string_view header, std::string_view field) const;
    void bind_currency_columns(const Options& options);
    void name_witnesses();

    std::string_view filled_cell(const Column& column) const;
    Number read_number(Column& column);
    Decimal read_amount(Column& column, std::string_view& unit);
    void check_unit(Column& column, std::string_view unit) const;
    void check_not_total(const Column& column) const;
    std::optional<Currency> narrow_currency(std::optional<Currency> known, size_t index,
                                            std::string_view unit) const;

    template <typename... Details>
    [[noreturn]] void fail(size_t index, Code code, const Details&... details) const;

    RecordReader& records_;
    const CurrencyTable& currencies_;
    Header header_;
    std::vector<Column> columns_;
    size_t least_cells_ = 0;
    bool is_empty_row_ = false;
};

}  // namespace rk::csv
