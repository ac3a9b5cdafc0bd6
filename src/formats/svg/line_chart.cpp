#include <algorithm>

#include "formats/svg/frame.h"

namespace rk::svg {
namespace {

/// Draws a line through points, leaving out those that would not show: of the points that follow each other
/// within one narrow column, only the first, the highest, the lowest and the last matter.
class Polyline {
public:
    Polyline(Canvas& canvas, std::string_view colour, double thickness)
        : canvas_(canvas), colour_(colour), thickness_(thickness) {}

    void add(Point point) {
        constexpr double column_width = 0.5;
        if (count_ != 0 && std::abs(point.x - first_.x) < column_width) {
            if (point.y < highest_.y) highest_ = point;
            if (point.y > lowest_.y) lowest_ = point;
        } else {
            if (count_ != 0) put_column();
            first_ = highest_ = lowest_ = point;
        }
        last_ = point;
        ++count_;
    }

    /// Ends the line; a further point starts another.
    void lift() {
        if (count_ > 1) put_column();
        if (vertices_ != 0) close();
        // A line that goes nowhere would not show.
        if (count_ != 0 && !has_length_) canvas_.dot(last_, colour_);
        count_ = 0;
        has_length_ = false;
    }

private:
    void put_column() {
        for (const Point point : {first_, highest_, lowest_, last_}) {
            if (vertices_ == 0)
                open(point);
            else if (point.x != pen_.x || point.y != pen_.y)
                draw_to(point);
        }
    }

    void open(Point point) {
        canvas_.put(R"(<path fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round" )"
                    R"(stroke-linecap="round" d="M{:.1f} {:.1f})",
                    colour_, thickness_, point.x, point.y);
        pen_ = point;
        vertices_ = 1;
    }

    void draw_to(Point point) {
        // XML parsers refuse an attribute of many megabytes.
        constexpr size_t most_vertices = 10'000;
        if (vertices_ == most_vertices) {
            close();
            open(pen_);
        }
        canvas_.put("L{:.1f} {:.1f}", point.x, point.y);
        pen_ = point;
        ++vertices_;
        has_length_ = true;
    }

    void close() {
        canvas_.put("\"/>\n");
        vertices_ = 0;
    }

    Canvas& canvas_;
    std::string_view colour_;
    double thickness_;
    Point first_{}, highest_{}, lowest_{}, last_{};  ///< of the current column
    Point pen_{};
    size_t count_ = 0;
    size_t vertices_ = 0;
    bool has_length_ = false;
};

double widest_label(const Ticks& ticks) {
    double widest = 0;
    for (const Tick& tick : ticks.marks) widest = std::max(widest, tick_font.width(tick.label));
    return widest;
}

/// As many ticks as have room for their labels.
Ticks x_ticks(Measure measure, Extent extent, double width) {
    constexpr double gap = 24;
    constexpr int fewest_steps = 3;
    for (int steps = 12;; --steps) {
        Ticks ticks = choose_ticks(measure, extent.low, extent.high, steps, Ends::AtData);
        if (steps == fewest_steps ||
            (widest_label(ticks) + gap) * static_cast<double>(ticks.marks.size()) <= width)
            return ticks;
    }
}

}  // namespace

void write_line_chart(const Chart& chart, const std::vector<double>& xs, Writer& writer, const Guard& guard) {
    Extent across;
    Extent values;
    for (const double x : xs) across.add(x);
    for (const Series& series : chart.series) {
        guard.poll();
        for (size_t i = 0; i < xs.size(); ++i) {
            if (std::isfinite(xs[i])) values.add(series.values[i]);
        }
    }

    Frame frame(chart, values);
    Ticks ticks = x_ticks(chart.x.measure, across, frame.width());
    if (across.is_empty()) ticks.marks.clear();
    // A label at either end is centred on its tick, and must stay on the page.
    const double overhang = widest_label(ticks) / 2;
    frame.left = std::max(frame.left, overhang + 8);
    frame.right -= std::max(overhang - 28, 0.0);
    const auto x_of = [&](double x) { return frame.left + ticks.fraction(x) * frame.width(); };

    Canvas canvas(writer, guard);
    const bool has_notes = !ticks.marks.empty() && !ticks.marks.front().note.empty();
    frame.draw(canvas, has_notes ? 40 : 24);
    canvas.line({frame.left, frame.bottom}, {frame.right, frame.bottom}, axis_colour);
    for (const Tick& tick : ticks.marks) {
        const double x = x_of(tick.value);
        canvas.line({x, frame.bottom}, {x, frame.bottom + 5}, axis_colour);
        canvas.text({x, frame.bottom + 20}, tick.label, tick_font, Anchor::Middle);
        canvas.text({x, frame.bottom + 36}, tick.note, tick_font, Anchor::Middle);
    }

    constexpr size_t most_dotted = 30;
    constexpr size_t most_thick = 500;
    for (size_t index = 0; index < chart.series.size(); ++index) {
        Polyline line(canvas, series_colour(index), xs.size() <= most_thick ? 2 : 1.25);
        for (size_t i = 0; i < xs.size(); ++i) {
            guard.poll();
            const double y = chart.series[index].values[i];
            if (std::isfinite(xs[i]) && std::isfinite(y))
                line.add({x_of(xs[i]), frame.y_of(y)});
            else
                line.lift();
        }
        line.lift();
        for (size_t i = 0; xs.size() <= most_dotted && i < xs.size(); ++i) {
            const double y = chart.series[index].values[i];
            if (std::isfinite(xs[i]) && std::isfinite(y))
                canvas.dot({x_of(xs[i]), frame.y_of(y)}, series_colour(index));
        }
    }
    canvas.end();
}

}  // namespace rk::svg
