#include <algorithm>
#include <charconv>
#include <set>

#include "base/utf8.h"
#include "formats/csv/dates.h"
#include "formats/csv/header.h"
#include "formats/csv/numbers.h"
#include "formats/rates/draft.h"

namespace rk::rates {
namespace {

using csv::Cell;

enum class Shape : uint8_t {
    Unknown,
    Ecb,    ///< `Date,USD,JPY`: what a euro costs in each
    Nbp,    ///< `data;1USD;100JPY`: what so many units cost in złoty
    Pairs,  ///< `date,from,to,rate`
};

/// A header that names a currency.
struct Quotation {
    std::string_view code;
    uint32_t per = 0;  ///< 0 if no count is written
};

std::optional<Quotation> read_quotation(std::string_view header) {
    Quotation quotation;
    header = utf8::trim(header);
    const char* const code = std::from_chars(header.data(), header.data() + header.size(), quotation.per).ptr;
    quotation.code = utf8::trim(header.substr(static_cast<size_t>(code - header.data())));
    const bool has_count = code != header.data();
    if (quotation.code.size() != 3 || !is_code(quotation.code) || (has_count && quotation.per == 0))
        return std::nullopt;
    return quotation;
}

Shape shape_of(std::span<const Cell> cells) {
    const auto has = [&](std::string_view name) {
        return std::any_of(cells.begin(), cells.end(), [&](const Cell& cell) {
            return cell.text.size() < 4 * name.size() && !cell.text.empty() && !csv::is_digit(cell.text[0]) &&
                   csv::folded(cell.text) == name;
        });
    };
    const auto quotes = [&](bool counted) {
        return std::any_of(cells.begin(), cells.end(), [&](const Cell& cell) {
            const std::optional<Quotation> quotation = read_quotation(cell.text);
            return quotation && (quotation->per != 0) == counted && csv::read_currency(quotation->code, {});
        });
    };
    if (has("data")) return quotes(true) ? Shape::Nbp : Shape::Unknown;
    if (!has("date")) return Shape::Unknown;
    if (has("from") && has("to") && has("rate")) return Shape::Pairs;
    // A table that prices the euro has another base, and does not say which.
    return quotes(false) && !has("eur") ? Shape::Ecb : Shape::Unknown;
}

/// Faults that leave the rest of the file readable.
bool is_local(Code code) {
    return code == Code::csv_bad_cell || code == Code::csv_mixed_formats || code == Code::csv_short_row ||
           code == Code::csv_long_row;
}

class CsvRates {
public:
    /// `records` is on the header.
    CsvRates(csv::RecordReader& records, Draft& draft)
        : records_(records), draft_(draft), header_(records), numbers_({}, 0) {}

    /// A row for each day and a column for each currency.
    void read_by_day(Shape shape, size_t expected_rows) {
        const size_t day_index = column_named(shape == Shape::Nbp ? "data" : "date");
        const std::vector<Series> series = find_series(shape, expected_rows);
        std::vector<size_t> indices(series.size());
        std::transform(series.begin(), series.end(), indices.begin(),
                       [](const Series& one) { return one.index; });
        numbers_ = csv::NumberFormat(std::move(indices), 0);
        const size_t least_cells = std::max(day_index, series.back().index) + 1;
        while (records_.next()) {
            if (records_.is_blank() || (shape == Shape::Nbp && is_legend(day_index, series))) continue;
            Date day;
            const bool is_sound = attempt([&] {
                header_.check_row(records_, least_cells);
                day = dates_.read(records_, day_index, header_.name(day_index));
            });
            if (!is_sound) continue;
            for (const Series& one : series) {
                const std::string_view text = records_.cell(one.index).text;
                if (Decimal rate; numbers_.read_plain(text, rate) && rate.units > 0)
                    draft_.add(one.column, day, rate);
                else if (text != "N/A" && !csv::means_missing(utf8::trim(text)))
                    attempt([&] { draft_.add(one.column, day, read_rate(one.index)); });
            }
        }
    }

    void read_pairs() {
        const size_t day_index = column_named("date");
        const size_t from_index = column_named("from");
        const size_t to_index = column_named("to");
        const size_t rate_index = column_named("rate");
        numbers_ = csv::NumberFormat({rate_index}, 0);
        while (records_.next()) {
            if (records_.is_blank()) continue;
            attempt([&] {
                header_.check_row(records_, header_.size());
                const Date day = dates_.read(records_, day_index, header_.name(day_index));
                const Currency from = read_code(from_index);
                const Currency to = read_code(to_index);
                draft_.add(draft_.column(from, to), day, read_rate(rate_index));
            });
        }
    }

private:
    struct Series {
        size_t index;
        RateSheet::Column column;
    };

    size_t column_named(std::string_view name) const { return header_.find(name, records_).value_or(0); }

    std::vector<Series> find_series(Shape shape, size_t expected_rows) {
        const Currency base = draft_.currency(shape == Shape::Nbp ? "PLN" : "EUR");
        draft_.sheet.expect(expected_rows * header_.size());
        std::vector<Series> series;
        std::set<Currency> seen;
        for (size_t index = 0; index < header_.size(); ++index) {
            const std::optional<Quotation> quotation = read_quotation(header_.name(index));
            if (!quotation || (quotation->per != 0) != (shape == Shape::Nbp)) continue;
            // A code that is newer than the ISO list shows itself by its capitals.
            const std::optional<Currency> known = csv::read_currency(quotation->code, draft_.currencies);
            if (!known && !std::all_of(quotation->code.begin(), quotation->code.end(),
                                       [](char c) { return c >= 'A' && c <= 'Z'; }))
                continue;
            const Currency quoted = known ? *known : draft_.currency(quotation->code);
            const RateSheet::Column column = shape == Shape::Nbp
                                                 ? draft_.column(quoted, base, quotation->per, expected_rows)
                                                 : draft_.column(base, quoted, 1, expected_rows);
            if (!seen.insert(quoted).second)
                records_.fail(index, describe(Code::rates_repeated_code, quotation->code, "column"));
            series.push_back({index, column});
        }
        return series;
    }

    /// The rows of names, codes and unit counts around an NBP table.
    bool is_legend(size_t day_index, const std::vector<Series>& series) const {
        const std::string label = csv::folded(records_.cell(day_index).text);
        if (!label.empty()) return csv::is_listed(label, "kodiso nazwawaluty liczbajednostek");
        return std::none_of(series.begin(), series.end(), [&](const Series& one) {
            const std::string_view text = records_.cell(one.index).text;
            return !text.empty() && csv::is_digit(text[0]);
        });
    }

    [[noreturn]] void refuse(size_t index, std::string_view expected) const {
        records_.fail(index, describe(Code::csv_bad_cell, excerpt(header_.name(index)),
                                      excerpt(records_.cell(index).text), expected));
    }

    Currency read_code(size_t index) {
        const std::string_view code = utf8::trim(records_.cell(index).text);
        if (const std::optional<Currency> known = csv::read_currency(code, draft_.currencies)) return *known;
        // A new code is ASCII, lest letters that only look like a known code's make a second currency.
        if (!is_code(code) || utf8::count_characters(code) != code.size()) refuse(index, "a currency's code");
        return draft_.currency(code);
    }

    Decimal read_rate(size_t index) {
        if (Decimal rate; numbers_.read_plain(records_.cell(index).text, rate) && rate.units > 0) return rate;
        const csv::Number number = numbers_.read(records_, index, header_.name(index));
        const std::optional<Decimal> rate = number.to_decimal();
        if (!rate || rate->units <= 0 || !number.unit.empty())
            refuse(index, "a rate above zero with at most 18 decimal places");
        return *rate;
    }

    template <typename Step>
    bool attempt(Step step) {
        try {
            step();
            return true;
        } catch (const Error& error) {
            if (!is_local(error.diagnostic.code)) throw;
            draft_.report(error.diagnostic);
            return false;
        }
    }

    csv::RecordReader& records_;
    Draft& draft_;
    csv::Header header_;
    csv::NumberFormat numbers_;
    csv::DateFormat dates_;
};

/// read_csv's hints name options, which a rate file does not have.
void reword_hint(Diagnostic& fault) {
    if (fault.code == Code::csv_ambiguous_date || fault.code == Code::csv_serial_date)
        fault.suggest("write the dates as YYYY-MM-DD");
    if (fault.code == Code::csv_ambiguous_number) fault.suggest("write one rate with four decimal places");
    if (fault.code == Code::csv_encoding) fault.suggest("save the file as UTF-8");
}

}  // namespace

bool read_csv_rates(Reader& file, std::string_view encoding, Draft& draft) {
    csv::RecordReader records(file, std::string(draft.name), encoding, draft.guard);
    const auto score = [](std::span<const Cell> cells) -> size_t {
        return shape_of(cells) == Shape::Unknown ? 0 : 1;
    };
    try {
        if (!csv::find_header(records, 0, score)) return false;
        const Shape shape = shape_of(records.cells());
        if (shape == Shape::Unknown) return false;
        // No cell of a published table, with its separator, averages fewer bytes.
        constexpr size_t cell_bytes = 6;
        CsvRates table(records, draft);
        if (shape == Shape::Pairs)
            table.read_pairs();
        else
            table.read_by_day(shape, file.size().value_or(0) / (cell_bytes * records.cells().size()));
    } catch (Error& error) {
        reword_hint(error.diagnostic);
        throw;
    }
    if (draft.sheet.size() == 0 && draft.faults.empty())
        records.fail(0, describe(Code::rates_none, excerpt(draft.name)));
    return true;
}

}  // namespace rk::rates
