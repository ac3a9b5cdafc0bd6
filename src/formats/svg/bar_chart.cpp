#include <algorithm>

#include "formats/svg/frame.h"

namespace rk::svg {
namespace {

constexpr Font value_font{11, "#424a53"};

/// Level if all have room. Otherwise they slant, and only every so many is shown if even that is too tight.
class CategoryLabels {
public:
    CategoryLabels(const std::vector<std::string>& categories, double width) : categories_(categories) {
        constexpr double slanted_pitch = 20;
        const double slot = width / static_cast<double>(std::max<size_t>(categories.size(), 1));
        every_ = static_cast<size_t>(std::ceil(slanted_pitch / slot));
        for (size_t i = 0; i < categories.size(); i += every_)
            widest_ = std::max(widest_, tick_font.width(label(i)));
        slanted_ = widest_ + 6 > slot * static_cast<double>(every_);
    }

    double height() const { return slanted_ ? 20 + widest_ * slant : 24; }
    /// How far left of its bar the first label reaches.
    double overhang() const { return slanted_ ? tick_font.width(label(0)) * slant : 0; }

    void draw(Canvas& canvas, const Frame& frame, double slot) const {
        for (size_t i = 0; i < categories_.size(); i += every_) {
            const double x = frame.left + (static_cast<double>(i) + 0.5) * slot;
            if (slanted_)
                canvas.text({x + 4, frame.bottom + 14}, label(i), tick_font, Anchor::End, -45);
            else
                canvas.text({x, frame.bottom + 20}, label(i), tick_font, Anchor::Middle);
        }
    }

private:
    static constexpr double slant = 0.71;

    std::string label(size_t index) const { return tick_font.fit(categories_[index], 200); }

    const std::vector<std::string>& categories_;
    size_t every_;
    double widest_ = 0;
    bool slanted_;
};

/// Whether every bar's value can be written in full within `room`.
bool values_fit(const Chart& chart, double room) {
    for (const Series& series : chart.series) {
        for (const double value : series.values) {
            if (!std::isfinite(value)) continue;
            const std::string label = value_label(chart.y.measure, value);
            if (label.empty() || value_font.width(label) > room) return false;
        }
    }
    return true;
}

/// Bars start at 0. Those below it leave room for their values above the categories.
Extent bar_extent(const Chart& chart, const Guard& guard) {
    Extent extent;
    for (const Series& series : chart.series) {
        guard.poll();
        for (const double value : series.values) extent.add(value);
    }
    if (extent.is_empty()) return extent;
    extent.add(0);
    if (extent.low < 0) extent.add(extent.low - (extent.high - extent.low) * 0.06);
    return extent;
}

}  // namespace

void write_bar_chart(const Chart& chart, const std::vector<std::string>& categories, Writer& writer,
                     const Guard& guard) {
    constexpr double widest_bar = 88;
    Frame frame(chart, bar_extent(chart, guard));
    const CategoryLabels labels(categories, frame.width());
    const auto count = static_cast<double>(std::max<size_t>(categories.size(), 1));
    frame.left = std::max(frame.left, labels.overhang() + 16 - frame.width() / count / 2);

    const double slot = frame.width() / count;
    const auto series_count = static_cast<double>(std::max<size_t>(chart.series.size(), 1));
    const double pitch = std::min(slot * 0.76 / series_count, widest_bar);
    const double gap = std::min(2.0, pitch / 10);
    const bool shows_values = values_fit(chart, (series_count > 1 ? pitch : slot) - 2);

    Canvas canvas(writer, guard);
    frame.draw(canvas, labels.height());
    labels.draw(canvas, frame, slot);
    for (size_t index = 0; index < chart.series.size(); ++index) {
        const double offset = slot / 2 + (static_cast<double>(index) + 0.5 - series_count / 2) * pitch;
        for (size_t i = 0; i < categories.size(); ++i) {
            const double value = chart.series[index].values[i];
            if (!std::isfinite(value)) continue;
            const double x = frame.left + static_cast<double>(i) * slot + offset;
            const double base = frame.y_of(0);
            const double end = frame.y_of(value);
            canvas.rectangle({x - (pitch - gap) / 2, std::min(base, end)}, pitch - gap, std::abs(end - base),
                             series_colour(index));
            if (shows_values) {
                canvas.text({x, end + (value < 0 ? 14 : -5)}, value_label(chart.y.measure, value), value_font,
                            Anchor::Middle);
            }
        }
    }
    canvas.end();
}

}  // namespace rk::svg
