#pragma once

#include "runtime/call.h"

/// Hash maps that keep the order of insertion, each in one object laid out as MapLayout says. A value is
/// named by its offset in words into the payload. That survives Heap::unique, but not adding or removing a
/// key.
namespace rk::runtime {

/// An entry's tag is one of these two; or its key's hash, under 1 more than its place in the order.
constexpr Word empty_tag = 0, vacated_tag = 1;

/// Whether keys of this type are one word each, which compare by their bits. Op::Find searches for those.
inline bool is_word_key(const Type* type) {
    return type->is(ir::Kind::Int) || type->is(ir::Kind::Date) || type->is(ir::Kind::Currency);
}
/// The hash of a word key is its low half, plus this many times its high half.
constexpr uint32_t high_half_factor = 0x9E37'79B1;

/// Raises an error if values of this type cannot be keys.
void require_key_type(const Type* type);

Object* make_map(Heap& heap, const Type* map_type);

/// The offset of the key's value, or -1.
int64_t find_in_map(Context& context, const Object* map, View key);
int64_t find_word_in_map(const Object* map, Word key);

// These take over the reference in `map` and leave one there to a map that nothing shares, unless there is
// nothing to remove. If they raise an error, the map that was handed over is still alive.

/// The offset of the key's value, which is zeros if the key is new. The map takes its own references to the
/// key.
int64_t slot_in_map(Context& context, Object*& map, View key);
/// False if there is no such key.
bool remove_from_map(Context& context, Object*& map, View key);

inline View map_value(const Object* map, int64_t offset) {
    return {map->type->element, map->words() + offset};
}

struct MapEntry {
    View key;
    View value;
};

/// A map's entries in the order of insertion: `for (MapEntry entry : MapEntries(map))`.
class MapEntries {
public:
    struct End {};

    explicit MapEntries(const Object* map)
        : map_(map),
          layout_(map->type),
          at_(map->words() + layout_.order_word(map->capacity)),
          end_(at_ + map->words()[MapLayout::used_word]) {
        skip_removed();
    }

    MapEntries begin() const { return *this; }
    static End end() { return {}; }
    bool operator!=(End /*end*/) const { return at_ != end_; }
    MapEntry operator*() const {
        const Word* entry = map_->words() + *at_;
        return {{map_->type->key, entry + MapLayout::key_word},
                {map_->type->element, entry + layout_.value_word}};
    }
    void operator++() {
        ++at_;
        skip_removed();
    }

private:
    void skip_removed() {
        while (at_ != end_ && *at_ == 0) ++at_;
    }

    const Object* map_;
    MapLayout layout_;
    const Word* at_;
    const Word* end_;
};

}  // namespace rk::runtime
