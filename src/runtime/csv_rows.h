#pragma once

#include <memory>

#include "formats/csv/table_reader.h"
#include "runtime/call.h"

/// Structs as the rows of CSV files.
namespace rk::runtime {

/// Raises an error, which names `function`, unless `type` is a struct that has fields.
void require_struct_rows(const Type* type, std::string_view function);
/// The same, and each field must fit a cell.
void require_csv_rows(const Type* type, std::string_view function);

/// Where rows come from, and what the user says about them.
struct CsvInput {
    std::unique_ptr<Reader> reader;
    std::string name;
    std::string_view encoding;
    csv::Options options;
    View headers;  ///< a map from fields' names to columns' headers
};

/// Reads the header at once, and each row when it is asked for.
std::unique_ptr<RowSource> open_csv_rows(Context& context, const Type* row, CsvInput input);

/// Writes a header and a list of structs, and leaves committing to the caller. Decimal commas go with
/// semicolons.
void write_csv_rows(Context& context, View rows, char decimal_mark, Writer& writer);

}  // namespace rk::runtime
