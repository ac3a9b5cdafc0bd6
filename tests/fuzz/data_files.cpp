#include <algorithm>

#include "base/render.h"
#include "formats/csv/table_reader.h"
#include "formats/csv/words.h"
#include "formats/rates/rate_file.h"
#include "targets.h"

namespace rk::fuzz {
namespace {

/// Cannot be rewound, and gives a few bytes at a time.
class Pipe final : public Reader {
public:
    explicit Pipe(std::string_view bytes) : bytes_(bytes) {}

    size_t read(char* buffer, size_t capacity) override {
        return bytes_.read(buffer, std::min<size_t>(capacity, 13));
    }
    std::optional<uint64_t> size() const override { return std::nullopt; }
    void rewind() override { require(false, "a pipe is not rewound"); }

private:
    MemoryReader bytes_;
};

/// What a program's call of `read_csv` says.
struct RowType {
    std::vector<csv::Field> fields;
    std::vector<std::string_view> types;
    csv::Options options;
    std::string_view encoding;

    explicit RowType(std::string_view words) {
        while (!words.empty()) {
            const std::string_view word = csv::take_word(words);
            const size_t mark = word.find_first_of(":=");
            if (mark == 0 || mark == std::string_view::npos) continue;
            (this->*(word[mark] == ':' ? &RowType::add_field : &RowType::set_option))(word.substr(0, mark),
                                                                                      word.substr(mark + 1));
        }
    }

    void add_field(std::string_view name, std::string_view type) {
        const bool is_optional = type.ends_with('?');
        type = types.emplace_back(type.substr(0, type.find('?')));
        const std::optional<Currency> fixed = find_iso_currency(type);
        const csv::Numbers numbers = fixed || type == "money"               ? csv::Numbers::Money
                                     : type == "decimal" || type == "float" ? csv::Numbers::Fractional
                                     : type == "int"                        ? csv::Numbers::Whole
                                                                            : csv::Numbers::None;
        fields.push_back({std::string(name), std::string(name), is_optional, numbers, fixed});
    }

    void set_option(std::string_view name, std::string_view value) {
        if (name == "dates") options.dates = value;
        if (name == "decimal") options.decimal = value;
        if (name == "separator") options.separator = value;
        if (name == "currency") options.currency_header = value;
        if (name == "encoding") encoding = value;
    }
};

std::string read_cell(csv::TableReader& table, const RowType& row, size_t field,
                      const CurrencyTable& currencies) {
    const std::string_view type = row.types[field];
    if (row.fields[field].is_optional && !(type == "string" ? table.has_text(field) : table.has_value(field)))
        return "none";
    if (row.fields[field].numbers == csv::Numbers::Money) return to_string(table.money(field), currencies);
    if (type == "int") return std::to_string(table.integer(field));
    if (type == "decimal") return to_string(table.decimal(field));
    if (type == "float") return std::to_string(table.floating(field));
    if (type == "bool") return table.boolean(field) ? "true" : "false";
    if (type == "date") return to_string(table.date(field));
    if (type == "period") return to_string(table.period(field));
    if (type == "currency") return std::string(currencies.code(table.currency(field)));
    return std::string(table.text(field));
}

/// Nothing if the file is refused.
std::optional<std::string> read_rows(const RowType& row, Reader&& reader) {
    Guard guard;
    const CurrencyTable currencies;
    std::string cells;
    try {
        csv::RecordReader records(reader, "data", row.encoding, guard);
        csv::TableReader table(records, row.fields, row.options, currencies);
        while (table.next())
            for (size_t field = 0; field < row.fields.size(); ++field)
                cells += read_cell(table, row, field, currencies) + "\n";
    } catch (const Error& error) {
        render(error.diagnostic, {});
        return std::nullopt;
    }
    return cells;
}

void try_conversions(const RateTable& rates, const CurrencyTable& currencies) {
    std::vector<Currency> held = rates.held(currencies);
    held.resize(std::min<size_t>(held.size(), 3));
    for (const Currency from : held) {
        for (const Currency to : held) {
            try {
                const Money one{Decimal{Decimal::one}, from};
                const ExchangeRate rate = rates.rate(from, to, std::nullopt, currencies);
                require(rates.convert(one, to, std::nullopt, currencies) == rate.value,
                        "one unit costs the rate");
                rates.convert_rounded(one, to, 6, currencies);
                if (rate.day) rates.convert(one, to, rate.day, currencies);
            } catch (const Error& error) {
                render(error.diagnostic, {});
            }
        }
    }
}

}  // namespace

void try_csv(std::string_view bytes) {
    const size_t end = bytes.find('\n');
    if (end == std::string_view::npos) return;
    const std::string_view head = bytes.substr(0, end);
    // In a program these words are source text, whose encoding has been checked.
    if (std::any_of(head.begin(), head.end(), [](char byte) { return byte < ' ' || byte > '~'; })) return;
    const RowType row(head);
    if (row.fields.empty()) return;
    const std::string_view file = bytes.substr(end + 1);
    require_same(read_rows(row, MemoryReader(file)).value_or("an error"),
                 read_rows(row, Pipe(file)).value_or("an error"), "a pipe reads as a file does");
}

void try_rates(std::string_view bytes) {
    Guard guard;
    RateTable rates;
    CurrencyTable currencies;
    Diagnostics diagnostics;
    const RateLoad load =
        load_rate_file("rates", bytes, rates, currencies, guard, {.diagnostics = &diagnostics});
    for (const Diagnostic& diagnostic : diagnostics.all()) render(diagnostic, {});
    require((load == RateLoad::Failed) == diagnostics.has_errors(), "a load fails if it has errors");
    if (load == RateLoad::Loaded)
        try_conversions(rates, currencies);
    else
        require(rates.empty() && currencies.size() == CurrencyTable().size(),
                "a failed load changes nothing");
}

}  // namespace rk::fuzz
