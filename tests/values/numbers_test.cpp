#include "values/numbers.h"

#include <cmath>

#include "support/numbers.h"

namespace rk {
namespace {

TEST(Decimals, ParseOnlyWhatTheyHoldExactly) {
    EXPECT_EQ(parse_decimal(".5"), Decimal{Decimal::one / 2});
    EXPECT_EQ(parse_decimal("+5."), Decimal::from_int(5));
    EXPECT_EQ(parse_decimal(std::string(500, '0') + "7"), Decimal::from_int(7));
    EXPECT_EQ(parse_decimal("-170141183460469231731.687303715884105728"), lowest_decimal);
    for (const char* text : {"", ".", "-", "+-1", "1.2.3", " 1", "1 ", "1e3", "1,5", "0.0000000000000000001",
                             "170141183460469231731.687303715884105728"})
        EXPECT_EQ(parse_decimal(text), std::nullopt) << text;
    EXPECT_EQ(parse_scientific("0e99999999999999999999999", false), Decimal{});
    for (const char* text : {"1e", "e1", "1e99999999999999999999999", "1e-19"})
        EXPECT_EQ(parse_scientific(text, false), std::nullopt) << text;
}

TEST(Decimals, ErrorsShowTheOperation) {
    EXPECT_RAISES(highest_decimal + Decimal{1}, Code::decimal_overflow);
    EXPECT_RAISES(abs(lowest_decimal), Code::decimal_overflow);
    EXPECT_RAISES(round(dec("1"), INT64_MIN, Rounding::Up), Code::decimal_overflow);
    EXPECT_RAISES(modulo(dec("1"), Decimal{}), Code::zero_divisor);
    EXPECT_EQ(wording_of([] { return dec("2.5") / Decimal{}; }), "division by zero in `2.5 / 0` | ");
    EXPECT_EQ(rounding_named("ceiling"), Rounding::Ceiling);
    EXPECT_RAISES(rounding_named("nearest"), Code::unknown_rounding);
}

TEST(Decimals, ComeFromTheDigitsThatAFloatShows) {
    EXPECT_EQ(to_decimal(0.1), dec("0.1"));
    EXPECT_EQ(to_decimal(-1.5e20), dec("-150000000000000000000"));
    EXPECT_EQ(to_decimal(2.5e-18), Decimal{2});
    EXPECT_EQ(to_decimal(1e-300), Decimal{});
    EXPECT_RAISES(to_decimal(2e20), Code::decimal_overflow);
    EXPECT_RAISES(to_decimal(NAN), Code::float_not_finite);
}

// The expected digits are those of Python's decimal module at a precision of 90.
TEST(Decimals, TranscendentalFunctionsAreRightToTheLastPlace) {
    EXPECT_EQ(exp(dec("1")), dec("2.718281828459045235"));
    EXPECT_EQ(exp(dec("-1")), dec("0.367879441171442322"));
    EXPECT_EQ(exp(dec("46.5")), dec("156564540778558341656.976215902554456241"));
    EXPECT_EQ(exp(dec("-41")), dec("0.000000000000000002"));
    EXPECT_EQ(exp(dec("0.000000000000000001")), dec("1.000000000000000001"));
    EXPECT_EQ(ln(dec("2")), dec("0.693147180559945309"));
    EXPECT_EQ(ln(dec("0.000000000000000001")), dec("-41.446531673892822312"));
    EXPECT_EQ(ln(dec("0.999999999")), dec("-0.000000001000000001"));
    EXPECT_EQ(ln(dec("123456789012345678901.5")), dec("46.262422882196566241"));
    EXPECT_EQ(log10(dec("7")), dec("0.845098040014256831"));
    EXPECT_EQ(power(dec("1.07"), dec("0.083333333333333333")), dec("1.005654145387405277"));
    EXPECT_EQ(power(dec("987654.321"), dec("3.25")), dec("30371493344152812314.569325018805112862"));
    EXPECT_EQ(power(dec("0.3"), dec("-7.7")), dec("10621.022739459669717149"));
    EXPECT_EQ(power(dec("1.000000000000000001"), dec("40000000000000000000")),
              dec("235385266837019980.700194574008635147"));
}

TEST(Decimals, ExactAnswersAreExact) {
    EXPECT_EQ(sqrt(dec("2.25")), dec("1.5"));
    EXPECT_EQ(sqrt(Decimal{}), Decimal{});
    EXPECT_EQ(exp(Decimal{}), dec("1"));
    EXPECT_EQ(exp(lowest_decimal), Decimal{});
    EXPECT_EQ(ln(dec("1")), Decimal{});
    EXPECT_EQ(log10(dec("0.00001")), dec("-5"));
    EXPECT_EQ(power(dec("1.4641"), dec("0.25")), dec("1.1"));
    EXPECT_EQ(power(dec("-2"), dec("-3")), dec("-0.125"));
    EXPECT_EQ(power(dec("-1"), dec("100000000000000000001")), dec("-1"));
    EXPECT_EQ(power(dec("0.5"), INT64_MAX), Decimal{});
    EXPECT_EQ(power(dec("2"), INT64_MIN), Decimal{});
    EXPECT_EQ(power(Decimal{}, 0), dec("1"));
    EXPECT_EQ(power(Decimal{}, dec("0.5")), Decimal{});
}

TEST(Decimals, FunctionsKeepToTheirDomainsAndRange) {
    EXPECT_RAISES(sqrt(Decimal{-1}), Code::outside_domain);
    EXPECT_RAISES(ln(Decimal{}), Code::outside_domain);
    EXPECT_RAISES(log10(dec("-1")), Code::outside_domain);
    EXPECT_RAISES(power(dec("-8"), dec("0.5")), Code::outside_domain);
    EXPECT_RAISES(power(Decimal{}, -1), Code::zero_divisor);
    EXPECT_RAISES(power(Decimal{}, dec("-0.5")), Code::zero_divisor);
    EXPECT_RAISES(exp(dec("46.6")), Code::decimal_overflow);
    EXPECT_RAISES(exp(highest_decimal), Code::decimal_overflow);
    EXPECT_RAISES(power(highest_decimal, highest_decimal), Code::decimal_overflow);
    EXPECT_RAISES(power(dec("0.5"), INT64_MIN), Code::decimal_overflow);
}

TEST(Ints, PowersRoundingAndConversionsAreChecked) {
    const auto whole_power = [](int64_t base, int64_t exponent) { return power(base, exponent); };
    EXPECT_EQ(whole_power(-2, 63), INT64_MIN);
    EXPECT_EQ(whole_power(-1, INT64_MAX), -1);
    EXPECT_EQ(whole_power(0, 0), 1);
    EXPECT_RAISES(whole_power(2, 63), Code::number_overflow);
    EXPECT_RAISES(whole_power(2, -1), Code::negative_int_power);
    EXPECT_EQ(round_int(-1250, -2, Rounding::HalfUp), -1300);
    EXPECT_EQ(round_int(1250, -2, Rounding::HalfEven), 1200);
    EXPECT_EQ(round_int(7, INT64_MIN, Rounding::HalfUp), 0);
    EXPECT_RAISES(round_int(INT64_MAX, -1, Rounding::Up), Code::number_overflow);
    EXPECT_EQ(to_int(dec("-2.9")), -2);
    EXPECT_EQ(to_int(-0x1p63), INT64_MIN);
    EXPECT_RAISES(to_int(0x1p63), Code::number_overflow);
    EXPECT_RAISES(to_int(highest_decimal), Code::number_overflow);
    EXPECT_RAISES(to_int(HUGE_VAL), Code::float_not_finite);
}

TEST(Floats, RoundTheDigitsThatTheyShow) {
    EXPECT_EQ(round_float(2.675, 2, Rounding::HalfUp), 2.68);
    EXPECT_EQ(round_float(2.665, 2, Rounding::HalfEven), 2.66);
    EXPECT_EQ(round_float(1.1, 1, Rounding::Up), 1.1);
    EXPECT_EQ(round_float(-1e-200, 3, Rounding::Floor), -0.001);
    EXPECT_EQ(round_float(1.26e300, -299, Rounding::HalfUp), 1.3e300);
    EXPECT_EQ(round_float(0.1, INT64_MAX, Rounding::Up), 0.1);
    EXPECT_EQ(round_float(0.1, INT64_MIN, Rounding::Down), 0);
    EXPECT_FALSE(std::signbit(round_float(-0.004, 2, Rounding::HalfUp)));
    EXPECT_RAISES(round_float(1.7e308, -308, Rounding::HalfUp), Code::number_overflow);
}

TEST(Floats, PowersAndFloorDivision) {
    EXPECT_EQ(power(-1.0, INT64_MAX), -1);
    EXPECT_RAISES(power(10.0, 400.0), Code::number_overflow);
    EXPECT_RAISES(power(-8.0, 0.5), Code::outside_domain);
    EXPECT_RAISES(power(0.0, -1.0), Code::zero_divisor);
    EXPECT_EQ(floor_divide(-7.5, 2), -4);
    EXPECT_EQ(floor_divide(1.0, 0.1), 9);
    EXPECT_EQ(modulo(7.5, -2), -0.5);
    EXPECT_RAISES(modulo(1.0, 0.0), Code::zero_divisor);
    EXPECT_RAISES(floor_divide(1e300, 1e-300), Code::number_overflow);
}

TEST(NumberText, IsReadWholeOrRefused) {
    EXPECT_EQ(int_from_text(" +42\n"), 42);
    EXPECT_EQ(decimal_from_text("-1.25E2 "), dec("-125"));
    EXPECT_EQ(float_from_text("+.5"), 0.5);
    for (const char* text : {"", " ", "+", "+-1", "++1", "1,5", "1 000", "0x10", "12abc", "1e999"}) {
        EXPECT_RAISES(int_from_text(text), Code::text_not_number);
        EXPECT_RAISES(decimal_from_text(text), Code::text_not_number);
        EXPECT_RAISES(float_from_text(text), Code::text_not_number);
    }
    EXPECT_RAISES(int_from_text("1.5"), Code::text_not_number);
    EXPECT_RAISES(int_from_text("9223372036854775808"), Code::text_not_number);
    EXPECT_RAISES(decimal_from_text("0.1234567890123456789"), Code::text_not_number);
}

}  // namespace
}  // namespace rk
