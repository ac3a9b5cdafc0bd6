#include <map>
#include <random>

#include "base/machine.h"
#include "runtime/map.h"
#include "runtime_fixture.h"

namespace rk::runtime {
namespace {

using HeapTest = RuntimeTest;
using MapTest = RuntimeTest;

struct WatchedSource : RowSource {
    explicit WatchedSource(int& open_count) : open(++open_count) {}
    ~WatchedSource() override { --open; }
    bool advance() override { return false; }
    void take(Word* /*row*/) override {}
    int& open;
};

/// A linked list of `length` nodes.
Object* make_chain(Heap& heap, ir::TypeTable& types, int length) {
    Type* node = types.declare_struct("Node");
    ir::TypeTable::define(*node, {{"next", types.optional(node)}});
    const Type* box = types.list(node);
    Object* first = nullptr;
    for (int i = 0; i < length; ++i) {
        Object* added = heap.make_list(box, 1);
        added->words()[0] = as_word(std::exchange(first, added));
    }
    return first;
}

TEST_F(HeapTest, TakesNoMemoryUntilUsedAndReusesWhatIsFreed) {
    EXPECT_EQ(guard.memory_used(), 0U);
    const auto churn = [&] {
        for (size_t length = 0; length < 2000; length += 7)
            heap.release(heap.make_string(std::string(length, 'x')));
    };
    churn();
    const size_t settled = guard.memory_used();
    for (int i = 0; i < 20; ++i) churn();
    EXPECT_EQ(guard.memory_used(), settled);
}

TEST_F(HeapTest, AppendingMovesAStringOnlyAFewTimes) {
    Object* string = heap.make_string("");
    std::string expected;
    int growths = 0;
    for (int i = 0; i < 600'000; ++i) {
        const int64_t capacity = string->capacity;
        string = heap.append(string, "0123456789");
        expected += "0123456789";
        growths += string->capacity != capacity ? 1 : 0;
    }
    EXPECT_TRUE(string->text() == expected);
    EXPECT_LT(growths, 30);
    heap.release(string);
}

TEST_F(HeapTest, AppendsAStringToItself) {
    Object* string = heap.make_string("abc");
    for (int i = 0; i < 12; ++i) string = heap.append(string, string->text());
    EXPECT_EQ(string->length, 3 << 12);
    EXPECT_EQ(std::count(string->bytes(), string->bytes() + string->length, 'b'), 1 << 12);
    heap.release(string);
}

TEST_F(HeapTest, CopiesOnlyWhatIsShared) {
    const Value names = list({text("a"), text("b")});
    EXPECT_EQ(heap.unique(names.object()), names.object());
    retain(names.object());
    const Value copy = own(heap.unique(names.object()));
    EXPECT_NE(copy.object(), names.object());
    EXPECT_EQ(names.object()->references, 1U);
    EXPECT_EQ(View(copy).element(1).object()->references, 2U);

    const Value matrix = own(heap.make_matrix(1, 2));
    std::fill_n(matrix.object()->cells(), 2, 1.5);
    retain(matrix.object());
    EXPECT_EQ(shown(own(heap.unique(matrix.object()))), "[1.5, 1.5;]");
}

TEST_F(HeapTest, NeverChangesOrFreesAConstant) {
    Object* constant = heap.make_constant("net");
    EXPECT_EQ(shown(own(heap.append(constant, "work"))), "network");
    heap.release(constant);
    heap.recover({}, {});
    EXPECT_EQ(constant->text(), "net");
}

TEST_F(HeapTest, FreesADeepChainWithoutRecursing) {
    Object* chain = make_chain(heap, types, 500'000);
    EXPECT_EQ(heap.live_objects(), 500'000U);
    heap.release(chain);
}

TEST_F(HeapTest, RefusesSizesThatOverflowOrPassTheMachine) {
    const Type* ints = types.list(types.integer);
    EXPECT_RAISES(heap.make_list(ints, INT64_MAX), Code::out_of_memory);
    EXPECT_RAISES(heap.make_list(ints, -1), Code::out_of_memory);
    EXPECT_RAISES(heap.make_list(types.list(types.none), INT64_MAX), Code::out_of_memory);
    EXPECT_RAISES(heap.make_matrix(int64_t{1} << 32, int64_t{1} << 32), Code::out_of_memory);
    EXPECT_RAISES(heap.make_empty(types.string, static_cast<int64_t>(2 * memory_within_reach())),
                  Code::out_of_memory);
    const Value kept = integers({1, 2});
    EXPECT_RAISES(heap.reserve(kept.object(), INT64_MAX), Code::out_of_memory);
    EXPECT_EQ(shown(kept), "[1, 2]");
}

TEST_F(HeapTest, KeepsWithinTheLimitAndLeavesTheObjectWhole) {
    guard.limit_memory(1 << 20);
    const Value kept = text(std::string(600'000, 'x'));
    EXPECT_RAISES(heap.append(kept.object(), "0123456789abcdef0"), Code::out_of_memory);
    EXPECT_EQ(kept.object()->length, 600'000);
}

TEST_F(HeapTest, MemoryFreedBySmallObjectsServesALargeOne) {
    guard.limit_memory(1 << 20);
    heap.release(make_chain(heap, types, 12'000));
    EXPECT_EQ(text(std::string(900'000, 'x')).object()->length, 900'000);
}

TEST_F(HeapTest, ClosesStreamsWhenReleasedRecoveredOrDestroyed) {
    int open = 0;
    const auto make_stream = [&](Heap& in) {
        return in.make_stream(types.stream(types.integer), std::make_unique<WatchedSource>(open));
    };
    heap.release(make_stream(heap));
    EXPECT_EQ(open, 0);
    make_stream(heap);
    heap.recover({}, {});
    EXPECT_EQ(open, 0);
    {
        Heap other(guard, types);
        make_stream(other);
        other.make_string(std::string(5000, 'x'));
        EXPECT_EQ(open, 1);
    }
    EXPECT_EQ(open, 0);
    EXPECT_EQ(guard.memory_used(), 0U);
}

TEST_F(HeapTest, RecoveringRecountsWhatIsReachedAndFreesTheRest) {
    const Value name = text("kept");
    const Value names = list({name, name});
    const Value chain = own(make_chain(heap, types, 200'000));
    make_chain(heap, types, 1000);
    heap.make_string(std::string(100'000, 'x'));
    name.object()->references = 1;
    names.object()->references = 40;

    using enum ir::WordKind;
    heap.recover(std::vector<Word>{12345, names.words[0], 0, name.words[0], chain.words[0]},
                 std::vector{Int, Ref, Ref, Ref, Ref});
    EXPECT_EQ(heap.live_objects(), 200'002U);
    EXPECT_EQ(name.object()->references, 3U);
    EXPECT_EQ(names.object()->references, 1U);
    EXPECT_EQ(shown(list({names, list({text("new")})})), R"([["kept", "kept"], ["new"]])");
}

TEST_F(MapTest, AgreesWithAModelUnderRandomChanges) {
    std::mt19937 random(7);
    for (const bool has_text_keys : {false, true}) {
        const auto key_of = [&](int64_t number) {
            return has_text_keys ? text("key " + std::to_string(number)) : integer(number << 32);
        };
        Object* map = make_map(heap, types.map(key_of(0).type, types.integer));
        std::map<int64_t, Word> added_at;
        for (Word step = 1; step <= 12'000; ++step) {
            const auto number = static_cast<int64_t>(random() % 300);
            const bool is_growing = step / 2000 % 2 == 0;
            if (random() % 20 < (is_growing ? 16U : 1U)) {
                const int64_t offset = slot_in_map(context, map, key_of(number));
                if (added_at.emplace(number, step).second) {
                    ASSERT_EQ(std::exchange(map->words()[offset], step), 0U);
                }
                ASSERT_EQ(map->words()[offset], added_at[number]);
                ASSERT_EQ(find_in_map(context, map, key_of(number)), offset);
            } else {
                ASSERT_EQ(remove_from_map(context, map, key_of(number)), added_at.erase(number) == 1);
                ASSERT_EQ(find_in_map(context, map, key_of(number)), -1);
            }
            ASSERT_EQ(map->length, std::ssize(added_at));
            ASSERT_LE(map->capacity, 16 * map->length + 16);
            int64_t previous = 0;
            for (const MapEntry entry : MapEntries(map))
                ASSERT_LT(std::exchange(previous, entry.value.integer()), entry.value.integer());
        }
        heap.release(map);
    }
}

TEST_F(MapTest, ChangingACopyLeavesTheOriginalAtEverySize) {
    Value map = own(make_map(heap, types.map(types.string, types.string)));
    for (int i = 0; i < 40; ++i) {
        const Value before = map;
        const std::string expected = shown(before);
        const Value slot = change(map_builtins(), "$slot", map, {text(std::to_string(i))}, types.integer);
        map.object()->words()[slot.integer()] = as_word(heap.make_string("value"));
        Value smaller = map;
        change(map_builtins(), "remove", smaller, {text(std::to_string(i))}, types.nothing);
        EXPECT_EQ(shown(before), expected);
        EXPECT_EQ(shown(smaller), expected);
        EXPECT_EQ(map.object()->length, i + 1);
    }
}

TEST_F(MapTest, FindsKeysThatAreEqualButNotIdentical) {
    const Type* pair = types.make_struct("Pair", {{"name", types.string}, {"amount", types.money}});
    const std::vector<std::vector<Value>> same_same_other = {
        {floating(0.0), floating(-0.0), floating(NAN)},
        {floating(NAN), floating(-NAN), floating(0)},
        {money("1.50", "EUR"), money("1.5", "EUR"), money("1.5", "USD")},
        {list({text("a")}), list({text("a")}), list({text("a"), text("")})},
        {compose(pair, {text("a"), money("1", "EUR")}), compose(pair, {text("a"), money("1", "EUR")}),
         compose(pair, {text("b"), money("1", "EUR")})},
    };
    for (const std::vector<Value>& keys : same_same_other) {
        Object* map = make_map(heap, types.map(keys[0].type, types.integer));
        const int64_t offset = slot_in_map(context, map, keys[0]);
        EXPECT_EQ(find_in_map(context, map, keys[1]), offset) << shown(keys[0]);
        EXPECT_EQ(find_in_map(context, map, keys[2]), -1) << shown(keys[0]);
        heap.release(map);
    }
}

TEST_F(MapTest, BuiltinsReadAndRemove) {
    const Builtins maps = map_builtins();
    Value map = call(maps, "$new_map", {}, types.map(types.string, types.integer));
    for (const char* key : {"b", "a", "b"}) {
        const Value slot = change(maps, "$slot", map, {text(key)}, types.integer);
        ++map.object()->words()[slot.integer()];
    }
    EXPECT_EQ(shown(map), R"({"b": 2, "a": 1})");
    EXPECT_EQ(shown(call(maps, "keys", {map}, types.list(types.string))), R"(["b", "a"])");
    EXPECT_EQ(shown(call(maps, "values", {map}, types.list(types.integer))), "[2, 1]");
    EXPECT_EQ(shown(call(maps, "in", {text("c"), map}, types.boolean)), "false");
    EXPECT_EQ(map.object()->words()[call(maps, "$find", {map, text("b")}, types.integer).integer()], 2U);
    EXPECT_EQ(call(maps, "$find", {map, text("c")}, types.integer).integer(), -1);
    EXPECT_EQ(map.object()->words()[call(maps, "$at", {map, text("a")}, types.integer).integer()], 1U);
    EXPECT_RAISES(call(maps, "$at", {map, text("c")}, types.integer), Code::missing_key);
    EXPECT_RAISES(change(maps, "remove", map, {text("c")}, types.nothing), Code::missing_key);
    EXPECT_RAISES(call(maps, "$new_map", {}, types.map(types.function({}, types.integer), types.integer)),
                  Code::type_is_no_key);
}

}  // namespace
}  // namespace rk::runtime
