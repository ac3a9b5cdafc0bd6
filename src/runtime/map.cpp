#include "runtime/map.h"

#include <algorithm>
#include <cstring>

#include "runtime/compare.h"

// The index is an open-addressed table with two slots for each entry that the map has room for, so it is at
// most half full. Adding always takes the next entry; rebuilding drops the removed ones.
//
// An int or a date is its own hash, so that a run of keys is a run in memory. The step after a collision
// comes from the mixed hash, so that keys which agree in their low bits part at once.
namespace rk::runtime {
namespace {

using ir::Kind;

/// One of the two below, or 1 more than the number of an entry.
using Slot [[gnu::may_alias]] = uint32_t;
constexpr Slot empty_slot = 0, vacated_slot = UINT32_MAX;

constexpr size_t slots_per_entry = MapLayout::index_words_per_entry * sizeof(Word) / sizeof(Slot);
constexpr int64_t least_map_capacity = 4;
constexpr int64_t most_map_capacity = int64_t{1} << 31;
/// Set in the hash of every entry that has not been removed.
constexpr Word live_bit = Word{1} << 63;

/// The parts of one map.
struct Table {
    explicit Table(const Object* map)
        : layout(map->type),
          payload(const_cast<Word*>(map->words())),
          slots(reinterpret_cast<Slot*>(entry(static_cast<size_t>(map->capacity)))),
          mask(static_cast<size_t>(map->capacity) * slots_per_entry - 1) {}

    Word& used() const { return payload[MapLayout::used_word]; }
    Word* entry(size_t number) const {
        return payload + MapLayout::first_entry_word + number * layout.stride;
    }
    Word* entry_at(size_t position) const { return entry(slots[position] - 1); }
    int64_t value_offset(const Word* of_entry) const { return of_entry + layout.value_word - payload; }

    /// The first position in the hash's sequence that is empty or `ends` the search.
    template <typename Ends>
    size_t probe(Word hash, Ends ends) const {
        size_t position = hash & mask;
        while (slots[position] != empty_slot && !ends(position))
            position = (position + (mix(hash) | 1)) & mask;
        return position;
    }

    /// The position of the entry with this hash whose key `matches`, or else of an empty slot.
    template <typename Matches>
    size_t find(Word hash, Matches matches) const {
        return probe(hash, [&](size_t position) {
            if (slots[position] == vacated_slot) return false;
            const Word* candidate = entry_at(position);
            return candidate[0] == hash && matches(candidate + MapLayout::key_word);
        });
    }

    /// The next entry, with its key and value unset.
    Word* add(Word hash) const {
        const size_t position = probe(hash, [&](size_t at) { return slots[at] == vacated_slot; });
        Word* added = entry(used()++);
        slots[position] = static_cast<Slot>(used());
        added[0] = hash;
        return added;
    }

    MapLayout layout;
    Word* payload;
    Slot* slots;
    size_t mask;
};

struct Search {
    Word hash;
    size_t position;
};

[[gnu::always_inline]] inline Search search(Context& context, const Table& table, View key) {
    const auto by = [&](Word plain_hash, auto matches) {
        return Search{plain_hash | live_bit, table.find(plain_hash | live_bit, matches)};
    };
    switch (key.type->kind) {
        case Kind::Int:
        case Kind::Date:
        case Kind::Currency:
            return by(key.words[0], [&](const Word* other) { return *other == key.words[0]; });
        case Kind::String:
            return by(hash_text(key.text()), [&](const Word* other) {
                return *other == key.words[0] || as_object(*other)->text() == key.text();
            });
        default:
            return by(hash(context, key), [&](const Word* other) {
                return same_key(context, key, {key.type, other});
            });
    }
}

/// `capacity` is a power of two.
Object* make_map_with_room(Heap& heap, const Type* type, int64_t capacity) {
    if (capacity > most_map_capacity)
        raise(Code::out_of_memory, fmt::format("a map cannot have more than {} keys", most_map_capacity / 2));
    Object* map = heap.make_empty(type, capacity);
    const Table table(map);
    table.used() = 0;
    std::memset(table.slots, empty_slot, (table.mask + 1) * sizeof(Slot));
    return map;
}

/// Takes over a map, and gives an unshared one with the same keys and room for at least half as many again.
Object* rebuild(Heap& heap, Object* old) {
    const auto wanted = static_cast<uint64_t>(std::max(old->length + old->length / 2, least_map_capacity));
    Object* map = make_map_with_room(heap, old->type, static_cast<int64_t>(std::bit_ceil(wanted)));
    old = heap.unique(old);
    const Table from(old), to(map);
    for (size_t i = 0; i < from.used(); ++i) {
        const Word* entry = from.entry(i);
        if (entry[0] == 0) continue;
        Word* added = to.add(entry[0]);
        for (size_t word = MapLayout::key_word; word < to.layout.stride; ++word) added[word] = entry[word];
    }
    map->length = old->length;
    from.used() = 0;  // its references have moved
    heap.release(old);
    return map;
}

int64_t insert(Heap& heap, Object*& map, Word hash, View key) {
    const bool is_full = map->words()[MapLayout::used_word] == static_cast<Word>(map->capacity);
    map = is_full ? rebuild(heap, map) : heap.unique(map);
    const Table table(map);
    Word* entry = table.add(hash);
    Output output{entry + MapLayout::key_word};
    output.copy(key);
    std::fill(output.next, entry + table.layout.stride, 0);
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
    const size_t position = search(context, table, key).position;
    return table.slots[position] == empty_slot ? -1 : table.value_offset(table.entry_at(position));
}

int64_t slot_in_map(Context& context, Object*& map, View key) {
    const Table table(map);
    const Search found = search(context, table, key);
    if (table.slots[found.position] == empty_slot) return insert(context.heap, map, found.hash, key);
    const int64_t offset = table.value_offset(table.entry_at(found.position));
    map = context.heap.unique(map);
    return offset;
}

bool remove_from_map(Context& context, Object*& map, View key) {
    Heap& heap = context.heap;
    const size_t position = search(context, Table(map), key).position;
    if (Table(map).slots[position] == empty_slot) return false;

    map = heap.unique(map);
    const Table table(map);
    Word* entry = table.entry_at(position);
    table.slots[position] = vacated_slot;
    heap.release_value(map->type->key, entry + MapLayout::key_word);
    heap.release_value(map->type->element, entry + table.layout.value_word);
    std::fill_n(entry, table.layout.stride, 0);
    --map->length;
    // Shrinking keeps the cost of copying and walking a map in step with its keys.
    if (map->length < map->capacity / 8) map = rebuild(heap, map);
    return true;
}

}  // namespace rk::runtime
