#pragma once

#include <string>
#include <string_view>

namespace rk::csv {

/// Builds CSV text that TableReader reads back exactly.
class RowWriter {
public:
    /// Cells are separated by commas, or by semicolons if the decimal mark is a comma.
    explicit RowWriter(char decimal_mark = '.') : decimal_mark_(decimal_mark) {}

    /// Quotes it where that is needed, and keeps it from running as a spreadsheet formula.
    void text(std::string_view value);
    /// A number, date or name, which needs no quotes. Empty for a missing value.
    void plain(std::string_view value);
    void end_row();

    /// What has been written. The caller may clear it between rows.
    std::string output;

private:
    void start_cell();

    char decimal_mark_;
    size_t row_start_ = 0;
    size_t cells_ = 0;
};

}  // namespace rk::csv
