#pragma once

#include <string_view>

#include "ir/type.h"

namespace rk::runtime {

using ir::Type;
using ir::Word;

/// The header of every heap value. The payload follows it:
///   string  `length` bytes of UTF-8
///   list    `length` elements, each its type's words
///   matrix  rows, columns, then `length` doubles, row by row
///   map     see MapLayout; `length` is the number of keys
///   stream  the address of its RowSource
struct Object {
    uint64_t references;
    const Type* type;
    int64_t length;
    int64_t capacity;  ///< in the unit of `length`

    Word* words() { return reinterpret_cast<Word*>(this + 1); }
    const Word* words() const { return reinterpret_cast<const Word*>(this + 1); }

    Word* element(int64_t index) { return words() + index * type->element->size(); }
    const Word* element(int64_t index) const { return words() + index * type->element->size(); }

    char* bytes() { return reinterpret_cast<char*>(this + 1); }
    std::string_view text() const {
        return {reinterpret_cast<const char*>(this + 1), static_cast<size_t>(length)};
    }

    static constexpr uint32_t rows_word = 0, columns_word = 1, first_cell_word = 2;
    int64_t rows() const { return static_cast<int64_t>(words()[rows_word]); }
    int64_t columns() const { return static_cast<int64_t>(words()[columns_word]); }
    double* cells() { return reinterpret_cast<double*>(words() + first_cell_word); }
    const double* cells() const { return reinterpret_cast<const double*>(words() + first_cell_word); }
};

/// A map's payload: how many keys have been added, the offset of the entry that was found last, a hash table
/// of `capacity` entries, and then the entries' offsets in the order of insertion, 0 for one that was
/// removed. An entry is a tag, a key and a value; the key and the value of a free one are zeros.
struct MapLayout {
    static constexpr size_t used_word = 0, recent_word = 1, first_entry_word = 2, key_word = 1;

    explicit MapLayout(const Type* map_type)
        : value_word(key_word + map_type->key->size()), stride(value_word + map_type->element->size()) {}

    size_t order_word(int64_t capacity) const {
        return first_entry_word + static_cast<size_t>(capacity) * stride;
    }

    size_t value_word;  ///< within an entry
    size_t stride;
};

/// The bytes that an object takes, its header included. Only its type and its capacity decide this.
size_t size_of(const Object& object);

inline Object* as_object(Word word) {
    return reinterpret_cast<Object*>(word);
}

inline Word as_word(const Object* object) {
    return reinterpret_cast<Word>(object);
}

inline void retain(Object* object) {
    if (object != nullptr) ++object->references;
}

}  // namespace rk::runtime
