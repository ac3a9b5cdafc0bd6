#include "runtime/text_table.h"

#include <algorithm>
#include <utility>

#include "base/utf8.h"
#include "runtime/show.h"

namespace rk::runtime {
namespace {

using ir::Kind;

constexpr std::string_view column_gap = "  ";

/// A cell's text in the parts that line up. Only a number has a whole part and a fraction.
struct TableCell {
    std::string whole;
    std::string fraction;
    std::string rest;
};

struct TableColumn {
    bool is_numeric = false;
    size_t whole = 0;
    size_t fraction = 0;
    size_t rest = 0;

    size_t width() const { return whole + fraction + rest; }
};

bool is_numeric_cell(const Type* type) {
    if (type->is(Kind::Optional)) type = type->element;
    return type->is(Kind::Int) || type->is(Kind::Float) || type->is(Kind::Decimal) || type->is(Kind::Money);
}

/// A line break or a terminal's control code would wreck the columns.
std::string without_controls(std::string_view text) {
    std::string shown;
    for (const char& c : text) {
        if (static_cast<unsigned char>(c) < ' ' || c == '\x7f')
            shown += excerpt({&c, 1});
        else
            shown += c;
    }
    return shown;
}

TableCell table_cell(Context& context, View value) {
    if (value.type->is(Kind::Optional) && !value.is_present()) return {};
    if (value.type->is(Kind::Optional)) value = value.unwrap();
    const std::string text = show(context, value);
    if (!is_numeric_cell(value.type)) return {"", "", without_controls(text)};
    const size_t code = std::min(text.find(' '), text.size());
    const size_t point = std::min(text.find('.'), code);
    return {text.substr(0, point), text.substr(point, code - point), text.substr(code)};
}

/// Builds a line with no spaces at its end.
class TableLine {
public:
    void left(std::string_view text, size_t width) {
        if (!text.empty()) text_.append(std::exchange(spaces_, 0), ' ').append(text);
        spaces_ += width - utf8::display_width(text);
    }
    void right(std::string_view text, size_t width) {
        const size_t used = utf8::display_width(text);
        spaces_ += width - used;
        left(text, used);
    }
    void end_cell() { spaces_ += column_gap.size(); }
    void print(Context& context) { context.write(text_ += '\n'); }

private:
    std::string text_;
    size_t spaces_ = 0;
};

std::vector<TableColumn> measure_columns(Context& context, View rows) {
    std::vector<TableColumn> columns;
    for (const ir::Field& field : rows.type->element->fields) {
        TableColumn& column = columns.emplace_back(TableColumn{is_numeric_cell(field.type)});
        for (int64_t row = 0; row < rows.length(); ++row) {
            context.guard.poll();
            const TableCell cell = table_cell(context, rows.element(row).field(field));
            column.whole = std::max(column.whole, cell.whole.size());
            column.fraction = std::max(column.fraction, cell.fraction.size());
            column.rest = std::max(column.rest, utf8::display_width(cell.rest));
        }
        const size_t width = std::max(column.width(), utf8::display_width(field.name));
        (column.is_numeric ? column.whole : column.rest) += width - column.width();
    }
    return columns;
}

}  // namespace

void print_table(Context& context, View rows) {
    const std::vector<ir::Field>& fields = rows.type->element->fields;
    const std::vector<TableColumn> columns = measure_columns(context, rows);
    size_t width = 0;
    for (const TableColumn& column : columns) width += column.width() + column_gap.size();
    const Charge lines(context.guard, 2 * width);

    TableLine names;
    TableLine rule;
    for (size_t i = 0; i < columns.size(); ++i) {
        if (columns[i].is_numeric)
            names.right(fields[i].name, columns[i].width());
        else
            names.left(fields[i].name, columns[i].width());
        rule.left(std::string(columns[i].width(), '-'), columns[i].width());
        names.end_cell();
        rule.end_cell();
    }
    names.print(context);
    rule.print(context);

    for (int64_t row = 0; row < rows.length(); ++row) {
        context.guard.poll();
        TableLine line;
        for (size_t i = 0; i < columns.size(); ++i) {
            const TableCell cell = table_cell(context, rows.element(row).field(fields[i]));
            line.right(cell.whole, columns[i].whole);
            line.left(cell.fraction, columns[i].fraction);
            line.left(cell.rest, columns[i].rest);
            line.end_cell();
        }
        line.print(context);
    }
}

}  // namespace rk::runtime
