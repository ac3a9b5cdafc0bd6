#include "runtime/call.h"
#include "runtime/library.h"
#include "runtime/map.h"
#include "runtime/show.h"

namespace rk::runtime {
namespace {

int64_t find_key(Call& call) {
    return find_in_map(call.context, call[0].object(), call[1]);
}

[[noreturn]] void refuse_missing_key(Call& call) {
    raise(Code::missing_key, show_excerpt(call.context, call[1]));
}

void list_entries(Call& call, View MapEntry::*part) {
    Object* list = call.heap().make_empty(call.site.result, call[0].length());
    Output elements{list->words()};
    for (const MapEntry entry : MapEntries(call[0].object())) elements.copy(entry.*part);
    list->length = call[0].length();
    call.give.object(list);
}

void remove_key(Call& call) {
    Object* map = call[0].object();
    if (!remove_from_map(call.context, map, call[1])) refuse_missing_key(call);
    call.give.object(map);
}

void find_or_add_key(Call& call) {
    Object* map = call[0].object();
    const int64_t offset = slot_in_map(call.context, map, call[1]);
    call.give.object(map);
    call.give.integer(offset);
}

constexpr ir::Builtin map_table[] = {
    {"len(map: {K: V}) -> int", "The number of keys in a map.", R"(len({"a": 1, "b": 2}) => 2)",
     [](Call& call) { call.give.integer(call[0].length()); }},
    {"in(key: K, map: {K: V}) -> bool", "Whether the map has the key.", R"("a" in {"a": 1} => true)",
     [](Call& call) { call.give.boolean(find_in_map(call.context, call[1].object(), call[0]) >= 0); }},
    {"keys(map: {K: V}) -> [K]", "The keys, in the order in which they were added.",
     R"(keys({"b": 1, "a": 2}) => ["b", "a"])", [](Call& call) { list_entries(call, &MapEntry::key); }},
    {"values(map: {K: V}) -> [V]", "The values, in the order of their keys.",
     R"(values({"b": 1, "a": 2}) => [1, 2])", [](Call& call) { list_entries(call, &MapEntry::value); }},
    {"remove(var map: {K: V}, key: K)", "Removes a key, which the map must have, and its value.",
     R"(var m = {"a": 1, "b": 2}; remove(m, "a"); m => {"b": 2})", remove_key},

    // An int that these give is the offset of the key's value, as map.h describes it.
    {"$new_map() -> {K: V}", "", "",
     [](Call& call) { call.give.object(make_map(call.heap(), call.site.result)); },
     [](const ir::BuiltinCall& call) { require_key_type(call.result->key); }},
    {"$find(map: {K: V}, key: K) -> int", "", "", [](Call& call) { call.give.integer(find_key(call)); }},
    {"$at(map: {K: V}, key: K) -> int", "", "",
     [](Call& call) {
         const int64_t offset = find_key(call);
         if (offset < 0) refuse_missing_key(call);
         call.give.integer(offset);
     }},
    {"$slot(var map: {K: V}, key: K) -> int", "", "", find_or_add_key},
};

}  // namespace

Builtins map_builtins() {
    return map_table;
}

}  // namespace rk::runtime
