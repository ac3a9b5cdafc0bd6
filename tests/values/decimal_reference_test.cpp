// Seeded comparisons with Boost's big integers, over the whole range of decimals.

#include <boost/multiprecision/cpp_int.hpp>
#include <random>

#include "support/numbers.h"
#include "values/allocation.h"
#include "values/numbers.h"
#include "values/rate_table.h"
#include "values/wide.h"

namespace rk {
namespace {

using Big =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
using Outcome = std::optional<Decimal>;

Big big_ten(unsigned exponent) {
    return pow(Big(10), exponent);
}

Outcome if_in_range(const Big& units) {
    if (units < lowest_decimal.units || units > highest_decimal.units) return std::nullopt;
    return units < 0 ? Decimal{~static_cast<Int128>(-units - 1)} : Decimal{static_cast<Int128>(units)};
}

/// Chooses between the whole numbers on either side of n / d, straight from each mode's definition.
Big big_rounded(Big n, Big d, Rounding mode) {
    if (d < 0) n = -n, d = -d;
    if (n % d == 0) return n / d;
    Big below = n / d - (n < 0 ? 1 : 0), above = below + 1;
    const Big &inner = n < 0 ? above : below, &outer = n < 0 ? below : above;
    if (mode == Rounding::Floor) return below;
    if (mode == Rounding::Ceiling) return above;
    if (mode == Rounding::Down) return inner;
    if (mode == Rounding::Up) return outer;
    const Big past_middle = 2 * n - (below + above) * d;
    if (past_middle != 0) return past_middle > 0 ? above : below;
    if (mode == Rounding::HalfUp) return outer;
    return below % 2 == 0 ? below : above;
}

/// n / d units, rounded to `places`.
Outcome expected_ratio(const Big& n, const Big& d, int places = 18, Rounding mode = Rounding::HalfEven) {
    if (d == 0) return std::nullopt;
    const Big unit = big_ten(18 - places);
    return if_in_range(big_rounded(n, d * unit, mode) * unit);
}

template <typename Operation>
Outcome outcome_of(Operation operation) {
    try {
        return operation();
    } catch (const Error&) {
        return std::nullopt;
    }
}

class DecimalReference : public testing::Test {
protected:
    int below(int limit) { return static_cast<int>(random() % limit); }
    Rounding mode() { return static_cast<Rounding>(below(6)); }

    uint64_t word() {
        constexpr uint64_t edges[] = {0, 1, UINT64_MAX, UINT64_MAX - 1, uint64_t{1} << 63, INT64_MAX};
        return below(2) == 0 ? edges[below(6)] : random();
    }

    /// Of every size, with many ties and many words that carry.
    Decimal any() {
        switch (below(4)) {
            case 0: return Decimal::from_words(word(), word());
            case 1: return {Decimal::from_words(word(), word()).units >> below(128)};
            case 2: return {(below(2001) - 1000) * static_cast<Int128>(big_ten(below(36)))};
            default:
                return {(below(41) - 20) * 5 * static_cast<Int128>(big_ten(below(20))) +
                        (below(4) == 0 ? 1 : 0)};
        }
    }

    Decimal positive() {
        const Decimal value = any();
        return {std::max<Int128>(value.units < 0 ? ~value.units : value.units, 1)};
    }

    std::mt19937_64 random{4217};
    const Big one = Decimal::one;
};

TEST_F(DecimalReference, Arithmetic) {
    for (int i = 0; i < 6000 && !HasFailure(); ++i) {
        const Decimal a = any(), b = any();
        const int64_t n = static_cast<int64_t>(word()) >> below(64);
        const Big x = a.units, y = b.units;
        SCOPED_TRACE(to_string(a) + " and " + to_string(b) + " or " + std::to_string(n));
        EXPECT_EQ(outcome_of([&] { return a + b; }), if_in_range(x + y));
        EXPECT_EQ(outcome_of([&] { return a - b; }), if_in_range(x - y));
        EXPECT_EQ(outcome_of([&] { return -a; }), if_in_range(-x));
        EXPECT_EQ(outcome_of([&] { return a * b; }), expected_ratio(x * y, one));
        EXPECT_EQ(outcome_of([&] { return a / b; }), expected_ratio(x * one, y));
        EXPECT_EQ(outcome_of([&] { return a * n; }), if_in_range(x * n));
        EXPECT_EQ(outcome_of([&] { return a / n; }), expected_ratio(x, n));
        EXPECT_EQ(outcome_of([&] { return floor_divide(a, b); }),
                  expected_ratio(x * one, y, 0, Rounding::Floor));
        if (y == 0) continue;
        EXPECT_EQ(modulo(a, b), if_in_range(x - big_rounded(x, y, Rounding::Floor) * y));
    }
}

TEST_F(DecimalReference, ProductsAtAndBesideATie) {
    for (int i = 0; i < 2000 && !HasFailure(); ++i) {
        // A rate of 1 / 10^n moves the amount's last n digits, which are near 50...0, past the last place.
        const auto shift = static_cast<Int128>(big_ten(1 + below(18)));
        const Decimal amount{(any().units >> 30) / shift * shift + shift / 2 + below(3) - 1},
            rate{Decimal::one / shift};
        EXPECT_EQ(amount * rate, expected_ratio(amount.units, shift)) << to_string(amount);
    }
}

TEST_F(DecimalReference, RoundingInEveryMode) {
    for (int i = 0; i < 6000 && !HasFailure(); ++i) {
        const Decimal a = any(), b = any();
        const Big x = a.units, y = b.units;
        const int places = below(19), any_places = below(43) - 24;
        const Rounding how = mode();
        SCOPED_TRACE(to_string(a) + " and " + to_string(b));
        EXPECT_EQ(outcome_of([&] { return round(a, any_places, how); }),
                  expected_ratio(x, 1, any_places, how));
        EXPECT_EQ(outcome_of([&] { return multiply(a, b, places, how); }),
                  expected_ratio(x * y, one, places, how));
        EXPECT_EQ(outcome_of([&] { return divide(a, b, places, how); }),
                  expected_ratio(x * one, y, places, how));
        Decimal quick;
        EXPECT_EQ(try_round(a, places, quick) ? Outcome(quick) : std::nullopt,
                  expected_ratio(x, 1, places, Rounding::HalfUp));
    }
}

TEST_F(DecimalReference, PrintingAndParsing) {
    for (int i = 0; i < 4000 && !HasFailure(); ++i) {
        const Decimal a = any();
        const Big size = abs(Big(a.units));
        const std::string full =
            (a.units < 0 ? "-" : "") + (size / one).str() + "." + (size % one + one).str().substr(1);
        std::string brief = full.substr(0, full.find_last_not_of('0') + 1);
        const auto places = static_cast<int>(brief.size() - brief.find('.') - 1);
        if (places == 0) brief.pop_back();
        EXPECT_EQ(to_string(a, 18), full);
        EXPECT_EQ(to_string(a), brief);
        EXPECT_EQ(significant_places(a), places);
        EXPECT_EQ(parse_decimal(full + "00"), a);
        EXPECT_EQ(parse_decimal(brief), a);
        EXPECT_EQ(to_double(a), std::strtod(full.c_str(), nullptr)) << full;

        const int exponent = below(61) - 30;
        EXPECT_EQ(parse_scientific(brief + "e" + std::to_string(exponent), true),
                  expected_ratio(a.units * big_ten(exponent + 30), big_ten(30)));
    }
}

TEST_F(DecimalReference, LongDivision) {
    const auto natural = [&](int words, Big& same) {
        wide::Natural value;
        for (int i = 0; i < words; ++i) {
            const uint64_t next = word();
            value = value.shifted(1) + wide::Natural(next);
            same = (same << 64) + next;
        }
        return value;
    };
    const auto as_big = [](const wide::Natural& value) {
        Big same;
        for (int i = value.size() - 1; i >= 0; --i) same = (same << 64) + value.word(i);
        return same;
    };
    for (int i = 0; i < 8000 && !HasFailure(); ++i) {
        Big x, y;
        wide::Natural dividend = natural(1 + below(wide::Natural::capacity), x);
        const wide::Natural divisor = natural(1 + below(6), y);
        if (y == 0) continue;
        EXPECT_EQ(as_big(dividend.take_multiples_of(divisor)), x / y);
        EXPECT_EQ(as_big(dividend), x % y);
    }
}

TEST_F(DecimalReference, WholePowersRoundOnce) {
    for (int i = 0; i < 3000 && !HasFailure(); ++i) {
        const bool near_one = i % 10 == 0;
        const Decimal base = near_one ? Decimal{Decimal::one + any().units % (Decimal::one / 20)} : any();
        const int n = 1 + below(near_one ? 400 : 8);
        const Big above = pow(Big(base.units), n), under = pow(one, n);
        SCOPED_TRACE(to_string(base) + " ^ " + std::to_string(n));
        EXPECT_EQ(outcome_of([&] { return power(base, n); }), expected_ratio(above * one, under));
        EXPECT_EQ(outcome_of([&] { return power(base, -n); }), expected_ratio(under * one, above));
    }
}

TEST_F(DecimalReference, SquareRootsAreNearest) {
    for (int i = 0; i < 1000 && !HasFailure(); ++i) {
        const Decimal x = positive();
        const Big twice = 2 * Big(sqrt(x).units), four_squares = 4 * one * x.units;
        EXPECT_TRUE((twice - 1) * (twice - 1) < four_squares && four_squares < (twice + 1) * (twice + 1))
            << to_string(x);
        EXPECT_EQ(power(x, dec("0.5")), sqrt(x));
    }
}

TEST_F(DecimalReference, ConversionsRoundOnce) {
    const CurrencyTable currencies;
    const Currency stops[] = {iso("USD"), iso("EUR"), iso("JPY")};
    for (int i = 0; i < 3000 && !HasFailure(); ++i) {
        const Money money{any(), stops[0]};
        const int legs = 1 + below(2), places = below(19);
        Big above = money.amount.units, under = 1;
        RateSheet sheet;
        for (int leg = 0; leg < legs; ++leg) {
            const Decimal rate = positive();
            const uint32_t per = below(2) == 0 ? 1 : static_cast<uint32_t>(word()) | 1;
            const int inverse = below(2);
            sheet.add(stops[leg + inverse], stops[leg + 1 - inverse], std::nullopt, rate, per);
            (inverse != 0 ? under : above) *= rate.units;
            (inverse != 0 ? above : under) *= one * per;
        }
        RateTable table;
        table.load(std::move(sheet));
        EXPECT_EQ(outcome_of([&] { return table.convert(money, stops[legs], std::nullopt, currencies); }),
                  expected_ratio(above, under));
        EXPECT_EQ(outcome_of([&] { return table.convert_rounded(money, stops[legs], places, currencies); }),
                  expected_ratio(above, under, places, Rounding::HalfUp));
    }
}

TEST_F(DecimalReference, AllocationSumsAndFavoursTheLargestRemainders) {
    CurrencyTable currencies;
    Guard guard;
    for (int i = 0; i < 1500 && !HasFailure(); ++i) {
        const Currency currency = currencies.declare("TOKEN", below(19));
        const Int128 unit = minor_unit(currency, currencies).units;
        const Money money{{any().units / unit * unit}, currency};
        std::vector<Decimal> weights{positive()};
        for (int more = below(8); more > 0; --more)
            weights.push_back(below(3) == 0 ? weights[0] : positive());
        Big total, sum;
        for (const Decimal weight : weights) total += weight.units;

        const auto shares = allocate(money, weights, currencies, guard);
        const Big count = abs(Big(money.amount.units)) / unit;
        std::vector<Big> remainders, extras;
        for (size_t k = 0; k < weights.size(); ++k) {
            sum += shares[k].units;
            EXPECT_TRUE(shares[k].units % unit == 0);
            remainders.push_back(count * weights[k].units % total);
            extras.push_back(abs(Big(shares[k].units)) / unit - count * weights[k].units / total);
            EXPECT_TRUE(extras[k] == 0 || extras[k] == 1);
            for (size_t j = 0; j < k; ++j)
                EXPECT_TRUE(remainders[j] >= remainders[k] ? extras[j] >= extras[k] : extras[j] <= extras[k]);
        }
        EXPECT_EQ(if_in_range(sum), money.amount);

        const auto equal = allocate(money, std::vector(weights.size(), weights[0]), currencies, guard);
        const EvenSplit split = split_evenly(money, std::ssize(weights), currencies);
        for (int k = 0; k < std::ssize(equal); ++k) EXPECT_EQ(split.share(k), equal[k]);
    }
    EXPECT_EQ(guard.memory_used(), 0U);
}

}  // namespace
}  // namespace rk
