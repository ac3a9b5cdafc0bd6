#include <cmath>
#include <random>

#include "formats/svg/chart.h"
#include "support/errors.h"
#include "values/date.h"

namespace rk::svg {
namespace {

std::string tick_labels(Measure measure, double low, double high, Ends ends = Ends::AtTicks) {
    std::string labels;
    for (const Tick& tick : choose_ticks(measure, low, high, 6, ends).marks)
        labels += (labels.empty() ? "" : " | ") + tick.label + (tick.note.empty() ? "" : "/" + tick.note);
    return labels;
}

std::string date_labels(std::string_view low, std::string_view high) {
    return tick_labels(Measure::Date, double(checked_date(low).days), double(checked_date(high).days));
}

TEST(Ticks, AreRoundNumbers) {
    EXPECT_EQ(tick_labels(Measure::Number, 3, 97), "0 | 20 | 40 | 60 | 80 | 100");
    EXPECT_EQ(tick_labels(Measure::Number, 3, 97, Ends::AtData), "20 | 40 | 60 | 80");
    EXPECT_EQ(tick_labels(Measure::Number, -0.1, 0.1 + 0.2), "−0.1 | 0.0 | 0.1 | 0.2 | 0.3");
    EXPECT_EQ(tick_labels(Measure::WholeNumber, 2024, 2026), "2024 | 2025 | 2026");
    EXPECT_EQ(tick_labels(Measure::Money, 0, 1900), "0 | 500 | 1,000 | 1,500 | 2,000");
    EXPECT_EQ(tick_labels(Measure::Money, 4.1, 4.5), "4.10 | 4.20 | 4.30 | 4.40 | 4.50");
    EXPECT_EQ(tick_labels(Measure::Number, 0, 2e20), "0 | 5e19 | 1e20 | 1.5e20 | 2e20");
    EXPECT_EQ(tick_labels(Measure::Number, 1e-9, 5e-9), "1e-9 | 2e-9 | 3e-9 | 4e-9 | 5e-9");
    EXPECT_EQ(tick_labels(Measure::WholeNumber, 5, 5), "4 | 5 | 6");
}

TEST(Ticks, FollowTheCalendar) {
    EXPECT_EQ(date_labels("2025-12-30", "2026-01-02"), "30 Dec/2025 | 31 Dec | 1 Jan/2026 | 2 Jan");
    EXPECT_EQ(date_labels("2026-03-01", "2026-03-25"), "2 Mar/2026 | 9 Mar | 16 Mar | 23 Mar");
    EXPECT_EQ(date_labels("2025-06-15", "2026-08-15"), "Jul/2025 | Oct | Jan/2026 | Apr | Jul");
    EXPECT_EQ(date_labels("1999-01-04", "2021-01-01"), "2000 | 2005 | 2010 | 2015 | 2020");
    EXPECT_EQ(date_labels("0001-01-01", "9999-12-31"), "2000 | 4000 | 6000 | 8000");
    EXPECT_EQ(date_labels("9999-12-31", "9999-12-31"), "30 Dec/9999 | 31 Dec");
}

TEST(Ticks, SpanAnyFiniteData) {
    std::mt19937 random(3);
    const auto any = [&] { return std::ldexp(int(random() % 2001) - 1000, int(random() % 2090) - 1075); };
    for (int i = 0; i < 5000; ++i) {
        const double a = any();
        const double b = i % 2 == 0 ? any() : a - std::ldexp(a, -int(random() % 60));
        const Ticks ticks = choose_ticks(Measure::Number, std::min(a, b), std::max(a, b), 6, Ends::AtTicks);
        ASSERT_TRUE(ticks.marks.size() >= 2 && ticks.marks.size() <= 8) << a << " " << b;
        ASSERT_NEAR(ticks.fraction(a), 0.5, 0.500001) << a << " " << b;
        for (size_t k = 1; k < ticks.marks.size(); ++k)
            ASSERT_NE(ticks.marks[k].label, ticks.marks[k - 1].label);
    }
}

class Charts : public testing::Test, public Writer {
protected:
    void write(std::string_view bytes) override { text += bytes; }
    void commit() override {}

    void lines(const Chart& chart, const std::vector<double>& xs) {
        text.clear();
        write_line_chart(chart, xs, *this, guard);
    }
    void bars(const Chart& chart, const std::vector<std::string>& categories) {
        text.clear();
        write_bar_chart(chart, categories, *this, guard);
    }
    int count(std::string_view piece) const {
        int found = 0;
        for (size_t at = text.find(piece); at != std::string::npos; at = text.find(piece, at + 1)) ++found;
        return found;
    }

    Guard guard;
    std::string text;
};

TEST_F(Charts, ShowTitleLegendAndUnits) {
    const Chart chart{"Plan", {}, {Measure::Money, "Cost", "EUR"}, {{"Low", {1200, -3.5}}, {"High", {7, 8}}}};
    bars(chart, {"North", "South"});
    for (const char* label : {"Plan", "Low", "High", "Cost (EUR)", "North", "−3.50"})
        EXPECT_EQ(count(fmt::format(">{}</text>", label)), 1) << label;
    EXPECT_EQ(count("<rect x="), 4 + 2);
    lines(chart, {1, 2});
    EXPECT_EQ(count("stroke-linejoin"), 2);
    EXPECT_EQ(count("<circle"), 4);
}

TEST_F(Charts, KeepTextAsText) {
    const std::string awkward = "<b>&{}\x01\xff";
    bars({awkward, {.label = awkward}, {.label = awkward}, {{awkward, {1}}}}, {awkward});
    EXPECT_EQ(count(">&lt;b&gt;&amp;{} \uFFFD<"), 6);
    EXPECT_EQ(count("<b>"), 0);
    bars({.series = {{"", {1}}}}, {std::string(5000, 'x')});
    EXPECT_EQ(count("x…<"), 1);
}

TEST_F(Charts, LeaveGaps) {
    Series series{"", std::vector<double>(100, 1.0)};
    std::vector<double> xs;
    for (int i = 0; i < 100; ++i) xs.push_back(i);
    series.values[50] = NAN;
    series.values[52] = INFINITY;
    lines({.series = {series}}, xs);
    EXPECT_EQ(count("stroke-linejoin"), 2);
    EXPECT_EQ(count("<circle"), 1);
}

TEST_F(Charts, DrawDegenerateData) {
    const std::vector<double> cases[] = {{},          {NAN},     {0}, {5, 5}, {-1.79e308, 1.79e308},
                                         {5e-324, 0}, {1.79e308}};
    for (const std::vector<double>& values : cases) {
        for (const bool as_bars : {false, true}) {
            const Chart chart{.series = {{"", values}}};
            if (as_bars)
                bars(chart, std::vector<std::string>(values.size(), "x"));
            else
                lines(chart, values);
            EXPECT_EQ(count("nan") + count("inf") + count("=\"-"), 0) << text;
            EXPECT_EQ(count("No data"), values.empty() || std::isnan(values[0]) ? 1 : 0);
            EXPECT_TRUE(text.ends_with("</svg>\n"));
        }
    }
}

TEST_F(Charts, ThinALongSeriesButKeepItsPeaks) {
    Chart chart{.series = {{"", std::vector<double>(200'000, 0.0)}}};
    std::vector<double> xs;
    for (int i = 0; i < 200'000; ++i) xs.push_back(i);
    chart.series[0].values[123'457] = 10;
    lines(chart, xs);
    EXPECT_LT(text.size(), 100'000U);
    EXPECT_EQ(count(" 36.0L"), 2) << "the top grid line and the peak";
    guard.stop(Guard::Reason::Cancelled);
    EXPECT_RAISES(lines(chart, xs), Code::cancelled);
}

}  // namespace
}  // namespace rk::svg
