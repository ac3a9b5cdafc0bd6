#include <cmath>

#include "runtime_fixture.h"

namespace rk::runtime {
namespace {

class NumberTest : public RuntimeTest {
protected:
    std::string number(std::string_view start, const std::vector<Value>& arguments) {
        return shown(call(number_builtins(), start, arguments, types.floating));
    }
    std::string of_money(std::string_view start, const std::vector<Value>& arguments, const Type* result) {
        return shown(call(money_builtins(), start, arguments, result));
    }
    std::string of_finance(std::string_view start, const std::vector<Value>& arguments, const Type* result) {
        return shown(call(finance_builtins(), start, arguments, result));
    }
    Value absent(const Type* type) { return compose(types.optional(type), {}); }
    Value present(const Value& value) { return compose(types.optional(value.type), {boolean(true), value}); }
    Value code(std::string_view name) {
        return make(types.currency, {static_cast<Word>(*currencies.find(name))});
    }
};

TEST_F(NumberTest, FloatFunctionsKeepToTheirDomainsAndRange) {
    EXPECT_EQ(number("sqrt(x: float", {floating(6.25)}), "2.5");
    EXPECT_EQ(number("acos(x: decimal", {decimal("1")}), "0");
    EXPECT_EQ(number("exp(x: float", {floating(HUGE_VAL)}), "inf");
    EXPECT_EQ(number("max(a: float", {floating(1), floating(NAN)}), "nan");
    EXPECT_RAISES(number("sqrt(x: float", {floating(-HUGE_VAL)}), Code::outside_domain);
    EXPECT_RAISES(number("ln(x: float", {floating(0)}), Code::outside_domain);
    EXPECT_RAISES(number("asin(x: decimal", {decimal("1.5")}), Code::outside_domain);
    EXPECT_RAISES(number("sin(x: float", {floating(HUGE_VAL)}), Code::outside_domain);
    EXPECT_RAISES(number("exp(x: float", {floating(710)}), Code::number_overflow);
    EXPECT_RAISES(number("abs(x: int", {integer(INT64_MIN)}), Code::number_overflow);
}

TEST_F(NumberTest, MoneyKeepsItsCurrency) {
    const Value dinars = money("1.23456", "KWD");
    EXPECT_EQ(of_money("round", {dinars, absent(types.integer), text("half-up")}, types.money), "1.235 KWD");
    EXPECT_EQ(of_money("round", {dinars, present(integer(1)), text("up")}, types.money), "1.300 KWD");
    EXPECT_EQ(of_money("min(", {dinars, money("1", "KWD")}, types.money), "1.000 KWD");
    EXPECT_EQ(of_money("max", {money("1", "KWD"), dinars}, types.money), "1.23456 KWD");
    EXPECT_RAISES(of_money("max", {dinars, money("1", "EUR")}, types.money), Code::money_mismatch);
    EXPECT_RAISES(of_money("minor_units", {dinars}, types.integer), Code::money_too_fine);
    EXPECT_RAISES(of_money("minor_units", {money("100000000000000000", "EUR")}, types.integer),
                  Code::number_overflow);
    EXPECT_RAISES(of_money("$wrong_currency", {dinars, code("EUR")}, types.never),
                  Code::money_wrong_currency);
    EXPECT_RAISES(of_money("$parse_currency", {text("eur")}, types.currency), Code::money_unknown_code);
}

TEST_F(NumberTest, SharesFollowAnyExactWeights) {
    const Type* shares = types.list(types.money);
    const auto allocate = [&](const Value& weights) {
        return of_money("allocate(amount: M, weights: [T]", {money("1", "EUR"), weights}, shares);
    };
    EXPECT_EQ(allocate(integers({1, 2})), "[0.33 EUR, 0.67 EUR]");
    EXPECT_EQ(allocate(list({money("7.5", "USD"), money("2.5", "USD")})), "[0.75 EUR, 0.25 EUR]");
    EXPECT_RAISES(allocate(list({money("1", "USD"), money("1", "JPY")})), Code::money_mismatch);
    EXPECT_RAISES(allocate(list({floating(1)})), Code::bad_shares);
    EXPECT_EQ(of_money("split", {money("-5", "JPY"), integer(2)}, shares), "[-3 JPY, -2 JPY]");
    EXPECT_RAISES(of_money("split", {money("5", "JPY"), integer(INT64_MAX)}, shares), Code::out_of_memory);
}

TEST_F(NumberTest, AnUndatedRateHasTheDayThatItIsUsedFor) {
    RateSheet sheet;
    sheet.add(*currencies.find("EUR"), *currencies.find("USD"), std::nullopt, Decimal::from_int(4));
    rates.load(std::move(sheet));
    const Value on = present(make(types.date, {31}));
    const Value rate = call(rate_builtins(), "rate", {code("USD"), code("EUR"), on}, types.rate);
    EXPECT_EQ(shown(View(rate).field(types.rate->fields[0])), "0.25");
    EXPECT_EQ(shown(View(rate).field(types.rate->fields[1])), "1970-02-01");
    EXPECT_EQ(shown(call(rate_builtins(), "$convert", {money("2", "EUR"), code("USD"), on}, types.decimal)),
              "8");
}

TEST_F(NumberTest, FinanceTakesMoneyDecimalsAndFloats) {
    const std::string_view on_money = "fv(rate: decimal, periods: decimal, payment: M";
    const auto saved = [&](const Value& start) {
        return of_finance(on_money,
                          {decimal("0.1"), decimal("2"), money("-10", "EUR"), start, boolean(false)},
                          types.money);
    };
    EXPECT_EQ(saved(absent(types.money)), "21.00 EUR");
    EXPECT_EQ(saved(present(money("-100", "EUR"))), "142.00 EUR");
    EXPECT_RAISES(saved(present(money("-100", "USD"))), Code::money_mismatch);

    const auto worth = [&](double rate, double amount) {
        return of_finance("npv(rate: float", {floating(rate), list({floating(amount)})}, types.floating);
    };
    EXPECT_EQ(worth(0.25, 5), "4");
    EXPECT_RAISES(worth(NAN, 5), Code::finance_argument);
    EXPECT_RAISES(worth(-0.5, 1e308), Code::number_overflow);
    EXPECT_EQ(of_finance("irr(amounts: [int]", {integers({-100, 0, 144}), floating(0.1)}, types.floating),
              "0.2");
    EXPECT_RAISES(
        of_finance("npv(rate: decimal, amounts: [M]", {decimal("0"), list({}, types.money)}, types.money),
        Code::finance_argument);
}

}  // namespace
}  // namespace rk::runtime
