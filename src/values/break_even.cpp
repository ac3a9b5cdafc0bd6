// The search runs over x = ln(1 + rate) and looks for a zero of the gap, ln(worth of what comes in) -
// ln(worth of what goes out). Nothing overflows there, and the gap is nearly straight. Both logarithms are
// convex, so their slopes at an interval's ends bound the gap's slope inside it. That shows an interval to
// hold one root or none; any other is halved. No root is stepped over, however close two of them lie.

#include "values/break_even.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "base/diagnostic.h"

namespace rk::finance {
namespace {

using Number = long double;

/// Two floats that fall due a day apart break even within this.
constexpr Number farthest_x = 1e6;
/// Ordinary flows take a few dozen. Only a root of high multiplicity takes more than this.
constexpr int most_samples = 100'000;

/// Flows of one sign, discounted: `sum` times e^exponent.
struct Worth {
    Number exponent = -std::numeric_limits<Number>::infinity();
    Number sum = 0;
    Number timed_sum = 0;

    /// Of the logarithm. It is minus the flows' mean time.
    Number slope() const { return -timed_sum / sum; }

    /// The time of the payment that discounting leaves largest.
    static Number heaviest_time(const TimedFlow& flow, Number x) {
        return x < 0 ? flow.time + (flow.count - 1) : flow.time;
    }

    void add(const TimedFlow& flow, Number x) {
        Number time = heaviest_time(flow, x);
        Number value = std::abs(flow.amount) * std::exp(-time * x - exponent);
        if (flow.count != 1) {
            // A geometric series, running away from its heaviest payment.
            const Number n = flow.count, y = std::abs(x);
            value *= y == 0 ? n : std::expm1(-n * y) / std::expm1(-y);
            const Number mean = (n + 1) * y < 1e-5L ? (n - 1) / 2 - (n * n - 1) * y / 12
                                                    : 1 / std::expm1(y) - n / std::expm1(n * y);
            time += x < 0 ? -mean : mean;
        }
        sum += value;
        timed_sum += value * time;
    }
};

struct Sample {
    Number x;
    Number gap;
    Number noise;  ///< the rounding error that the gap may have
    Number slope_in;
    Number slope_out;

    Number slope() const { return slope_in - slope_out; }
    bool is_root() const { return std::abs(gap) <= noise; }
};

bool flows_in(const TimedFlow& flow) {
    return flow.amount > 0 && flow.count > 0;
}

bool flows_out(const TimedFlow& flow) {
    return flow.amount < 0 && flow.count > 0;
}

class RootSearch {
public:
    RootSearch(std::string_view function, std::span<const TimedFlow> flows, Guard& guard)
        : function_(function), flows_(flows), guard_(guard) {}

    Sample at(Number x) {
        if (++samples_ > most_samples) raise_unclear();
        const Worth in = worth(flows_in, x), out = worth(flows_out, x);
        const Number noise =
            8 * std::numeric_limits<Number>::epsilon() * (1 + std::abs(in.exponent) + std::abs(out.exponent));
        return {x, std::log(in.sum / out.sum) + (in.exponent - out.exponent), noise, in.slope(), out.slope()};
    }

    /// The first root on the way from `near` to `far`.
    std::optional<Sample> first_root(const Sample& near, const Sample& far) {
        if (near.is_root()) return near;
        const bool crosses = (near.gap < 0) != (far.gap < 0);
        const Number least = std::min(near.slope_in, far.slope_in) - std::max(near.slope_out, far.slope_out);
        const Number most = std::max(near.slope_in, far.slope_in) - std::min(near.slope_out, far.slope_out);
        const Number middle = (near.x + far.x) / 2;
        if (least > 0 || most < 0 || middle == near.x || middle == far.x)
            return crosses ? std::optional(refine(near, far)) : std::nullopt;
        if (!crosses && std::abs(near.gap + far.gap) > std::max(most, -least) * std::abs(far.x - near.x))
            return std::nullopt;

        const Sample halfway = at(middle);
        const auto root = first_root(near, halfway);
        return root ? root : first_root(halfway, far);
    }

    /// Pins down a root that rounding errors blur, or raises an error if they hide it.
    Number settle(Sample root) {
        const Number step = 1e-7L * std::max<Number>(1, std::abs(root.x));
        if (std::abs(root.slope()) * step < 1e4L * root.noise) {
            // The gap touches zero without crossing it, and its slope is what crosses.
            const Sample before = at(root.x - step), after = at(root.x + step);
            if (before.is_root() || after.is_root()) raise_unclear();
            const Number shift = root.slope() * 2 * step / (after.slope() - before.slope());
            if (std::abs(shift) < step && at(root.x - shift).is_root()) root.x -= shift;
        }
        return std::abs(root.x) < step && at(0).is_root() ? 0 : root.x;
    }

private:
    Worth worth(bool (*counts)(const TimedFlow&), Number x) const {
        Worth total;
        for (const TimedFlow& flow : flows_)
            if (counts(flow)) total.exponent = std::max(total.exponent, -Worth::heaviest_time(flow, x) * x);
        for (const TimedFlow& flow : flows_) {
            guard_.poll();
            if (counts(flow)) total.add(flow, x);
        }
        return total;
    }

    /// Newton's method, kept inside a bracket.
    Sample refine(Sample best, Sample other) {
        while (true) {
            if (std::abs(other.gap) < std::abs(best.gap)) std::swap(best, other);
            Number x = best.x - best.gap / best.slope();
            if (best.is_root()) return std::isfinite(x) && x != best.x ? closer(best, at(x)) : best;
            if (x == best.x) return best;
            const Number middle = (best.x + other.x) / 2;
            if (middle == best.x || middle == other.x) return best;
            if (!(x > std::min(best.x, middle) && x < std::max(best.x, middle))) x = middle;

            const Sample next = at(x);
            if ((next.gap < 0) != (best.gap < 0)) other = best;
            best = next;
        }
    }

    static Sample closer(const Sample& a, const Sample& b) {
        return std::abs(b.gap) < std::abs(a.gap) ? b : a;
    }

    [[noreturn]] void raise_unclear() const {
        raise(Code::finance_argument, function_, "the amounts cancel out over a whole range of rates");
    }

    std::string_view function_;
    std::span<const TimedFlow> flows_;
    Guard& guard_;
    int samples_ = 0;
};

}  // namespace

double break_even_rate(std::string_view function, std::span<const TimedFlow> flows, double guess,
                       Guard& guard) {
    if (!(guess > -1) || std::isinf(guess))
        raise(Code::finance_argument, function,
              fmt::format("the guess must be a rate above -100%, but is {:.15g}%", guess * 100));
    if (std::none_of(flows.begin(), flows.end(), flows_in) ||
        std::none_of(flows.begin(), flows.end(), flows_out))
        raise(Code::finance_no_root, function,
              "it takes both a negative and a positive amount, at different times");

    RootSearch search(function, flows, guard);
    const Sample start = search.at(std::log1p(Number{guess}));
    std::optional<Sample> root = search.first_root(start, search.at(-farthest_x));
    // Above the guess, only a nearer root than that matters.
    const Number reach = root ? std::log1p(2 * Number{guess} - std::expm1(root->x)) : farthest_x;
    if (const auto above = search.first_root(start, search.at(reach))) root = above;
    if (!root)
        raise(Code::finance_no_root, function,
              "there is no rate at which these amounts are worth zero in all");

    const auto rate = static_cast<double>(std::expm1(search.settle(*root)));
    if (std::isinf(rate)) raise(Code::finance_argument, function, "the rate is too large for a float");
    return rate;
}

}  // namespace rk::finance
