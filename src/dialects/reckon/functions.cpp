#include <numbers>

#include "dialects/reckon/tables.h"

namespace rk::dialects {
namespace {
namespace script {

/// Calls the use's second argument, whose result is needed.
Value apply_function(Emitter& emit, const Use& use, Value element) {
    element.span = use[0].span;
    Value result = emit.invoke(use[1], {{std::move(element)}});
    result.span = use[1].span;
    return result.is_absent() ? result : emit.language.use(emit, std::move(result));
}

Value lower_map(Emitter& emit, const Use& use) {
    return emit.map_list(use[0],
                         [&](Value element) { return apply_function(emit, use, std::move(element)); });
}

Value lower_filter(Emitter& emit, const Use& use) {
    Value kept = emit.list_of(use.result, {});
    emit.for_each(use[0], [&](const Value& element, Register) {
        emit.when(emit.condition(apply_function(emit, use, element)), [&] { emit.push(kept, element); });
    });
    return kept;
}

Value lower_search(Emitter& emit, const Use& use) {
    const bool stops_at = use.name == "any";
    const Register answer = emit.integer(stops_at ? 0 : 1);
    const ir::BlockId done = emit.add_block();
    emit.for_each(use[0], [&](const Value& element, Register) {
        const Register holds = emit.condition(apply_function(emit, use, element));
        emit.when(stops_at ? holds : emit.negation(holds), [&] {
            emit.move(answer, emit.integer(stops_at ? 1 : 0));
            emit.jump(done);
        });
    });
    emit.jump(done);
    emit.enter(done);
    return emit.make(use.result, {answer});
}

Value lower_by_key(Emitter& emit, const Use& use) {
    return emit.call_runtime(use.name == "sorted_by" ? "$sort_by" : "$group_by",
                             {use[0], lower_map(emit, use)});
}

Value lower_get(Emitter& emit, const Use& use) {
    Value offset = emit.find(use[0], use[1]);
    if (offset.is_absent()) return offset;
    const auto found = [&] {
        const Value value = emit.load(check::Slot::entry(use[0], offset.word()));
        return value.type == use.result ? value : emit.wrap(value, use.result);
    };
    return emit.choose(emit.compare(Condition::GreaterEqual, offset.word(), emit.integer(0)), use.result,
                       found, [&] { return emit.zero(use.result); });
}

Value lower_print_line(Emitter& emit, const Use& use) {
    for (const Value& value : use.arguments) {
        if (&value != &use[0]) emit.write(" ");
        emit.call_runtime("$write", {value});
    }
    emit.write("\n");
    return emit.nothing();
}

constexpr Intrinsic on_lists[] = {
    {"map(list: [T], function: fn(T) -> V) -> [V]", lower_map, "What the function makes of each element.",
     "[1, 2, 3].map(|n| n * n) => [1, 4, 9]"},
    {"filter(list: [T], test: fn(T) -> bool) -> [T]", lower_filter, "The elements that pass the test.",
     "[5, -2, 8].filter(|n| n > 0) => [5, 8]"},
    {"any(list: [T], test: fn(T) -> bool) -> bool", lower_search, "Whether some element passes the test.",
     "[5, -2, 8].any(|n| n < 0) => true"},
    {"all(list: [T], test: fn(T) -> bool) -> bool", lower_search, "Whether every element passes the test.",
     "[5, -2, 8].all(|n| n > 0) => false"},
    {"sorted_by(list: [T], key: fn(T) -> K) -> [T]", lower_by_key,
     "The elements in the order of their keys; equal keys keep their order.",
     R"(["pear", "fig", "plum"].sorted_by(|word| len(word)) => ["fig", "pear", "plum"])"},
    {"group_by(list: [T], key: fn(T) -> K) -> {K: [T]}", lower_by_key,
     "The elements under each key, in the order in which the keys first occur.",
     "[1, 2, 3, 4, 5].group_by(|n| n % 2) => {1: [1, 3, 5], 0: [2, 4]}"},
};

constexpr Intrinsic on_maps[] = {
    {"get(map: {K: V}, key: K) -> V?", lower_get, "The key's value, or `none` if the map has no such key.",
     R"(get({"a": 1}, "b") ?? 0 => 0)"},
};

constexpr Intrinsic on_numbers[] = {
    {"pi -> float", [](Emitter& emit, const Use&) { return emit.float_value(std::numbers::pi); },
     "The ratio of a circle's circumference to its diameter.", "pi => 3.141592653589793"},
};

constexpr Intrinsic on_the_program[] = {
    {"print(values: any...)", lower_print_line,
     "Writes the values with a space between them, and ends the line.",
     R"(print("net", 5 EUR) => net 5.00 EUR)"},
};

}  // namespace script
}  // namespace

std::span<const Intrinsic> reckon_intrinsics(std::string_view topic) {
    if (topic == "Numbers") return script::on_numbers;
    if (topic == "Lists") return script::on_lists;
    if (topic == "Maps") return script::on_maps;
    if (topic == "The program") return script::on_the_program;
    return {};
}

}  // namespace rk::dialects
