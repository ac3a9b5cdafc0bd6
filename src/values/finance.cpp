#include "values/finance.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/diagnostic.h"
#include "values/break_even.h"

namespace rk::finance {
namespace {

constexpr int64_t days_a_year = 365;
/// Keeps the growth over all the periods within a Real's exponent.
constexpr double most_periods = 1e9;

double shown(const Real& value) {
    return static_cast<double>(value.approximate());
}

/// Whether a rate is too small to show in 1 + rate, so that the formulas for no interest apply.
bool is_negligible(const Real& rate) {
    return std::abs(rate.approximate()) < 0x1p-120L;
}

/// What 1 grows to in one period.
Real growth_of(std::string_view function, const Real& rate) {
    const Real growth = 1 + rate;
    if (growth.sign() <= 0)
        raise(Code::finance_argument, function,
              fmt::format("the rate must be above -100%, but is {:.15g}%", shown(rate * 100)));
    return growth;
}

void check_periods(std::string_view function, const Real& periods) {
    if (std::abs(periods.approximate()) > most_periods)
        raise(Code::finance_argument, function,
              fmt::format("there can be at most {} periods, not {}", most_periods, shown(periods)));
}

void check_dates(std::string_view function, size_t flows, size_t dates) {
    if (flows != dates)
        raise(Code::finance_argument, function,
              fmt::format("each amount needs one date, but the lists have lengths {} and {}", flows, dates));
}

/// The factors in `present * growth + payment * series + future = 0`.
struct Factors {
    Real growth = 1;
    Real series;

    Factors(std::string_view function, const Annuity& annuity) : series(annuity.periods) {
        check_periods(function, annuity.periods);
        if (is_negligible(annuity.rate)) return;
        const Real step = growth_of(function, annuity.rate);
        growth = power(step, annuity.periods);
        series = (growth - 1) / annuity.rate;
        if (annuity.advance) series = series * step;
    }
};

Real level_payment(std::string_view function, const Annuity& annuity) {
    const Factors factors(function, annuity);
    if (factors.series.sign() == 0) raise(Code::finance_argument, function, "there are no periods to pay in");
    return -(annuity.present * factors.growth + annuity.future) / factors.series;
}

Real interest_part(std::string_view function, const Annuity& annuity, int64_t period) {
    if (period < 1 || (annuity.periods - period).sign() < 0)
        raise(Code::finance_argument, function,
              fmt::format("the period must be from 1 to {}, but is {}", shown(annuity.periods), period));
    const Real total = Factors(function, annuity).growth;
    if (is_negligible(annuity.rate) || (annuity.advance && period == 1)) return 0;
    const Real step = 1 + annuity.rate;
    const Real so_far = power(step, period - 1);
    const Real balance = (annuity.present * (total - so_far) - annuity.future * (so_far - 1)) / (total - 1);
    const Real interest = -balance * annuity.rate;
    return annuity.advance ? interest / step : interest;
}

}  // namespace

Real pmt(const Annuity& annuity) {
    return level_payment("pmt", annuity);
}

Real ipmt(const Annuity& annuity, int64_t period) {
    return interest_part("ipmt", annuity, period);
}

Real ppmt(const Annuity& annuity, int64_t period) {
    const Real interest = interest_part("ppmt", annuity, period);
    return level_payment("ppmt", annuity) - interest;
}

Real pv(const Annuity& annuity) {
    const Factors factors("pv", annuity);
    return -(annuity.payment * factors.series + annuity.future) / factors.growth;
}

Real fv(const Annuity& annuity) {
    const Factors factors("fv", annuity);
    return -(annuity.present * factors.growth + annuity.payment * factors.series);
}

Real nper(const Annuity& annuity) {
    if (is_negligible(annuity.rate)) {
        if (annuity.payment.sign() == 0)
            raise(Code::finance_argument, "nper",
                  "with no interest and no payment the balance never changes");
        return -(annuity.present + annuity.future) / annuity.payment;
    }
    const Real step = growth_of("nper", annuity.rate);
    const Real payment = annuity.advance ? annuity.payment * step : annuity.payment;
    const Real first_change = payment + annuity.present * annuity.rate;
    const Real last_change = payment - annuity.future * annuity.rate;
    if (first_change.sign() * last_change.sign() <= 0)
        raise(Code::finance_no_root, "nper",
              "at this rate the payments never bring the balance to its future value");
    return ln(last_change / first_change) / ln(step);
}

Real npv(const Real& rate, std::span<const Real> flows, Guard& guard) {
    const Real discount = 1 / growth_of("npv", rate);
    Real value;
    for (auto flow = flows.rbegin(); flow != flows.rend(); ++flow) {
        guard.poll();
        value = (value + *flow) * discount;
    }
    return value;
}

Real xnpv(const Real& rate, std::span<const Real> flows, std::span<const Date> dates, Guard& guard) {
    check_dates("xnpv", flows.size(), dates.size());
    const Real daily_discount = exp(-ln(growth_of("xnpv", rate)) / days_a_year);
    Real value;
    for (size_t i = 0; i < flows.size(); ++i) {
        guard.poll();
        value = value + flows[i] * power(daily_discount, dates[i].days - dates[0].days);
    }
    return value;
}

double interest_rate(const Annuity& annuity, double guess, Guard& guard) {
    check_periods("interest_rate", annuity.periods);
    if (annuity.periods.sign() <= 0)
        raise(Code::finance_argument, "interest_rate",
              fmt::format("the number of periods must be above zero, but is {}", shown(annuity.periods)));

    // One payment falls with the present or the future value; the others lie between the two.
    const Real first = annuity.advance ? annuity.present + annuity.payment : annuity.present;
    const Real last = annuity.advance ? annuity.future : annuity.future + annuity.payment;
    const long double periods = annuity.periods.approximate(), payment = annuity.payment.approximate();
    const TimedFlow between =
        periods >= 1 ? TimedFlow{payment, 1, periods - 1} : TimedFlow{-payment, periods, 1 - periods};
    const TimedFlow timed[] = {{first.approximate(), 0}, between, {last.approximate(), periods}};
    return break_even_rate("interest_rate", timed, guess, guard);
}

double irr(std::span<const Real> flows, double guess, Guard& guard) {
    const Charge scratch(guard, flows.size() * sizeof(TimedFlow));
    std::vector<TimedFlow> timed;
    timed.reserve(flows.size());
    for (const Real& flow : flows)
        timed.push_back({flow.approximate(), static_cast<long double>(timed.size())});
    return break_even_rate("irr", timed, guess, guard);
}

double xirr(std::span<const Real> flows, std::span<const Date> dates, double guess, Guard& guard) {
    check_dates("xirr", flows.size(), dates.size());
    const Charge scratch(guard, flows.size() * (sizeof(TimedFlow) + sizeof(size_t)));
    std::vector<size_t> order(flows.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        guard.poll();
        return dates[a] < dates[b];
    });

    std::vector<TimedFlow> timed;
    timed.reserve(flows.size());
    for (size_t i = 0; i < order.size();) {
        const Date day = dates[order[i]];
        Real net;
        for (; i < order.size() && dates[order[i]] == day; ++i) net = net + flows[order[i]];
        timed.push_back(
            {net.approximate(), static_cast<long double>(day.days - dates[order[0]].days) / days_a_year});
    }
    return break_even_rate("xirr", timed, guess, guard);
}

}  // namespace rk::finance
