#include "formats/csv/header.h"

#include <algorithm>

#include "base/limits.h"
#include "base/utf8.h"
#include "formats/csv/words.h"

namespace rk::csv {
namespace {

constexpr std::string_view usual_separators = ",;\t|";

struct Candidate {
    size_t score = 0;
    size_t names = 0;  ///< cells with text
    size_t cells = 0;
    size_t record = 0;
    char separator = ',';

    bool beats(const Candidate& other) const {
        if (score != other.score) return score > other.score;
        if (names != other.names) return names > other.names;
        return record == other.record && cells > other.cells;
    }
};

/// The separator that a first line such as `sep=;` gives spreadsheets, or 0.
char declared_separator(RecordReader& records) {
    char found = 0;
    for (const char separator : {',', '\t'}) {
        records.layout.separator = separator;
        records.mark();
        try {
            if (records.next() && folded(records.cell(0).text.substr(0, 4)) == "sep=") {
                const std::string_view rest = records.cell(0).text.substr(4);
                if (rest.empty() && records.cells().size() > 1) found = separator;
                if (rest.size() == 1 && usual_separators.find(rest[0]) != std::string_view::npos)
                    found = rest[0];
            }
        } catch (const Error& error) {
            if (!error.diagnostic.data) throw;
        }
        records.return_to_mark();
    }
    return found;
}

/// Lets each record near the top challenge `best`. Gives the fault that ended the search, if one did.
std::optional<Diagnostic> try_separator(RecordReader& records, char separator, const HeaderScore& score,
                                        Candidate& best) {
    std::optional<Diagnostic> fault;
    records.layout.separator = separator;
    records.mark();
    try {
        size_t titles = 0;
        for (size_t record = 0;
             titles <= limits::csv_title_lines && records.can_look_further() && records.next(); ++record) {
            const std::span<const Cell> cells = records.cells();
            const auto names = static_cast<size_t>(std::count_if(
                cells.begin(), cells.end(), [](const Cell& cell) { return !cell.text.empty(); }));
            if (names == 0) continue;
            ++titles;
            const Candidate candidate{score(cells), names, cells.size(), record, separator};
            if (candidate.beats(best)) best = candidate;
        }
    } catch (const Error& error) {
        if (!error.diagnostic.data) throw;
        fault = error.diagnostic;
    }
    records.return_to_mark();
    return fault;
}

/// Whether a comma stands between two digits outside quotes, as in `1,50` or `1,234.50`.
bool may_split_a_number(const RecordReader& records) {
    const std::span<const Cell> cells = records.cells();
    const auto split = [](const Cell& left, const Cell& right) {
        return !left.quoted && !right.quoted && !left.text.empty() && !right.text.empty() &&
               is_digit(left.text.back()) && is_digit(right.text[0]);
    };
    return records.layout.separator == ',' &&
           std::adjacent_find(cells.begin(), cells.end(), split) != cells.end();
}

}  // namespace

bool find_header(RecordReader& records, char separator, const HeaderScore& score) {
    if (separator == 0) separator = declared_separator(records);
    Candidate best;
    std::optional<Diagnostic> fault;
    for (const char tried : separator == 0 ? usual_separators : std::string_view(&separator, 1)) {
        std::optional<Diagnostic> found = try_separator(records, tried, score, best);
        if (!fault) fault = std::move(found);
    }
    if (fault && best.score == 0) throw Error(std::move(*fault));
    if (best.names == 0) return false;

    records.layout.separator = best.separator;
    for (size_t record = 0; record <= best.record; ++record) records.next();
    const std::span<const Cell> cells = records.cells();
    records.layout = {
        .separator = cells.size() == 1 && separator == 0 ? Layout::no_separator : best.separator,
        .quotes_everything = std::all_of(cells.begin(), cells.end(),
                                         [](const Cell& cell) { return cell.quoted || cell.text.empty(); }),
        .carriage_returns = records.has_carriage_return()};
    return true;
}

Header::Header(const RecordReader& records) : cells_(records.cells().size()) {
    for (const Cell& cell : records.cells()) names_.emplace_back(utf8::trim(cell.text));
    while (!names_.empty() && names_.back().empty()) names_.pop_back();
    for (const std::string& name : names_) folded_names_.push_back(folded(name));
}

std::optional<size_t> Header::find(std::string_view wanted, const RecordReader& records) const {
    if (std::count(names_.begin(), names_.end(), wanted) == 1)
        return std::find(names_.begin(), names_.end(), wanted) - names_.begin();
    const std::string key = folded(wanted);
    std::optional<size_t> found;
    for (size_t column = 0; column < size(); ++column) {
        if (folded_names_[column] != key || key.empty()) continue;
        if (found)
            records.fail(column,
                         describe(Code::csv_repeated_column, excerpt(wanted), *found + 1, column + 1));
        found = column;
    }
    return found;
}

// Trailing separators add empty cells. So does a comma in an amount when the last cell is empty, and that
// shifts the row; the two are told apart by whether all rows are equally long.
void Header::check_uneven_row(const RecordReader& records, size_t least) {
    const std::span<const Cell> cells = records.cells();
    if (first_row_fault_ && cells.size() < long_row_cells_) throw Error(*first_row_fault_);
    first_row_fault_.reset();
    if (cells.size() < least) records.fail(cells.size(), describe(Code::csv_short_row, cells.size(), size()));

    const auto too_long = [&] {
        return records.at_cell(size(), describe(Code::csv_long_row, cells.size(), size()));
    };
    for (size_t column = size(); column < cells.size(); ++column) {
        if (cells[column].text.empty()) continue;
        const bool under_unnamed_column = cells.size() <= cells_ && !is_digit(cells[column].text[0]);
        if (!under_unnamed_column) throw Error(too_long());
    }
    if (cells.size() <= cells_ || cells.size() == long_row_cells_) return;
    if (!has_rows_) long_row_cells_ = cells.size();
    if (!may_split_a_number(records)) return;
    if (has_rows_) throw Error(too_long());
    first_row_fault_ = too_long();
}

}  // namespace rk::csv
