#pragma once

#include <cstddef>

/// Past each of these comes a clear refusal. docs/limits.md lists them for users.
namespace rk::limits {

/// Keeps every offset into the sources within 32 bits.
constexpr size_t source_bytes = size_t{64} << 20;
/// Brackets and blocks inside each other.
constexpr int nesting = 200;
/// The height of a syntax tree, which is what a flat chain such as `1+1+...` or `else if` uses up.
constexpr int chain_links = 20'000;
/// The stack that compiling and running recurse on. Only the part that is used takes memory.
constexpr size_t stack_bytes = size_t{256} << 20;
/// Structs are laid out flat, so nesting them could otherwise double a value's size at each level.
constexpr size_t value_words = 1024;
/// Types inside each other. A generic function that calls itself on ever larger types ends here.
constexpr int type_depth = 200;
/// Sets of argument types for one generic function.
constexpr size_t specialisations = 1000;
/// The width, and the places, that a format may ask for.
constexpr size_t format_width = 10'000;
/// One row of a CSV file, with its line end, and so any cell. A quote that is never closed ends here.
constexpr size_t csv_row_bytes = size_t{16} << 20;
/// Cells in one row: four times what a spreadsheet holds.
constexpr size_t csv_columns = 65'536;
/// Lines with text above a CSV file's header.
constexpr size_t csv_title_lines = 100;
/// How far standard input is read ahead, and kept, to settle a column's format.
constexpr size_t csv_look_ahead_bytes = size_t{4} << 20;
/// Times that the checker goes over a program whose inferred types keep widening.
constexpr int inference_rounds = 32;
/// Operations in a program once its generic functions are specialised. Each takes about 100 bytes to compile.
constexpr size_t operations = 30'000'000;
/// Diagnostics shown for one program.
constexpr size_t diagnostics = 100;
/// Bytes of one value or name quoted in a diagnostic.
constexpr size_t quoted_bytes = 400;

}  // namespace rk::limits
