#pragma once

#include <span>

#include "base/guard.h"
#include "values/date.h"
#include "values/real.h"

/// The time value of money, with a spreadsheet's signs: what is paid out is negative. Each function raises an
/// error if its arguments have no answer.
namespace rk::finance {

/// Equal payments that take a present value to a future one. Each function works out one field from the
/// others.
struct Annuity {
    Real rate;  ///< for one period
    Real periods;
    Real payment;
    Real present;
    Real future;
    bool advance = false;  ///< payments fall at the start of their period
};

Real pmt(const Annuity& annuity);
/// The interest in one payment, counting from 1.
Real ipmt(const Annuity& annuity, int64_t period);
/// The rest of that payment.
Real ppmt(const Annuity& annuity, int64_t period);
Real pv(const Annuity& annuity);
Real fv(const Annuity& annuity);
Real nper(const Annuity& annuity);

/// The first flow comes after one period.
Real npv(const Real& rate, std::span<const Real> flows, Guard& guard);
/// The value on the first of `dates`, at a rate for 365 days. The dates may come in any order.
Real xnpv(const Real& rate, std::span<const Real> flows, std::span<const Date> dates, Guard& guard);

// Of several rates, these give the one nearest `guess`.
double interest_rate(const Annuity& annuity, double guess, Guard& guard);
double irr(std::span<const Real> flows, double guess, Guard& guard);
double xirr(std::span<const Real> flows, std::span<const Date> dates, double guess, Guard& guard);

}  // namespace rk::finance
