#pragma once

#include "formats/csv/records.h"
#include "values/date.h"

namespace rk::csv {

/// Reads the dates in one column. Each cell may narrow down the order of day, month and year; for one that
/// depends on what is still open, such as `01/02/2026`, the rows ahead are consulted.
class DateFormat {
public:
    /// `pattern` is empty, gives the order as `DD/MM/YYYY` does, or is `serial` for a spreadsheet's numbers.
    /// Raises Code::csv_bad_option.
    explicit DateFormat(std::string_view pattern = "");

    /// Raises an error that names the column. It may read the current record again.
    Date read(RecordReader& records, size_t column, std::string_view name) {
        if (std::optional<Date> date = parse_date(records.cell(column).text)) return *date;
        return read_spelled(records, column, name);
    }

private:
    struct Readings;

    static Readings readings_of(std::string_view text);
    Date read_spelled(RecordReader& records, size_t column, std::string_view name);
    void observe(const Readings& readings, uint64_t line);
    void look_ahead(RecordReader& records, size_t column, const Readings& doubtful);

    unsigned open_;  ///< a bit for each order that the column may have
    bool is_chosen_;
    uint64_t settling_line_ = 0;
};

}  // namespace rk::csv
