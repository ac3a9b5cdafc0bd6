#pragma once

#include <span>
#include <string_view>

#include "base/guard.h"

namespace rk::finance {

/// An amount that falls due `count` times, one period apart, from `time` on.
struct TimedFlow {
    long double amount;
    long double time;
    long double count = 1;
};

/// The rate nearest `guess` at which the flows are worth nothing in all. No two may fall at one time. Raises
/// an error in the name of `function` if there is no such rate.
double break_even_rate(std::string_view function, std::span<const TimedFlow> flows, double guess,
                       Guard& guard);

}  // namespace rk::finance
