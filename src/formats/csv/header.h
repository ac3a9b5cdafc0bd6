#pragma once

#include <functional>

#include "formats/csv/records.h"

namespace rk::csv {

/// How many of the wanted columns a record names.
using HeaderScore = std::function<size_t(std::span<const Cell>)>;

/// Finds the separator and the header: the record near the top with the best score, and of those the widest.
/// It leaves `records` on that record, and sets their layout.
/// `separator` is 0 unless the user chose one. False if the file has no text.
bool find_header(RecordReader& records, char separator, const HeaderScore& score);

/// The names of a file's columns, and the check that each row lines up with them.
class Header {
public:
    /// Takes the current record as the header.
    explicit Header(const RecordReader& records);

    /// Up to the last column that has a name.
    size_t size() const { return names_.size(); }
    const std::string& name(size_t column) const { return names_[column]; }
    /// Raises an error if several columns match. `records` is still on the header.
    std::optional<size_t> find(std::string_view wanted, const RecordReader& records) const;

    /// Raises an error if the current row has fewer than `least` cells, or more than the header accounts for.
    void check_row(const RecordReader& records, size_t least) {
        if (records.cells().size() != names_.size() || first_row_fault_) check_uneven_row(records, least);
        has_rows_ = true;
    }

private:
    void check_uneven_row(const RecordReader& records, size_t least);

    std::vector<std::string> names_;
    std::vector<std::string> folded_names_;
    size_t cells_;               ///< with those that trailing separators make
    size_t long_row_cells_ = 0;  ///< of the first row, if it is longer than the header
    bool has_rows_ = false;
    /// Raised if later rows show that the first one is too long.
    std::optional<Diagnostic> first_row_fault_;
};

}  // namespace rk::csv
