#include <cmath>

#include "formats/svg/chart.h"
#include "runtime/as_float.h"
#include "runtime/library.h"
#include "runtime/map.h"
#include "runtime/show.h"

namespace rk::runtime {
namespace {

using ir::Kind;

/// `plot` and `bar_chart` take the same parameters.
enum PlotParameter : uint8_t { PlotXs, PlotYs, PlotFile, PlotTitle, PlotLabels, PlotXLabel, PlotYLabel };

/// What a list's elements measure, if they can be drawn. They may be optional.
std::optional<svg::Measure> measure_of(const Type* list) {
    if (!list->is(Kind::List)) return std::nullopt;
    const Type* element = list->element->is(Kind::Optional) ? list->element->element : list->element;
    switch (element->kind) {
        case Kind::Int: return svg::Measure::WholeNumber;
        case Kind::Unknown:  // the literal `[]`
        case Kind::Float:
        case Kind::Decimal: return svg::Measure::Number;
        case Kind::Money: return svg::Measure::Money;
        case Kind::Date: return svg::Measure::Date;
        default: return std::nullopt;
    }
}

bool holds_several_series(const Type* ys) {
    return ys->is(Kind::Map) || (ys->is(Kind::List) && ys->element->is(Kind::List));
}

std::optional<svg::Measure> measure_of_series(const Type* ys) {
    return measure_of(holds_several_series(ys) ? ys->element : ys);
}

void validate_series(const ir::BuiltinCall& site, std::string_view parameter) {
    const Type* ys = site.parameters[PlotYs];
    if (measure_of_series(ys).value_or(svg::Measure::Date) != svg::Measure::Date) return;
    raise(Code::plot_type, site.builtin->name(), parameter, ys->name,
          "give a list of numbers or money; for several series, a list of lists or a map from name to list");
}

void validate_plot(const ir::BuiltinCall& site) {
    const Type* xs = site.parameters[PlotXs];
    if (!measure_of(xs)) {
        raise(Code::plot_type, "plot", "xs", xs->name,
              "give a list of numbers, dates or money; `bar_chart` draws categories");
    }
    validate_series(site, "ys");
}

void validate_bar_chart(const ir::BuiltinCall& site) {
    const Type* categories = site.parameters[PlotXs];
    if (!categories->is(Kind::List))
        raise(Code::plot_type, "bar_chart", "categories", categories->name,
              "give a list, such as `keys(totals)`");
    validate_series(site, "values");
}

/// Gathers a call's arguments into a chart, charging the guard for the copies.
class ChartArguments {
public:
    /// `positions` is what an error calls the first argument's elements.
    ChartArguments(Call& call, std::string_view positions)
        : call_(call), charge_(call.context.guard), name_(call.site.builtin->name()), positions_(positions) {
        chart.title = call[PlotTitle].text();
        chart.x.label = call[PlotXLabel].text();
        chart.y.label = call[PlotYLabel].text();
        read_all_series();
        read_labels();
    }

    std::vector<double> xs() {
        chart.x.measure = measure_of(call_[PlotXs].type).value_or(svg::Measure::Number);
        return numbers(call_[PlotXs], chart.x);
    }

    std::vector<std::string> categories() {
        std::vector<std::string> names;
        for (int64_t i = 0; i < call_[PlotXs].length(); ++i)
            names.push_back(text_of(call_[PlotXs].element(i)));
        return names;
    }

    std::unique_ptr<Writer> open_file() const {
        const std::string path(call_[PlotFile].text());
        if (!path.ends_with(".svg") && !path.ends_with(".SVG"))
            raise(Code::plot_not_svg, name_, excerpt(path));
        return call_.context.host.replace(path);
    }

    svg::Chart chart;

private:
    std::string text_of(View value) {
        call_.context.guard.poll();
        std::string text = show(call_.context, value);
        charge_.add(sizeof(std::string) + text.size());
        return text;
    }

    /// `none` becomes a gap. Money gives the axis its unit.
    std::vector<double> numbers(View list, svg::Axis& axis) {
        std::vector<double> values;
        charge_.add(sizeof(svg::Series) + static_cast<size_t>(list.length()) * sizeof(double));
        values.reserve(static_cast<size_t>(list.length()));
        for (int64_t i = 0; i < list.length(); ++i) {
            call_.context.guard.poll();
            View value = list.element(i);
            if (value.type->is(Kind::Optional) && value.is_present()) value = value.unwrap();
            if (value.type->is(Kind::Money)) note_currency(value.money().currency, axis);
            values.push_back(value.type->is(Kind::Optional) ? NAN : as_float(value));
        }
        return values;
    }

    void note_currency(Currency currency, svg::Axis& axis) const {
        const std::string_view code = call_.context.currencies.code(currency);
        if (axis.unit.empty()) axis.unit = code;
        if (axis.unit != code) raise(Code::plot_mixed_currencies, name_, axis.unit, code);
    }

    void add_series(std::string name, View list) {
        const int64_t expected = call_[PlotXs].length();
        if (list.length() != expected) {
            raise(Code::plot_lengths_differ, name_, expected, positions_, list.length(),
                  name.empty() ? "" : fmt::format(" in \"{}\"", excerpt(name)));
        }
        chart.series.push_back({std::move(name), numbers(list, chart.y)});
    }

    void read_all_series() {
        const View ys = call_[PlotYs];
        chart.y.measure = measure_of_series(ys.type).value_or(svg::Measure::Number);
        if (!holds_several_series(ys.type)) {
            add_series("", ys);
        } else if (ys.type->is(Kind::Map)) {
            for (const MapEntry entry : MapEntries(ys.object())) add_series(text_of(entry.key), entry.value);
        } else {
            for (int64_t i = 0; i < ys.length(); ++i)
                add_series(ys.length() == 1 ? "" : fmt::format("Series {}", i + 1), ys.element(i));
        }
    }

    void read_labels() {
        const View labels = call_[PlotLabels];
        if (labels.length() == 0) return;
        if (static_cast<size_t>(labels.length()) != chart.series.size())
            raise(Code::plot_label_count, name_, labels.length(), chart.series.size());
        int64_t index = 0;
        for (svg::Series& series : chart.series) series.name = text_of(labels.element(index++));
    }

    Call& call_;
    Charge charge_;
    std::string_view name_;
    std::string_view positions_;
};

void draw_plot(Call& call) {
    ChartArguments arguments(call, "xs");
    const std::vector<double> xs = arguments.xs();
    const std::unique_ptr<Writer> file = arguments.open_file();
    svg::write_line_chart(arguments.chart, xs, *file, call.context.guard);
    file->commit();
}

void draw_bar_chart(Call& call) {
    ChartArguments arguments(call, "categories");
    const std::vector<std::string> categories = arguments.categories();
    const std::unique_ptr<Writer> file = arguments.open_file();
    svg::write_bar_chart(arguments.chart, categories, *file, call.context.guard);
    file->commit();
}

constexpr ir::Builtin plot_table[] = {
    {R"(plot(xs: any, ys: any, file: string = "plot.svg", title: string = "", labels: [string] = [], )"
     R"(x_label: string = "", y_label: string = ""))",
     "Writes an SVG line chart of one series or several, against numbers, dates or money.",
     R"(plot([1, 2, 3], [1, 4, 9], file: "squares.svg"); "drawn" => drawn)", draw_plot, validate_plot},
    {R"(bar_chart(categories: any, values: any, file: string = "plot.svg", title: string = "", )"
     R"(labels: [string] = [], x_label: string = "", y_label: string = ""))",
     "Writes an SVG bar chart of one series or several.",
     R"(bar_chart(["Rent", "Food"], [900 EUR, 340 EUR], title: "March"); "drawn" => drawn)", draw_bar_chart,
     validate_bar_chart},
};

}  // namespace

Builtins plot_builtins() {
    return plot_table;
}

}  // namespace rk::runtime
