#include "formats/svg/ticks.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "values/period.h"

namespace rk::svg {
namespace {

constexpr double largest_double = std::numeric_limits<double>::max();

/// Writes numbers that are all whole multiples of one power of ten, alike and without rounding.
class NumberStyle {
public:
    /// `largest` is in units of 10^`exponent`.
    NumberStyle(Measure measure, int64_t largest, int exponent) : exponent_(exponent) {
        const int whole_digits = static_cast<int>(std::to_string(largest).size()) + exponent;
        scientific_ = whole_digits > 15 || whole_digits < -4;
        // Four digits may be a year.
        grouped_ = measure == Measure::Money || whole_digits > 4;
        places_ = exponent >= 0 ? 0 : std::max(-exponent, measure == Measure::Money ? 2 : 0);
    }

    std::string operator()(int64_t units) const {
        const std::string digits = std::to_string(std::abs(units));
        if (units == 0 && (scientific_ || places_ == 0)) return "0";
        return (units < 0 ? "\u2212" : "") + (scientific_ ? with_exponent(digits) : in_full(digits));
    }

private:
    std::string with_exponent(std::string digits) const {
        const int power = exponent_ + static_cast<int>(digits.size()) - 1;
        digits.erase(digits.find_last_not_of('0') + 1);
        if (digits.size() > 1) digits.insert(1, ".");
        return fmt::format("{}e{}", digits, power);
    }

    std::string in_full(std::string digits) const {
        const auto places = static_cast<size_t>(places_);
        digits.append(exponent_ + places_, '0');
        if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
        size_t point = digits.size() - places;
        if (places != 0) digits.insert(point, ".");
        for (; grouped_ && point > 3; point -= 3) digits.insert(point - 3, ",");
        return digits;
    }

    int exponent_;
    int places_;
    bool scientific_;
    bool grouped_;
};

/// 1, 2 or 5 times a power of ten.
struct RoundStep {
    int digit;
    int exponent;

    long double size() const { return digit * std::pow(10.0L, exponent); }
};

RoundStep round_step_above(long double least) {
    const auto exponent = static_cast<int>(std::floor(std::log10(least)));
    for (const int digit : {1, 2, 5}) {
        if (const RoundStep step{digit, exponent}; step.size() >= least * 0.999999L) return step;
    }
    return {1, exponent + 1};
}

double nearest_double(long double value) {
    return static_cast<double>(std::clamp<long double>(value, -largest_double, largest_double));
}

Ticks number_ticks(Measure measure, double low, double high, int most_steps, Ends ends) {
    // Differences near the last digit of a double are noise, and would give labels that cannot be told apart.
    constexpr double finest_span = 1e-13;
    constexpr double smallest = 1e-300;
    const double size = std::max(std::abs(low), std::abs(high));
    if (high - low <= std::max(size * finest_span, smallest)) {
        double margin = size < smallest ? 1 : size / 10;
        if (measure == Measure::WholeNumber) margin = std::max(margin, 1.0);
        low = size < smallest ? 0 : std::max(low - margin, -largest_double);
        high = std::min(high + margin, largest_double);
    }
    const long double least_step = (static_cast<long double>(high) - low) / most_steps;
    const RoundStep step =
        round_step_above(std::max(least_step, measure == Measure::WholeNumber ? 1.0L : 0.0L));

    // A value that misses a tick only by rounding counts as on it.
    constexpr long double slack = 1e-3L;
    const long double from = low / step.size();
    const long double to = high / step.size();
    const bool outwards = ends == Ends::AtTicks;
    const auto first = static_cast<int64_t>(outwards ? std::floor(from + slack) : std::ceil(from - slack));
    const auto last = static_cast<int64_t>(outwards ? std::ceil(to - slack) : std::floor(to + slack));

    const NumberStyle style(measure, std::max(std::abs(first), std::abs(last)) * step.digit, step.exponent);
    Ticks ticks{low, high, {}};
    for (int64_t count = first; count <= last; ++count) {
        const long double value = static_cast<long double>(count) * step.size();
        ticks.low = std::min(ticks.low, nearest_double(value));
        ticks.high = std::max(ticks.high, nearest_double(value));
        if (std::abs(value) <= largest_double)
            ticks.marks.push_back({nearest_double(value), style(count * step.digit), ""});
    }
    return ticks;
}

Period date_step_above(double least_days) {
    static constexpr Period steps[] = {{0, 1}, {0, 2}, {0, 7}, {0, 14}, {1, 0}, {2, 0}, {3, 0}, {6, 0}};
    constexpr double average_month = 30.436875;
    for (const Period step : steps) {
        if (static_cast<double>(step.months) * average_month + static_cast<double>(step.days) >= least_days)
            return step;
    }
    return {12 * std::llround(round_step_above(std::max(least_days / (12 * average_month), 1.0)).size()), 0};
}

/// Weeks start on Mondays, and runs of months on firsts that divide the year evenly.
bool starts_step(Date date, Period step) {
    if (step.months == 0) return (date.days - first_date.days) % step.days == 0;
    const CivilDate civil = to_civil(date);
    return civil.day == 1 && (civil.year * 12 + civil.month - 1) % step.months == 0;
}

Ticks date_ticks(Date low, Date high, int most_steps) {
    if (low == high) {
        low = std::max(first_date, Date{low.days - 1});
        high = std::min(last_date, Date{high.days + 1});
    }
    const Period step = date_step_above(static_cast<double>(high.days - low.days) / most_steps);
    Ticks ticks{static_cast<double>(low.days), static_cast<double>(high.days), {}};
    int noted_year = 0;
    for (Date date = low; date <= high; date.days = 1 + (step.months == 0 ? date : end_of_month(date)).days) {
        if (!starts_step(date, step)) continue;
        const CivilDate civil = to_civil(date);
        const std::string year = std::to_string(civil.year);
        const std::string month(month_name(civil.month).substr(0, 3));
        const auto value = static_cast<double>(date.days);
        if (step.months >= 12) {
            ticks.marks.push_back({value, year, ""});
        } else {
            ticks.marks.push_back({value, step.months != 0 ? month : fmt::format("{} {}", civil.day, month),
                                   civil.year != noted_year ? year : ""});
        }
        noted_year = civil.year;
    }
    return ticks;
}

}  // namespace

double Ticks::fraction(double value) const {
    // Halved, so that the span of two huge values is finite.
    return (value / 2 - low / 2) / (high / 2 - low / 2);
}

Ticks choose_ticks(Measure measure, double low, double high, int most_steps, Ends ends) {
    if (measure == Measure::Date)
        return date_ticks({static_cast<int64_t>(low)}, {static_cast<int64_t>(high)}, most_steps);
    return number_ticks(measure, low, high, most_steps, ends);
}

std::string value_label(Measure measure, double value) {
    constexpr int most_places = 4;
    constexpr double most_units = 1e15;
    double scale = 1;
    for (int places = 0; places <= most_places && std::abs(value) * scale < most_units;
         ++places, scale *= 10) {
        const int64_t units = std::llround(value * scale);
        if (static_cast<double>(units) / scale == value)
            return NumberStyle(measure, std::abs(units), -places)(units);
    }
    return "";
}

}  // namespace rk::svg
