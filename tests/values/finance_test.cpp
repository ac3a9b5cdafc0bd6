#include "values/finance.h"

#include <cmath>
#include <random>

#include "support/numbers.h"

namespace rk::finance {
namespace {

Real real(std::string_view text) {
    return Real::of(dec(text));
}

Decimal rounded(const Real& value) {
    return value.to_decimal().value();
}

class Finance : public testing::Test {
protected:
    double irr_of(const std::vector<Real>& flows, double guess = 0.1) { return irr(flows, guess, guard); }
    double xirr_of(const std::vector<Real>& flows, const std::vector<Date>& dates) {
        return xirr(flows, dates, 0.1, guard);
    }

    Guard guard;
};

// The long values are those of Python's decimal module at a precision of 90.
TEST_F(Finance, AmountsAreRightToTheLastPlace) {
    EXPECT_EQ(rounded(pmt({.rate = real("0.0041"), .periods = 300, .present = real("987654321098765.43")})),
              dec("-5727787858110.039378708708909296"));
    EXPECT_EQ(rounded(xnpv(real("0.08"), std::vector<Real>{-1000, 700, 400},
                           std::vector<Date>{{0}, {500}, {100}}, guard)),
              dec("21.612902364332693727"));
    EXPECT_EQ(rounded(fv({.rate = real("0.1"), .periods = 2, .payment = -100, .advance = true})), dec("231"));
    EXPECT_EQ(rounded(pmt({.periods = 8, .present = 100})), dec("-12.5"));
    EXPECT_EQ(rounded(pmt({.rate = real("0.5"), .periods = 1'000'000, .present = 100})), dec("-50"));
    EXPECT_EQ(rounded(npv(real("0.1"), std::vector<Real>{110, 242}, guard)), dec("300"));
    EXPECT_EQ(npv(real("0.1"), std::vector<Real>{-100, 110}, guard).sign(), 0);
}

TEST_F(Finance, EachFunctionUndoesTheOthers) {
    std::mt19937 random(12);
    for (int i = 0; i < 200; ++i) {
        const int64_t periods = 2 + random() % 120;
        const Decimal rate =
            i % 20 < 2 ? Decimal{} : dec("0.0001") * (static_cast<int64_t>(random() % 1500) - 300);
        Annuity loan{.rate = Real::of(rate),
                     .periods = periods,
                     .present = 1000 + random() % 1'000'000,
                     .future = -static_cast<int64_t>(random() % 900),
                     .advance = i % 2 == 0};
        loan.payment = pmt(loan);
        EXPECT_EQ(rounded(pv(loan)), rounded(loan.present));
        EXPECT_EQ(rounded(fv(loan)), rounded(loan.future));
        EXPECT_EQ(rounded(nper(loan)), Decimal::from_int(periods));
        EXPECT_NEAR(interest_rate(loan, 0.1, guard), to_double(rate), 1e-15);

        Real balance = loan.present;
        for (int64_t period = 1; period <= periods; ++period) {
            const Real interest = loan.advance && period == 1 ? 0 : -balance * loan.rate;
            ASSERT_EQ(rounded(ipmt(loan, period) - interest), Decimal{});
            balance = balance + ppmt(loan, period);
        }
    }
}

TEST_F(Finance, PeriodsNeedNotBeWhole) {
    for (const char* periods : {"0.4", "1", "1.5", "17.25", "900000000"}) {
        Annuity loan{.rate = real("0.03"), .periods = real(periods), .present = 1000};
        loan.payment = pmt(loan);
        EXPECT_NEAR(interest_rate(loan, 0.1, guard), 0.03, 1e-15) << periods;
    }
}

TEST_F(Finance, RootsAreFoundFarFromTheGuess) {
    EXPECT_EQ(irr_of({-100, 125}), 0.25);
    EXPECT_EQ(irr_of({-1000, 1}), -0.999);
    EXPECT_EQ(irr_of({0, -1, 1'000'001, 0}), 1e6);
    EXPECT_EQ(irr_of({-3, 1, 1, 1}), 0);
    EXPECT_DOUBLE_EQ(xirr_of({101, -100}, {{1}, {0}}), 36.78343433288716);
    EXPECT_EQ(xirr_of({-100, 1}, {{0}, {1}}), -1);
    EXPECT_EQ(xirr_of({-500, 150, 400}, {{0}, {365}, {0}}), 0.5);
}

TEST_F(Finance, TheRootNearestTheGuessIsTaken) {
    // (10g - 11)(10g - 12)(10g - 15), for g = 1 + rate
    const std::vector<Real> three{1000, -3800, 4770, -1980};
    EXPECT_NEAR(irr_of(three, -0.9), 0.1, 1e-14);
    EXPECT_NEAR(irr_of(three, 0.149), 0.1, 1e-14);
    EXPECT_NEAR(irr_of(three, 0.151), 0.2, 1e-14);
    EXPECT_NEAR(irr_of(three, 0.349), 0.2, 1e-14);
    EXPECT_NEAR(irr_of(three, 40), 0.5, 1e-14);
    // Two roots that lie a millionth apart, then two that coincide.
    EXPECT_NEAR(irr_of({1, real("-2.600001"), real("1.6900013")}), 0.3, 1e-11);
    EXPECT_NEAR(irr_of({100, -260, 169}), 0.3, 1e-12);
}

TEST_F(Finance, NoAnswerIsAnError) {
    EXPECT_RAISES(irr_of({100, 50}), Code::finance_no_root);
    EXPECT_RAISES(irr_of({100, -260, real("169.000001")}), Code::finance_no_root);
    EXPECT_RAISES(xirr_of({100, -100}, {{5}, {5}}), Code::finance_no_root);
    EXPECT_RAISES(interest_rate({.periods = 10, .payment = 5, .present = 100}, 0.1, guard),
                  Code::finance_no_root);
    EXPECT_RAISES(nper({.rate = real("0.1"), .payment = -10, .present = 100}), Code::finance_no_root);
    EXPECT_RAISES(irr_of({1, -6, 15, -20, 15, -6, 1}), Code::finance_argument);
    EXPECT_RAISES(irr_of({-1, 2}, -1), Code::finance_argument);
    EXPECT_RAISES(xirr_of({-1, 1000}, {{0}, {1}}), Code::finance_argument);
    EXPECT_RAISES(xirr_of({-1, 2}, {{0}}), Code::finance_argument);
    EXPECT_RAISES(nper({.present = 100}), Code::finance_argument);
    EXPECT_RAISES(pmt({.rate = real("0.1"), .present = 100}), Code::finance_argument);
    EXPECT_RAISES(pv({.rate = -1, .periods = 2, .payment = 1}), Code::finance_argument);
    EXPECT_RAISES(fv({.periods = 1'000'000'001}), Code::finance_argument);
    EXPECT_RAISES(ipmt({.rate = 1, .periods = 2, .present = 1}, 3), Code::finance_argument);
}

TEST_F(Finance, ASearchCanBeStopped) {
    guard.stop(Guard::Reason::Cancelled);
    EXPECT_RAISES(irr_of({-1, 2}), Code::cancelled);
    EXPECT_EQ(guard.memory_used(), 0U);
}

}  // namespace
}  // namespace rk::finance
