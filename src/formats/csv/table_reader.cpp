#include "formats/csv/table_reader.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "base/utf8.h"

namespace rk::csv {
namespace {

char separator_option(std::string_view text) {
    const bool is_usable = text.size() == 1 && text[0] != '"' && (text[0] >= ' ' || text[0] == '\t');
    if (!text.empty() && !is_usable)
        raise(Code::csv_bad_option, "separator", excerpt(text), R"(one character, such as ";" or "\t")");
    return text.empty() ? '\0' : text[0];
}

char mark_option(std::string_view text) {
    if (!text.empty() && text != "." && text != ",")
        raise(Code::csv_bad_option, "decimal", excerpt(text), R"("." or ",")");
    return text.empty() ? '\0' : text[0];
}

}  // namespace

template <typename... Details>
void TableReader::fail(size_t index, Code code, const Details&... details) const {
    records_.fail(
        index, describe(code, excerpt(header_.name(index)), excerpt(records_.cell(index).text), details...));
}

TableReader::TableReader(RecordReader& records, std::vector<Field> fields, const Options& options,
                         const CurrencyTable& currencies)
    : records_(records), currencies_(currencies), header_(read_header(fields, options)) {
    const char mark = mark_option(options.decimal);
    const DateFormat dates(options.dates);
    for (Field& field : fields) {
        const size_t index = require_column(field.header, field.name);
        columns_.push_back({std::move(field), index, NumberFormat({index}, mark), dates});
    }
    bind_currency_columns(options);
    name_witnesses();

    // A row that ends early may be cut off or shifted, so only optional fields may be left out.
    std::vector<bool> may_lack(header_.size());
    for (const Column& column : columns_) may_lack[column.index] = column.field.is_optional;
    least_cells_ = header_.size();
    while (least_cells_ > 0 && may_lack[least_cells_ - 1]) --least_cells_;
}

Header TableReader::read_header(const std::vector<Field>& fields, const Options& options) {
    std::set<std::string> wanted;
    for (const Field& field : fields) wanted.insert(folded(field.header));
    const auto score = [&](std::span<const Cell> cells) {
        std::set<std::string> found;
        for (const Cell& cell : cells)
            if (std::string name = folded(cell.text); wanted.contains(name)) found.insert(std::move(name));
        return found.size();
    };
    if (!find_header(records_, separator_option(options.separator), score))
        records_.fail(0, describe(Code::csv_no_header));
    return Header(records_);
}

size_t TableReader::require_column(std::string_view header, std::string_view field) const {
    if (const std::optional<size_t> index = header_.find(header, records_)) return *index;
    std::string names;
    for (size_t i = 0; i < header_.size(); ++i) names += (i == 0 ? "`" : ", `") + header_.name(i) + "`";
    records_.fail(0, describe(Code::csv_missing_column, excerpt(header), excerpt(names), excerpt(field)));
}

/// An amount `fee` takes its currency from a column `fee currency`, or else from `currency`.
void TableReader::bind_currency_columns(const Options& options) {
    for (Column& column : columns_) {
        if (column.field.numbers != Numbers::Money) continue;
        std::optional<size_t>& index = column.currency_index;
        index = header_.find(column.field.header + " currency", records_);
        if (!index && !options.currency_header) index = header_.find("currency", records_);
        if (!index && options.currency_header && !options.currency_header->empty())
            index = require_column(*options.currency_header, "currency");
        if (index == column.index) index.reset();
        column.shares_currency_column = std::any_of(
            columns_.begin(), columns_.end(), [&](const Column& other) { return other.index == index; });
    }
}

/// A column of whole numbers has no fractions to show its decimal mark, so it takes that of the amounts.
void TableReader::name_witnesses() {
    for (Column& column : columns_) {
        if (column.field.numbers != Numbers::Whole) continue;
        for (const Column& other : columns_)
            if (other.field.numbers > Numbers::Whole) column.numbers.add_witness(other.index);
    }
}

bool TableReader::next() {
    do {
        if (!records_.next()) return false;
    } while (records_.cell(0).text.empty() && records_.is_blank());
    header_.check_row(records_, least_cells_);

    const std::span<const Cell> cells = records_.cells();
    is_empty_row_ =
        cells[0].text == empty_row_mark && !cells[0].quoted &&
        std::all_of(cells.begin() + 1, cells.end(), [](const Cell& cell) { return cell.text.empty(); });
    return true;
}

bool TableReader::has_value(size_t field) const {
    return !is_empty_row_ && !means_missing(utf8::trim(records_.cell(columns_[field].index).text));
}

bool TableReader::has_text(size_t field) const {
    const Cell& cell = records_.cell(columns_[field].index);
    return !is_empty_row_ && (!cell.text.empty() || (cell.quoted && !records_.layout.quotes_everything));
}

std::string_view TableReader::filled_cell(const Column& column) const {
    const Cell& cell = records_.cell(column.index);
    const std::string_view text = cell.quoted ? utf8::trim(cell.text) : cell.text;
    if (text.empty()) fail(column.index, Code::csv_empty_cell, excerpt(column.field.name));
    return text;
}

std::string_view TableReader::text(size_t field) const {
    const Cell& cell = records_.cell(columns_[field].index);
    const std::string_view text = cell.quoted ? cell.text : filled_cell(columns_[field]);
    return text.starts_with('\'') && looks_like_formula(text) ? text.substr(1) : text;
}

bool TableReader::boolean(size_t field) const {
    if (const std::optional<bool> value = read_bool(filled_cell(columns_[field]))) return *value;
    fail(columns_[field].index, Code::csv_bad_cell, "`true` or `false`");
}

Period TableReader::period(size_t field) const {
    if (const std::optional<Period> value = read_period(filled_cell(columns_[field]))) return *value;
    fail(columns_[field].index, Code::csv_bad_cell, "a period such as `1 year 6 months`");
}

Date TableReader::date(size_t field) {
    Column& column = columns_[field];
    filled_cell(column);
    return column.dates.read(records_, column.index, header_.name(column.index));
}

Number TableReader::read_number(Column& column) {
    const std::string& name = header_.name(column.index);
    if (const std::string_view text = filled_cell(column); means_missing(text))
        records_.fail(
            column.index,
            describe(Code::csv_bad_cell, excerpt(name), excerpt(text), "a number")
                .suggest(fmt::format("make the field `{}` optional with `?`, and it will be `none` here",
                                     excerpt(column.field.name))));
    return column.numbers.read(records_, column.index, name);
}

Decimal TableReader::read_amount(Column& column, std::string_view& unit) {
    Decimal value;
    if (!column.numbers.read_plain(filled_cell(column), value)) {
        const Number number = read_number(column);
        const std::optional<Decimal> exact = number.to_decimal();
        if (!exact)
            fail(column.index, Code::csv_bad_cell, "a number of at most 20 digits and 18 decimal places");
        value = *exact;
        unit = number.unit;
    }
    const auto units = static_cast<unsigned __int128>(value.units);
    if (units == column.sum && units != 0) check_not_total(column);
    column.sum += units;
    return value;
}

/// For a number that equals the sum of those above it. Read as data, a row of totals would double every sum.
void TableReader::check_not_total(const Column& column) const {
    for (const Cell& cell : records_.cells())
        if ((!cell.quoted || records_.layout.quotes_everything) && means_total(cell.text))
            fail(column.index, Code::csv_totals_row, excerpt(cell.text));
}

/// A plain number may come with a currency, if that is the same all through its column.
void TableReader::check_unit(Column& column, std::string_view unit) const {
    if (unit.empty() || unit == column.unit) return;
    if (!currencies_.find(unit) && currencies_of_symbol(unit).empty())
        fail(column.index, Code::csv_bad_cell, "a number");
    if (!column.unit.empty()) fail(column.index, Code::csv_mixed_currencies, excerpt(column.unit));
    column.unit = unit;
}

Decimal TableReader::decimal(size_t field) {
    std::string_view unit;
    const Decimal value = read_amount(columns_[field], unit);
    check_unit(columns_[field], unit);
    return value;
}

int64_t TableReader::integer(size_t field) {
    const Decimal value = decimal(field);
    const auto whole = static_cast<int64_t>(value.units / Decimal::one);
    if (Decimal::from_int(whole) != value)
        fail(columns_[field].index, Code::csv_bad_cell, "a whole number that fits an `int`");
    return whole;
}

double TableReader::floating(size_t field) {
    Column& column = columns_[field];
    const std::string_view text = filled_cell(column);
    if (text == "inf" || text == "-inf")
        return (text[0] == '-' ? -1 : 1) * std::numeric_limits<double>::infinity();
    if (text == "nan") return std::numeric_limits<double>::quiet_NaN();

    const Number number = read_number(column);
    const std::optional<double> value = number.to_double();
    if (!value) fail(column.index, Code::csv_bad_cell, "a number that fits a `float`");
    check_unit(column, number.unit);
    if (std::abs(*value - column.float_sum) < 1e-9 * std::abs(*value)) check_not_total(column);
    column.float_sum += *value;
    return *value;
}

/// Adds what a code or symbol in the cell `index` says to what is `known` of an amount's currency.
std::optional<Currency> TableReader::narrow_currency(std::optional<Currency> known, size_t index,
                                                     std::string_view unit) const {
    if (unit.empty()) return known;
    if (const std::optional<Currency> named = read_currency(unit, currencies_)) {
        if (!known || known == named) return named;
    } else {
        const std::string_view codes = currencies_of_symbol(unit);
        if (codes.empty()) fail(index, Code::csv_unknown_currency, excerpt(unit));
        if (!known) return find_iso_currency(codes);
        if (is_listed(currencies_.code(*known), codes)) return known;
    }
    fail(index, Code::csv_wrong_currency, currencies_.code(*known));
}

Currency TableReader::currency(size_t field) const {
    const Column& column = columns_[field];
    if (const std::optional<Currency> found = narrow_currency({}, column.index, filled_cell(column)))
        return *found;
    fail(column.index, Code::csv_bad_cell, "a currency's code");
}

Money TableReader::money(size_t field) {
    Column& column = columns_[field];
    std::string_view unit;
    const Decimal amount = read_amount(column, unit);
    if (unit.empty() && column.currency_index && !column.field.currency) {
        // A bare amount beside its code is by far the commonest.
        if (auto code = find_iso_currency(records_.cell(*column.currency_index).text)) return {amount, *code};
    }
    std::optional<Currency> currency = column.field.currency;
    if (column.currency_index && !(column.shares_currency_column && currencies_.find(unit))) {
        const Cell& code = records_.cell(*column.currency_index);
        currency = narrow_currency(currency, *column.currency_index,
                                   code.quoted ? utf8::trim(code.text) : code.text);
    }
    currency = narrow_currency(currency, column.index, unit);
    if (!currency) fail(column.index, Code::csv_no_currency, excerpt(column.field.name));
    return {amount, *currency};
}

}  // namespace rk::csv
