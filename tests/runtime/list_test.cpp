#include <cmath>
#include <numeric>
#include <random>

#include "runtime/compare.h"
#include "runtime/map.h"
#include "runtime_fixture.h"

namespace rk::runtime {
namespace {

using CompareTest = RuntimeTest;

TEST_F(CompareTest, OrdersPartByPart) {
    const std::vector<std::vector<Value>> ascending = {
        {integer(-1), integer(0)},
        {floating(-INFINITY), floating(-1), floating(0.5)},
        {money("-1", "EUR"), money("0.5", "EUR")},
        {text(""), text("Z"), text("a"), text("ab"), text("ż")},
        {integers({}), integers({1}), integers({1, -5}), integers({2})},
        {make(types.parts, {1, 9, 9}), make(types.parts, {2, 0, 0}), make(types.parts, {2, 0, 1})},
    };
    for (const std::vector<Value>& values : ascending) {
        for (size_t i = 0; i < values.size(); ++i) {
            for (size_t j = 0; j < values.size(); ++j) {
                EXPECT_TRUE(order(context, values[i], values[j]) == (i <=> j))
                    << shown(values[i]) << shown(values[j]);
                EXPECT_EQ(equal(context, values[i], values[j]), i == j);
            }
        }
    }
}

TEST_F(CompareTest, RefusesAnOrderThatDoesNotExist) {
    EXPECT_RAISES(order(context, floating(1), floating(NAN)), Code::nan_has_no_order);
    EXPECT_RAISES(order(context, money("1", "EUR"), money("2", "USD")), Code::money_mismatch);
    EXPECT_RAISES(order(context, make(types.period, {1, 0}), make(types.period, {0, 30})),
                  Code::period_order_unknown);
    const Value with_nan = list({floating(NAN)});
    EXPECT_FALSE(equal(context, with_nan, with_nan));
}

TEST_F(CompareTest, MapsAreEqualInAnyOrder) {
    const auto map_of = [&](std::initializer_list<int> keys) {
        Object* map = make_map(heap, types.map(types.integer, types.integer));
        for (const int key : keys) slot_in_map(context, map, integer(key));
        return own(map);
    };
    EXPECT_TRUE(equal(context, map_of({1, 2}), map_of({2, 1})));
    EXPECT_EQ(hash(context, map_of({1, 2})), hash(context, map_of({2, 1})));
    EXPECT_FALSE(equal(context, map_of({1, 2}), map_of({1, 3})));
}

TEST_F(CompareTest, JudgesATypeThatContainsItself) {
    Type* tree = types.declare_struct("Tree");
    ir::TypeTable::define(*tree, {{"children", types.list(tree)}});
    EXPECT_TRUE(has_order(tree));
    EXPECT_FALSE(has_equality(types.map(tree, types.function({}, tree))));
}

TEST_F(CompareTest, ADeepValueIsAStackOverflowErrorNotACrash) {
    Type* node = types.declare_struct("Link");
    ir::TypeTable::define(*node, {{"rest", types.list(node)}});
    Value deep = list({}, node);
    for (int i = 0; i < 20'000; ++i) deep = list({compose(node, {deep})});
    guard.arm(reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - 100'000);
    EXPECT_RAISES(equal(context, deep, deep), Code::stack_overflow);
    EXPECT_RAISES(order(context, deep, deep), Code::stack_overflow);
    EXPECT_RAISES(hash(context, deep), Code::stack_overflow);
    EXPECT_RAISES(shown(deep), Code::stack_overflow);
}

class ListTest : public RuntimeTest {
protected:
    Value run(std::string_view start, const std::vector<Value>& arguments, const Type* result = nullptr) {
        return call(list_builtins(), start, arguments, result != nullptr ? result : arguments[0].type);
    }
    std::string reduce(std::string_view name, const Value& of) {
        return shown(run(name, {of}, of.type->element));
    }
};

TEST_F(ListTest, ChangesOnlyItsOwnCopy) {
    Value names = list({text("a"), text("b")});
    const Value before = names;
    change(list_builtins(), "push", names, {text("c")}, types.nothing);
    const Value pushed = names;
    EXPECT_EQ(shown(change(list_builtins(), "remove", names, {integer(0)}, types.string)), "a");
    EXPECT_EQ(shown(change(list_builtins(), "pop", names, {}, types.string)), "c");
    EXPECT_EQ(shown(list({before, pushed, names})), R"([["a", "b"], ["a", "b", "c"], ["b"]])");
}

TEST_F(ListTest, RefusesWhatIsOutOfRange) {
    Value none = integers({}), one = integers({1});
    EXPECT_RAISES(change(list_builtins(), "pop", none, {}, types.integer), Code::list_is_empty);
    EXPECT_RAISES(reduce("min", none), Code::list_is_empty);
    for (const int index : {-1, 1})
        EXPECT_RAISES(change(list_builtins(), "remove", one, {integer(index)}, types.integer),
                      Code::nothing_to_remove);
    EXPECT_RAISES(run("slice", {one, integer(0), integer(2)}), Code::slice_out_of_range);
    EXPECT_RAISES(run("fill", {integer(-1), integer(0)}, one.type), Code::negative_count);
    EXPECT_RAISES(run("fill", {integer(INT64_MAX), integer(0)}, one.type), Code::out_of_memory);
}

TEST_F(ListTest, BuildsNewLists) {
    const Value names = list({text("a"), text("b")});
    EXPECT_EQ(shown(run("fill", {integer(3), text("x")}, names.type)), R"(["x", "x", "x"])");
    EXPECT_EQ(shown(run("+", {names, names})), R"(["a", "b", "a", "b"])");
    EXPECT_EQ(shown(run("reversed", {names})), R"(["b", "a"])");
    EXPECT_EQ(shown(run("slice", {names, integer(1), integer(2)})), R"(["b"])");
    EXPECT_EQ(shown(run("in", {text("b"), names}, types.boolean)), "true");
    EXPECT_EQ(shown(run("in", {integer(3), integers({1, 2})}, types.boolean)), "false");
    EXPECT_EQ(reduce("max", names), "b");
    EXPECT_EQ(shown(run("$group_by", {integers({1, 2, 3}), list({text("odd"), text("even"), text("odd")})},
                        types.map(types.string, types.list(types.integer)))),
              R"({"odd": [1, 3], "even": [2]})");
}

TEST_F(ListTest, Sums) {
    EXPECT_EQ(reduce("sum", integers({INT64_MAX, 1, -2})), "9223372036854775806");
    EXPECT_EQ(reduce("sum", list({decimal("0.1"), decimal("0.2")})), "0.3");
    EXPECT_EQ(reduce("sum", list({money("1", "EUR"), money("0.5", "EUR")})), "1.50 EUR");
    EXPECT_EQ(reduce("sum", list({}, types.money_in(*currencies.find("JPY"), "JPY"))), "0 JPY");
    EXPECT_EQ(reduce("sum", list({make(types.period, {11, 1}), make(types.period, {1, 2})})),
              "1 year 3 days");
    const Value step = compose(types.vec2, {floating(1), floating(0.25)});
    EXPECT_EQ(reduce("sum", list({step, step})), "vec2(2, 0.5)");
    EXPECT_RAISES(reduce("sum", integers({INT64_MAX, 1})), Code::number_overflow);
    EXPECT_RAISES(reduce("sum", list({money("1", "EUR"), money("1", "USD")})), Code::money_mismatch);
    EXPECT_RAISES(reduce("sum", list({}, types.money)), Code::sum_has_no_currency);
}

TEST_F(ListTest, RefusesUnsuitableTypesBeforeRunning) {
    const Value functions = list({}, types.function({}, types.integer));
    EXPECT_RAISES(reduce("sum", list({}, types.string)), Code::type_has_no_sum);
    EXPECT_RAISES(run("sorted", {functions}), Code::type_has_no_order);
    EXPECT_RAISES(run("$sort_by", {integers({}), list({}, types.vec2)}), Code::type_has_no_order);
    EXPECT_RAISES(run("$equal", {functions, functions}, types.boolean), Code::type_has_no_equality);
}

TEST_F(ListTest, SortsStablyAtEverySizeAndSpread) {
    std::mt19937_64 random(11);
    for (const size_t count : {0U, 1U, 50U, 1500U}) {
        for (const int dropped_bits : {0, 40, 61}) {
            std::vector<int64_t> keys(count), indices(count);
            for (int64_t& key : keys) key = static_cast<int64_t>(random()) >> dropped_bits;
            std::iota(indices.begin(), indices.end(), 0);
            std::vector<Value> floats, decimals;
            for (const int64_t key : keys) {
                floats.push_back(floating(key == 0 && random() % 2 == 0 ? -0.0 : static_cast<double>(key)));
                decimals.push_back(decimal(std::to_string(key)));
            }
            const Value unsorted = integers(indices);
            std::stable_sort(indices.begin(), indices.end(),
                             [&](int64_t a, int64_t b) { return keys[a] < keys[b]; });
            for (const Value& by :
                 {integers(keys), list(floats, types.floating), list(decimals, types.decimal)}) {
                EXPECT_TRUE(equal(context, run("$sort_by", {unsorted, by}), integers(indices)))
                    << by.type->name << count;
                const Value sorted = run("sorted", {by});
                for (size_t i = 0; i < count; ++i)
                    ASSERT_TRUE(equal(context, View(sorted).element(static_cast<int64_t>(i)),
                                      View(by).element(indices[i])));
            }
        }
    }
    EXPECT_RAISES(run("sorted", {list({floating(NAN), floating(1)})}), Code::nan_has_no_order);
}

TEST_F(ListTest, ReadsAStreamRowByRowOrWhole) {
    struct Counter : RowSource {
        bool advance() override { return ++number <= 6; }
        void take(Word* row) override { *row = number; }
        Word number = 0;
    };
    const Value rows = own(heap.make_stream(types.stream(types.integer), std::make_unique<Counter>()));
    EXPECT_EQ(shown(run("$advance", {rows}, types.boolean)), "true");
    EXPECT_EQ(reduce("$current", rows), "1");
    EXPECT_EQ(shown(run("$collect", {rows}, types.list(types.integer))), "[2, 3, 4, 5, 6]");
}

}  // namespace
}  // namespace rk::runtime
