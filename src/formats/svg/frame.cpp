#include "formats/svg/frame.h"

#include <algorithm>

namespace rk::svg {
namespace {

constexpr double page_width = 800;
constexpr double page_margin = 24;
constexpr double data_height = 340;
constexpr double text_line = 22;
constexpr double swatch_room = 18;

constexpr Font title_font{18, "#1f2328", true};
constexpr Font label_font{13, "#424a53"};
constexpr std::string_view grid_colour = "#e6e9ed";

/// The first few stay apart for readers who are colour-blind.
constexpr std::string_view palette[] = {"#2563c9", "#e8801a", "#149c7e", "#cf3e53", "#8a5cc7", "#4fb3e0",
                                        "#8c6239", "#e377b8", "#6b7683", "#a9b21f", "#17356b", "#f2c230"};

/// For all the series past the palette, since a colour used twice would mislead.
constexpr std::string_view surplus_colour = "#c4cad1";

std::string caption_of(const Axis& axis) {
    if (axis.label.empty() || axis.unit.empty()) return axis.label + axis.unit;
    return fmt::format("{} ({})", axis.label, axis.unit);
}

}  // namespace

std::string_view series_colour(size_t index) {
    return index < std::size(palette) ? palette[index] : surplus_colour;
}

Frame::Frame(const Chart& chart, Extent values)
    : chart_(chart),
      has_data_(!values.is_empty()),
      y_ticks_(choose_ticks(chart.y.measure, values.low, values.high, 7, Ends::AtTicks)) {
    if (!has_data_) y_ticks_.marks.clear();
    double widest = 0;
    for (const Tick& tick : y_ticks_.marks) widest = std::max(widest, tick_font.width(tick.label));
    left = std::round(page_margin + widest + 8);
    right = page_width - page_margin - 12;
    top = lay_out_legend(page_margin + (chart.title.empty() ? 0 : 30)) + 12;
    if (!caption_of(chart.y).empty()) top += text_line;
    bottom = top + data_height;
}

double Frame::lay_out_legend(double y) {
    const std::vector<Series>& all = chart_.series;
    if (std::all_of(all.begin(), all.end(), [](const Series& series) { return series.name.empty(); }))
        return y;
    constexpr double widest_name = 320;
    double x = page_margin;
    const auto add = [&](const std::string& text, std::string_view colour) {
        const double width = swatch_room + label_font.width(text);
        if (x + width > page_width - page_margin) {
            x = page_margin;
            y += text_line;
        }
        legend_.push_back({{x, y}, text, colour});
        x += width + 16;
    };
    const size_t named = std::min(all.size(), std::size(palette));
    for (size_t i = 0; i < named; ++i) add(label_font.fit(all[i].name, widest_name), series_colour(i));
    if (named < all.size()) add(fmt::format("{} more", all.size() - named), surplus_colour);
    return y + text_line + 4;
}

void Frame::draw(Canvas& canvas, double x_ticks_height) const {
    constexpr double text_room = page_width - 2 * page_margin;
    const std::string x_caption = caption_of(chart_.x);
    const double end = bottom + x_ticks_height + (x_caption.empty() ? 0 : text_line);
    canvas.begin(page_width, end + page_margin - 4, chart_.title);
    canvas.text({page_margin, page_margin + 14}, title_font.fit(chart_.title, text_room), title_font,
                Anchor::Start);
    for (const LegendEntry& entry : legend_) {
        canvas.rectangle({entry.at.x, entry.at.y + 2}, 12, 12, entry.colour);
        canvas.text({entry.at.x + swatch_room, entry.at.y + 12.5}, entry.text, label_font, Anchor::Start);
    }
    canvas.text({page_margin, top - 18}, label_font.fit(caption_of(chart_.y), text_room), label_font,
                Anchor::Start);
    canvas.text({(left + right) / 2, end}, label_font.fit(x_caption, width()), label_font, Anchor::Middle);

    for (const Tick& tick : y_ticks_.marks) {
        const double y = y_of(tick.value);
        canvas.line({left, y}, {right, y}, tick.value == 0 ? axis_colour : grid_colour);
        canvas.text({left - 8, y + 4}, tick.label, tick_font, Anchor::End);
    }
    if (!has_data_) {
        canvas.line({left, bottom}, {right, bottom}, axis_colour);
        canvas.text({(left + right) / 2, (top + bottom) / 2}, "No data", label_font, Anchor::Middle);
    }
}

}  // namespace rk::svg
