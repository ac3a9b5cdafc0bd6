#include "runtime/csv_rows.h"

#include <algorithm>

#include "formats/csv/writer.h"
#include "runtime/map.h"
#include "runtime/show.h"

namespace rk::runtime {
namespace {

using ir::Kind;

const Type* cell_type(const Type* field) {
    return field->is(Kind::Optional) ? field->element : field;
}

bool fits_a_cell(const Type* type) {
    constexpr Kind kinds[] = {Kind::Bool,     Kind::Int,  Kind::Float,  Kind::Decimal, Kind::Money,
                              Kind::Currency, Kind::Date, Kind::Period, Kind::String,  Kind::Unknown};
    return std::find(std::begin(kinds), std::end(kinds), type->kind) != std::end(kinds);
}

csv::Numbers numbers_in(const Type* type) {
    switch (type->kind) {
        case Kind::Int: return csv::Numbers::Whole;
        case Kind::Float:
        case Kind::Decimal: return csv::Numbers::Fractional;
        case Kind::Money: return csv::Numbers::Money;
        default: return csv::Numbers::None;
    }
}

/// Applies the user's renaming, in which the key `currency` may also name the column of codes.
std::vector<csv::Field> wanted_fields(const Type* row, View headers, csv::Options& options) {
    std::vector<csv::Field> fields;
    for (const ir::Field& field : row->fields) {
        const Type* type = cell_type(field.type);
        fields.push_back({field.name, field.name, type != field.type, numbers_in(type), type->currency});
    }
    for (const MapEntry entry : MapEntries(headers.object())) {
        const std::string_view key = entry.key.text();
        const std::string_view header = entry.value.text();
        const ir::Field* field = row->field(key);
        if (key == "currency")
            options.currency_header = header;
        else if (field == nullptr)
            raise(Code::csv_unknown_field, excerpt(key), row->name);
        if (field != nullptr && !header.empty())
            fields[static_cast<size_t>(field - row->fields.data())].header = header;
    }
    return fields;
}

class CsvRows final : public RowSource {
public:
    CsvRows(Context& context, const Type* row, CsvInput& input)
        : heap_(context.heap),
          row_(row),
          reader_(std::move(input.reader)),
          records_(*reader_, input.name, input.encoding, context.guard, &context.host),
          table_(records_, wanted_fields(row, input.headers, input.options), input.options,
                 context.currencies) {}

    bool advance() override { return table_.next(); }

    void take(Word* row) override {
        size_t index = 0;
        for (const ir::Field& field : row_->fields) read_field(index++, field.type, {row + field.offset});
    }

private:
    void read_field(size_t field, const Type* type, Output out) {
        if (type->is(Kind::Optional)) {
            std::fill_n(out.next, type->size(), 0);
            type = type->element;
            if (!(type->is(Kind::String) ? table_.has_text(field) : table_.has_value(field))) return;
            out.boolean(true);
        }
        switch (type->kind) {
            case Kind::Bool: return out.boolean(table_.boolean(field));
            case Kind::Int: return out.integer(table_.integer(field));
            case Kind::Float: return out.floating(table_.floating(field));
            case Kind::Decimal: return out.decimal(table_.decimal(field));
            case Kind::Money: return out.money(type, table_.money(field));
            case Kind::Currency: return out.currency(table_.currency(field));
            case Kind::Date: return out.date(table_.date(field));
            case Kind::Period: return out.period(table_.period(field));
            default: return out.object(heap_.make_string(table_.text(field)));
        }
    }

    Heap& heap_;
    const Type* row_;
    std::unique_ptr<Reader> reader_;
    csv::RecordReader records_;
    csv::TableReader table_;
};

void write_cell(Context& context, View value, bool writes_codes, csv::RowWriter& out) {
    if (value.type->is(Kind::Optional)) {
        if (!value.is_present()) return out.plain("");
        value = value.unwrap();
    }
    if (value.type->is(Kind::String)) return out.text(value.text());
    if (!value.type->currency || writes_codes) return out.plain(show(context, value));
    out.plain(to_string(value.decimal(), context.currencies.minor_places(*value.type->currency)));
}

}  // namespace

void require_struct_rows(const Type* type, std::string_view function) {
    if (type->is(Kind::Unknown)) return;
    if (!type->is(Kind::Struct) || type->fields.empty()) raise(Code::rows_not_structs, function, type->name);
}

void require_csv_rows(const Type* type, std::string_view function) {
    require_struct_rows(type, function);
    for (const ir::Field& field : type->fields)
        if (!fits_a_cell(cell_type(field.type))) raise(Code::csv_field_type, field.name, field.type->name);
}

std::unique_ptr<RowSource> open_csv_rows(Context& context, const Type* row, CsvInput input) {
    return std::make_unique<CsvRows>(context, row, input);
}

void write_csv_rows(Context& context, View rows, char decimal_mark, Writer& writer) {
    constexpr size_t batch_bytes = size_t{64} << 10;
    const std::vector<ir::Field>& fields = rows.type->element->fields;
    // A fixed currency is left out, so that spreadsheets see numbers, unless a column might seem to give it.
    const bool writes_codes = std::any_of(fields.begin(), fields.end(), [](const ir::Field& field) {
        return csv::folded(field.name).ends_with("currency");
    });
    csv::RowWriter out(decimal_mark);
    for (const ir::Field& field : fields) out.plain(field.name);
    out.end_row();
    for (int64_t index = 0; index < rows.length(); ++index) {
        context.guard.poll();
        for (const ir::Field& field : fields)
            write_cell(context, rows.element(index).field(field), writes_codes, out);
        out.end_row();
        if (out.output.size() < batch_bytes) continue;
        writer.write(out.output);
        out.output.clear();
    }
    writer.write(out.output);
}

}  // namespace rk::runtime
