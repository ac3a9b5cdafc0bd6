#include "runtime/map.h"

#include <algorithm>
#include <span>
#include <utility>

#include "runtime/compare.h"

// The entries lie in an open-addressed table, so a search waits for memory once, and where it will read is
// known from the hash alone.
//
// An int or a date is nearly its own hash, so that a run of keys is a run in memory. The step after a
// collision comes from the mixed hash, so that keys which agree in their low bits part at once.
// native/maps.cpp makes the same search for such keys in machine code.
namespace rk::runtime {
namespace {

using ir::Kind;
using Hash = uint32_t;

constexpr int order_shift = 32;

constexpr int64_t least_map_capacity = 8;
constexpr int64_t most_map_capacity = int64_t{1} << 32;

/// How many keys a table may be given before it is rebuilt, those removed since included.
constexpr int64_t room_in(int64_t capacity) {
    return capacity / 4 * 3;
}

bool is_live(const Word* entry) {
    return *entry > vacated_tag;
}

Hash hash_word(Word key) {
    return static_cast<Hash>(key + (key >> 32) * high_half_factor);
}

/// The parts of one map.
struct Table {
    explicit Table(const Object* map)
        : layout(map->type), payload(const_cast<Word*>(map->words())), capacity(map->capacity) {}

    Word& used() const { return payload[MapLayout::used_word]; }
    /// 0 after a search that failed.
    Word& recent() const { return payload[MapLayout::recent_word]; }
    Word* order() const { return payload + layout.order_word(capacity); }
    int64_t value_offset(const Word* entry) const { return entry + layout.value_word - payload; }

    /// The first entry in the hash's sequence that is empty or `ends` the search.
    template <typename Ends>
    Word* probe(Hash hash, Ends ends) const {
        for (Word position = hash;; position += mix(hash) | 1) {
            Word* entry = payload + MapLayout::first_entry_word + (position & (capacity - 1)) * layout.stride;
            if (ends(entry) || *entry == empty_tag) return entry;
        }
    }

    /// A new entry, whose key and value are zeros.
    Word* add(Hash hash) const {
        Word* entry = probe(hash, [](const Word* candidate) { return !is_live(candidate); });
        order()[used()++] = entry - payload;
        *entry = used() << order_shift | hash;
        return entry;
    }

    MapLayout layout;
    Word* payload;
    int64_t capacity;
};

/// Calls `use` with two functions that suit the key's type: its hash, and whether an entry has it.
template <typename Use>
[[gnu::always_inline]] inline auto with_key(Context& context, View key, Use use) {
    constexpr size_t at = MapLayout::key_word;
    if (is_word_key(key.type))
        return use([&] { return hash_word(key.words[0]); },
                   [&](const Word* entry) { return entry[at] == key.words[0]; });
    if (key.type->is(Kind::String))
        return use([&] { return hash_text(key.text()); },
                   [&](const Word* entry) { return as_object(entry[at])->text() == key.text(); });
    return use([&] { return hash(context, key); },
               [&](const Word* entry) {
                   return same_key(context, key, {key.type, entry + at});
               });
}

struct Search {
    Hash hash;
    Word* entry;  ///< empty if there is no such key
};

[[gnu::always_inline]] inline Search search(Context& context, const Table& table, View key) {
    return with_key(context, key, [&](auto hash_of_key, auto has_key) {
        const auto hash = static_cast<Hash>(hash_of_key());
        return Search{hash, table.probe(hash, [&](const Word* entry) {
                          return static_cast<Hash>(*entry) == hash && is_live(entry) && has_key(entry);
                      })};
    });
}

/// `m[k] = get(m, k) ...` asks for the same key twice, and need not search twice.
[[gnu::always_inline]] inline Word* recent_entry(Context& context, const Table& table, View key) {
    Word* entry = table.payload + table.recent();
    if (table.recent() == 0 || !is_live(entry)) return nullptr;
    return with_key(context, key, [&](auto, auto has_key) { return has_key(entry); }) ? entry : nullptr;
}

/// `capacity` is a power of two.
Object* make_map_with_room(Heap& heap, const Type* type, int64_t capacity) {
    if (capacity > most_map_capacity)
        raise(Code::out_of_memory, fmt::format("a map cannot have more than {} keys", most_map_capacity / 2));
    Object* map = heap.make_empty(type, capacity);
    std::fill(map->words(), Table(map).order(), 0);
    return map;
}

/// Takes over a map, and gives an unshared one with the same keys that is at most half full.
Object* rebuild(Heap& heap, Object* old) {
    const auto wanted = static_cast<uint64_t>(std::max(2 * old->length, least_map_capacity));
    Object* map = make_map_with_room(heap, old->type, static_cast<int64_t>(std::bit_ceil(wanted)));
    old = heap.unique(old);
    const Table from(old), to(map);
    for (const Word offset : std::span(from.order(), from.used())) {
        if (offset == 0) continue;
        const Word* entry = from.payload + offset;
        Word* added = to.add(static_cast<Hash>(*entry));
        for (size_t word = MapLayout::key_word; word < to.layout.stride; ++word) added[word] = entry[word];
    }
    map->length = std::exchange(old->length, 0);  // its references have moved
    heap.release(old);
    return map;
}

int64_t insert(Heap& heap, Object*& map, Hash hash, View key) {
    const bool is_full = Table(map).used() == static_cast<Word>(room_in(map->capacity));
    map = is_full ? rebuild(heap, map) : heap.unique(map);
    const Table table(map);
    Word* entry = table.add(hash);
    Output{entry + MapLayout::key_word}.copy(key);
    ++map->length;
    return table.value_offset(entry);
}

}  // namespace

void require_key_type(const Type* type) {
    if (!has_equality(type)) raise(Code::type_is_no_key, type->name);
}

Object* make_map(Heap& heap, const Type* map_type) {
    return make_map_with_room(heap, map_type, least_map_capacity);
}

int64_t find_in_map(Context& context, const Object* map, View key) {
    const Table table(map);
    const Word* entry = search(context, table, key).entry;
    table.recent() = is_live(entry) ? entry - table.payload : 0;
    return is_live(entry) ? table.value_offset(entry) : -1;
}

int64_t find_word_in_map(const Object* map, Word key) {
    const Table table(map);
    const Word* entry = table.probe(hash_word(key), [&](const Word* candidate) {
        return candidate[MapLayout::key_word] == key && is_live(candidate);
    });
    return is_live(entry) ? table.value_offset(entry) : -1;
}

int64_t slot_in_map(Context& context, Object*& map, View key) {
    const Table table(map);
    const Word* entry = recent_entry(context, table, key);
    if (entry == nullptr) {
        const Search found = search(context, table, key);
        if (!is_live(found.entry)) return insert(context.heap, map, found.hash, key);
        entry = found.entry;
    }
    const int64_t offset = table.value_offset(entry);
    map = context.heap.unique(map);
    return offset;
}

bool remove_from_map(Context& context, Object*& map, View key) {
    Heap& heap = context.heap;
    const int64_t offset = find_in_map(context, map, key);
    if (offset < 0) return false;

    map = heap.unique(map);
    const Table table(map);
    Word* entry = table.payload + offset - table.layout.value_word;
    table.order()[(*entry >> order_shift) - 1] = 0;
    heap.release_value(map->type->key, entry + MapLayout::key_word);
    heap.release_value(map->type->element, entry + table.layout.value_word);
    std::fill_n(entry, table.layout.stride, 0);
    *entry = vacated_tag;
    --map->length;
    // Shrinking keeps the cost of copying and walking a map in step with its keys.
    if (map->length < map->capacity / 16) map = rebuild(heap, map);
    return true;
}

}  // namespace rk::runtime
