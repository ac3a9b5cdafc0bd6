#include "formats/csv/writer.h"

#include <algorithm>

#include "base/utf8.h"
#include "formats/csv/words.h"

namespace rk::csv {
namespace {

bool needs_quotes(std::string_view text) {
    const auto is_special = [](char c) {
        return c == ',' || c == '"' || c == ';' || c == '|' || static_cast<unsigned char>(c) < ' ';
    };
    return text.empty() || text == empty_row_mark || std::any_of(text.begin(), text.end(), is_special) ||
           utf8::trim(text).size() != text.size() || means_total(text);
}

}  // namespace

void RowWriter::start_cell() {
    if (cells_++ == 0)
        row_start_ = output.size();
    else
        output += decimal_mark_ == ',' ? ';' : ',';
}

void RowWriter::text(std::string_view value) {
    start_cell();
    const bool quoted = needs_quotes(value);
    if (quoted) output += '"';
    if (looks_like_formula(value)) output += '\'';
    for (const char c : value) {
        if (c == '"') output += '"';
        output += c;
    }
    if (quoted) output += '"';
}

void RowWriter::plain(std::string_view value) {
    start_cell();
    for (const char c : value) output += c == '.' ? decimal_mark_ : c;
}

void RowWriter::end_row() {
    if (output.size() - row_start_ + 1 == cells_) output.insert(row_start_, empty_row_mark);
    output += '\n';
    cells_ = 0;
}

}  // namespace rk::csv
