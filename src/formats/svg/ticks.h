#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace rk::svg {

/// What an axis measures. A date is its Date::days.
enum class Measure : uint8_t { Number, WholeNumber, Money, Date };

struct Tick {
    double value;
    std::string label;
    std::string note;  ///< a second line, such as the year under a month
};

/// The values at the ends of an axis, with `low` below `high`, and the ticks from one to the other.
struct Ticks {
    double low;
    double high;
    std::vector<Tick> marks;

    /// 0 at `low` and 1 at `high`.
    double fraction(double value) const;
};

enum class Ends : uint8_t { AtData, AtTicks };

/// Round ticks, at most about `most_steps` steps apart in all, for finite data from `low` to `high`. Data
/// that does not vary gets an axis around it. An axis of dates always ends at its data.
Ticks choose_ticks(Measure measure, double low, double high, int most_steps, Ends ends);

/// A finite number in full, written as the labels of its axis are; empty if it has too many digits.
std::string value_label(Measure measure, double value);

}  // namespace rk::svg
