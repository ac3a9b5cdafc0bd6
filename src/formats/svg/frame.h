#pragma once

#include <cmath>

#include "formats/svg/canvas.h"
#include "formats/svg/chart.h"

namespace rk::svg {

constexpr Font tick_font{12, "#57606a"};
constexpr std::string_view axis_colour = "#8c959f";

std::string_view series_colour(size_t index);

/// The least and the greatest of the finite values that were added; 0 if there were none.
class Extent {
public:
    void add(double value) {
        if (!std::isfinite(value)) return;
        if (empty_ || value < low) low = value;
        if (empty_ || value > high) high = value;
        empty_ = false;
    }
    bool is_empty() const { return empty_; }

    double low = 0;
    double high = 0;

private:
    bool empty_ = true;
};

/// All that surrounds a chart's data: the title, the legend, the y axis with its grid, and the axes' labels.
class Frame {
public:
    /// `values` is what the y axis must span.
    Frame(const Chart& chart, Extent values);

    /// Begins the document. `x_ticks_height` is the room to leave for the ticks of the x axis.
    void draw(Canvas& canvas, double x_ticks_height) const;

    double y_of(double value) const { return bottom - y_ticks_.fraction(value) * (bottom - top); }
    double width() const { return right - left; }

    /// The edges of the area for the data.
    double left, right, top, bottom;

private:
    struct LegendEntry {
        Point at;
        std::string text;
        std::string_view colour;
    };

    /// Returns where the legend ends.
    double lay_out_legend(double y);

    const Chart& chart_;
    bool has_data_;
    Ticks y_ticks_;
    std::vector<LegendEntry> legend_;
};

}  // namespace rk::svg
