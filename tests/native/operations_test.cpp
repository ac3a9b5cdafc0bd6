// Each operation on numbers, on edge values, with its operands in every kind of place.

#include <limits>
#include <random>

#include "harness.h"

namespace rk::native {
namespace {

/// One operand's edge values. A decimal's are two words each.
using Edges = std::vector<Words>;

Edges integer_edges(std::initializer_list<int64_t> values) {
    Edges edges;
    for (const int64_t value : values) edges.push_back({static_cast<Word>(value)});
    return edges;
}

Edges narrow_edges() {
    return integer_edges({0, 1, -1, 2, -2, 7, -7, 8, 46341, -65536, INT32_MAX, INT32_MIN});
}

Edges wide_edges() {
    return integer_edges({0, 1, -1, 2, -3, 10, 3037000500, INT32_MAX, INT32_MIN, int64_t{1} << 31,
                          int64_t{1} << 32, -(int64_t{1} << 62), INT64_MAX, INT64_MIN});
}

Edges float_edges() {
    using Limits = std::numeric_limits<double>;
    Edges edges;
    for (const double value :
         {0.0, -0.0, 1.0, 2.0, -2.5, 0x1p1023, Limits::min(), 0x1p63, -0x1p63, -0x1.0000000000001p63,
          Limits::max(), Limits::denorm_min(), Limits::infinity(), -Limits::infinity(), Limits::quiet_NaN()})
        edges.push_back({std::bit_cast<Word>(value)});
    return edges;
}

Edges decimal_edges() {
    const Int128 word = Int128{1} << 64, most = ((Int128{1} << 126) - 1) * 2 + 1;
    Edges edges;
    for (const Int128 units :
         {Int128{0}, Int128{1}, Int128{-1}, Int128{Decimal::one} * 5 / 2, word - 1, word, -word, -word - 1,
          word * Decimal::one, most / 2 + 1, -(most / 2) - 1, most, -most - 1})
        edges.push_back({Decimal{units}.low(), Decimal{units}.high()});
    return edges;
}

enum class Placing { Ending, Kept, Overwritten, Spilled, Steering };

struct Subject {
    Op op;
    ir::Immediate immediate;
    std::vector<std::optional<Word>> constants;  ///< by operand
    Placing placing = Placing::Ending;
    bool repeats_operand = false;
};

WordKind kind_for(char letter) {
    return letter == 'f' ? WordKind::Float : WordKind::Int;
}

/// A function that takes all the operation's operands, whether or not constants stand in for some.
ir::Module apply_once(const Subject& subject) {
    const ir::OpInfo& info = ir::info(subject.op);
    ir::Module module;
    Writing nothing(module, 1);
    nothing.give({});
    nothing.done();

    Writing code(module, 0);
    Registers operands, results;
    for (size_t index = 0; index < info.operands.size(); ++index) {
        const WordKind kind = kind_for(info.operands[index]);
        operands.push_back(code.add_parameter(kind));
        if (subject.constants[index]) operands.back() = code.constant(kind, *subject.constants[index]);
        if (subject.repeats_operand && index >= info.operands.size() / 2)
            operands.back() = operands[index - info.operands.size() / 2];
    }
    for (size_t index = 0; index < info.results.size(); ++index) {
        const WordKind kind = kind_for(info.results[index]);
        const Register last = operands[operands.size() - 1 - index % operands.size()];
        const bool overwrites =
            subject.placing == Placing::Overwritten && code.kind_of(last) == kind && index < operands.size();
        results.push_back(overwrites ? last : code.add_register(kind));
    }
    if (subject.placing == Placing::Spilled) code.add(Op::Call, {}, {}, {1});
    code.add(subject.op, results, operands, subject.immediate);
    if (subject.placing == Placing::Kept) results.insert(results.end(), operands.begin(), operands.end());
    if (subject.placing == Placing::Steering && info.results == "i") {
        const ir::BlockId yes = code.add_block(), no = code.add_block();
        code.branch(results[0], yes, no);
        code.enter(yes);
        code.give({code.integer(10)});
        code.enter(no);
        results = {code.integer(20)};
    }
    code.give(results);
    code.done();
    return module;
}

class Operations : public BothBackends {
protected:
    void check(Op op, ir::Immediate immediate, const Edges& lefts, const Edges& rights = {{}}) {
        SCOPED_TRACE(fmt::format("{} {}", ir::info(op).name, immediate.value));
        const size_t left_size = lefts[0].size(), size = left_size + rights[0].size();
        const auto run = [&](const Subject& subject, const Edges& some_lefts, const Edges& some_rights) {
            const Loaded loaded = load(apply_once(subject));
            for (const Words& left : some_lefts) {
                for (const Words& right : some_rights) {
                    Words arguments = left;
                    arguments.insert(arguments.end(), right.begin(), right.end());
                    if (!HasFailure()) agreed(loaded, arguments);
                }
            }
        };
        const auto fixing = [&](const Words& words, size_t first, Placing placing) {
            Subject subject{op, immediate, std::vector<std::optional<Word>>(size), placing};
            std::copy(words.begin(), words.end(), subject.constants.begin() + static_cast<ptrdiff_t>(first));
            return subject;
        };

        using enum Placing;
        for (const Placing placing : {Ending, Kept, Overwritten, Spilled, Steering}) {
            Subject subject = fixing({}, 0, placing);
            run(subject, lefts, rights);
            subject.repeats_operand = true;
            if (size == 2 * left_size) run(subject, lefts, {rights[0]});
        }
        for (const Placing placing : {Ending, Spilled}) {
            for (const Words& left : lefts) run(fixing(left, 0, placing), {left}, rights);
            for (const Words& right : rights) run(fixing(right, left_size, placing), lefts, {right});
        }
    }

    void check_comparisons(Op op, const Edges& edges) {
        for (int condition = 0; condition < 6; ++condition) check(op, {condition}, edges, edges);
    }
};

TEST_F(Operations, Integers) {
    for (const Op op : {Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Rem, Op::FloorDiv, Op::FloorMod}) {
        check(op, {64}, wide_edges(), wide_edges());
        check(op, {32}, narrow_edges(), narrow_edges());
    }
    check(Op::Neg, {64}, wide_edges());
    check(Op::Neg, {32}, narrow_edges());
    for (const Op op : {Op::WrapAdd, Op::And, Op::Or}) check(op, {}, wide_edges(), wide_edges());
    check_comparisons(Op::Compare, wide_edges());
}

TEST_F(Operations, Floats) {
    for (const Op op : {Op::FAdd, Op::FSub, Op::FMul, Op::FDiv}) check(op, {}, float_edges(), float_edges());
    for (const Op op : {Op::FNeg, Op::FAbs, Op::FSqrt, Op::FloatToInt}) check(op, {}, float_edges());
    check(Op::IntToFloat, {}, wide_edges());
    check_comparisons(Op::FCompare, float_edges());
}

TEST_F(Operations, Decimals) {
    for (const Op op : {Op::DecAdd, Op::DecSub, Op::DecMul, Op::DecDiv})
        check(op, {}, decimal_edges(), decimal_edges());
    for (const Op op : {Op::DecMulInt, Op::DecDivInt}) check(op, {}, decimal_edges(), wide_edges());
    for (const int places : {0, 2, 18}) check(Op::DecRound, {places}, decimal_edges());
    check(Op::IntToDec, {}, wide_edges());
    check_comparisons(Op::DecCompare, decimal_edges());
}

TEST_F(Operations, AnOverflowNamesTheOperandsThatWereOverwritten) {
    const Loaded loaded =
        load(apply_once({Op::Mul, {64}, {std::nullopt, std::nullopt}, Placing::Overwritten}));
    EXPECT_NE(agreed(loaded, {3037000500, 3037000501}).find("3037000500 * 3037000501"), std::string::npos);
    EXPECT_EQ(agreed(loaded, {6, 7}), "42 ");
}

TEST_F(Operations, DivisionByConstants) {
    std::mt19937_64 random(1);
    for (const int width : {32, 64}) {
        const int64_t most = width == 32 ? INT32_MAX : INT64_MAX;
        std::vector<int64_t> divisors = {most, most - 1};
        for (int64_t small = 1; small <= 130; ++small) divisors.push_back(small);
        for (int bits = 7; bits < width - 1; ++bits) {
            const int64_t power = int64_t{1} << bits;
            divisors.insert(divisors.end(), {power - 1, power, power + 1});
            for (int count = 0; count < 3; ++count)
                divisors.push_back(power + static_cast<int64_t>(random() % power));
        }
        for (const int64_t divisor : divisors) {
            ir::Module module;
            Writing code(module, 0);
            const Register dividend = code.add_parameter(WordKind::Int);
            Registers results;
            for (const Op op : {Op::Div, Op::Rem, Op::FloorDiv, Op::FloorMod})
                results.push_back(code.make(op, {dividend, code.integer(divisor)}, {width}));
            code.give(results);
            code.done();

            // A reciprocal that is too coarse shows first just under the highest multiple.
            const Loaded loaded = load(module);
            const int64_t highest = most / divisor * divisor;
            for (const int64_t n : {int64_t{0}, divisor - 1, divisor, highest - 1, highest, most,
                                    static_cast<int64_t>(random() % most)}) {
                for (const int64_t value : {n, -n, -n - 1}) {
                    const int64_t quotient = value / divisor, rest = value % divisor;
                    ASSERT_EQ(outcome(*native, loaded, {static_cast<Word>(value)}),
                              fmt::format("{} {} {} {} ", quotient, rest, quotient - (rest < 0 ? 1 : 0),
                                          rest + (rest < 0 ? divisor : 0)))
                        << value << " / " << divisor;
                }
            }
        }
    }
}

TEST_F(Operations, DivisibilityTests) {
    std::mt19937_64 random(7);
    for (const int64_t width : {32, 64}) {
        for (const Op op : {Op::Rem, Op::FloorMod}) {
            ir::Module module;
            Writing code(module, 0);
            const Register zero = code.integer(0), one = code.integer(1);
            const Register dividend = code.add_parameter(WordKind::Int);
            const Register by_what = code.add_parameter(WordKind::Int);
            Registers kept;  // enough to fill every float register
            for (int count = 0; count < 16; ++count)
                kept.push_back(code.make(Op::IntToFloat, {dividend}, {}, WordKind::Float));
            const auto answer = [&](Register flag) {
                Registers results = kept;
                results.push_back(flag);
                code.give(results);
            };
            const Register rest = code.make(op, {dividend, by_what}, {width});
            const ir::BlockId divides = code.add_block(), does_not = code.add_block();
            code.branch(code.make(Op::Compare, {rest, zero}, {.condition = ir::Condition::Equal}), divides,
                        does_not);
            code.enter(divides);
            answer(one);
            code.enter(does_not);
            answer(zero);
            code.done();

            const Loaded loaded = load(module);
            const Edges edges = width == 32 ? narrow_edges() : wide_edges();
            for (const Words& left : edges)
                for (const Words& right : edges) agreed(loaded, {left[0], right[0]});

            // Beside a multiple, a quotient that is rounded as a float is most likely to look whole.
            for (int count = 0; count < 5000 && !HasFailure(); ++count) {
                const auto below = [&](uint64_t bits) {
                    return static_cast<int64_t>(random() >> (64 - bits));
                };
                const int64_t divisor = 1 + below(1 + random() % (width - 3));
                const int64_t multiple = below(1 + random() % (width - 2)) / divisor * divisor;
                for (const int64_t value : {multiple - 1, multiple, multiple + 1, -multiple, 1 - multiple})
                    for (const int64_t by : {divisor, -divisor})
                        agreed(loaded, {static_cast<Word>(value), static_cast<Word>(by)});
            }
        }
    }
}

}  // namespace
}  // namespace rk::native
