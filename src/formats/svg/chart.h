#pragma once

#include "base/guard.h"
#include "base/host.h"
#include "formats/svg/ticks.h"

namespace rk::svg {

struct Axis {
    Measure measure = Measure::Number;
    std::string label;
    std::string unit;  ///< such as a currency's code
};

struct Series {
    std::string name;            ///< for the legend, which is left out if no series has one
    std::vector<double> values;  ///< one that is not finite leaves a gap
};

struct Chart {
    std::string title;
    Axis x;
    Axis y;
    std::vector<Series> series;
};

// Each series has a value for each of `xs` or `categories`. The caller commits the writer.

/// Joins the points in the order given.
void write_line_chart(const Chart& chart, const std::vector<double>& xs, Writer& writer, const Guard& guard);
void write_bar_chart(const Chart& chart, const std::vector<std::string>& categories, Writer& writer,
                     const Guard& guard);

}  // namespace rk::svg
