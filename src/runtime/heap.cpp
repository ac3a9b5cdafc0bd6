#include "runtime/heap.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "base/diagnostic.h"

namespace rk::runtime {
namespace {

using ir::Kind;
using ir::WordKind;

/// A constant's count starts so high that it never reaches 1 or 0, and stays far above any address.
constexpr uint64_t constant_references = uint64_t{1} << 62;
/// More than any machine has, and little enough that sums of sizes cannot overflow.
constexpr size_t most_object_bytes = size_t{1} << 56;
/// Past this many elements or bytes, the capacity grows by half rather than doubling.
constexpr int64_t doubling_capacity = int64_t{1} << 20;

bool is_constant(const Object* object) {
    return object->references > constant_references / 2;
}

/// An object takes `fixed` bytes, and `each` more for each unit of its capacity.
struct Footprint {
    size_t fixed;
    size_t each;

    size_t bytes(int64_t capacity) const {
        const size_t exact = fixed + each * static_cast<size_t>(capacity);
        return (exact + Allocator::granule - 1) & ~(Allocator::granule - 1);
    }
    size_t checked_bytes(int64_t capacity) const {
        size_t product = 0;  // elements that take no room count as a byte each
        if (__builtin_mul_overflow(std::max<size_t>(each, 1), capacity, &product) ||
            product > most_object_bytes)
            refuse();
        return bytes(capacity);
    }
    [[noreturn]] static void refuse() {
        raise(Code::out_of_memory, "the value would be larger than any machine can hold");
    }
};

[[gnu::always_inline]] inline Footprint footprint(const Type* type) {
    constexpr size_t header = sizeof(Object), word = sizeof(Word);
    switch (type->kind) {
        case Kind::String: return {header, 1};
        case Kind::List: return {header, type->element->size() * word};
        case Kind::Matrix: return {header + Object::first_cell_word * word, sizeof(double)};
        case Kind::Map:
            return {header + MapLayout::first_entry_word * word, (MapLayout(type).stride + 1) * word};
        default: return {header + word, 0};
    }
}

/// Visits the objects that `count` values of one type refer to. The values lie `stride` words apart.
template <typename Visit>
void for_each_reference(const Type* type, const Word* words, size_t count, size_t stride, Visit visit) {
    for (size_t word = 0, size = type->size(); word < size; ++word) {
        if (type->words[word] != WordKind::Ref) continue;
        for (size_t i = 0; i < count; ++i) {
            if (Object* object = as_object(words[i * stride + word])) visit(object);
        }
    }
}

template <typename Visit>
void for_each_child(const Object* object, Visit visit) {
    const Type* type = object->type;
    if (type->is(Kind::List)) {
        for_each_reference(type->element, object->words(), static_cast<size_t>(object->length),
                           type->element->size(), visit);
    } else if (type->is(Kind::Map)) {
        const MapLayout layout(type);
        const Word* entries = object->words() + MapLayout::first_entry_word;
        const size_t count = object->length == 0 ? 0 : static_cast<size_t>(object->capacity);
        for_each_reference(type->key, entries + MapLayout::key_word, count, layout.stride, visit);
        for_each_reference(type->element, entries + layout.value_word, count, layout.stride, visit);
    }
}

/// A stack of objects that takes no memory, being threaded through their counts. A count is not 0 once its
/// object has been pushed.
class Worklist {
public:
    void push(Object* object) { object->references = std::exchange(top_, as_word(object)); }
    Object* pop() {
        if (top_ == bottom) return nullptr;
        Object* object = as_object(top_);
        top_ = object->references;
        return object;
    }

private:
    static constexpr Word bottom = 1;
    Word top_ = bottom;
};

}  // namespace

size_t size_of(const Object& object) {
    return footprint(object.type).bytes(object.capacity);
}

Heap::Heap(Guard& guard, const ir::TypeTable& types) : allocator_(guard), types_(types) {}

Heap::~Heap() {
    if (open_streams_ == 0) return;
    allocator_.for_each([&](Object* object) {
        if (object->type->is(Kind::Stream)) free(object);
    });
}

Object* Heap::make_empty(const Type* type, int64_t capacity) {
    const size_t bytes = footprint(type).checked_bytes(capacity);
    Object* object = allocator_.allocate(bytes);
    if (type == types_.string) capacity = static_cast<int64_t>(bytes - sizeof(Object));
    *object = {.references = 1, .type = type, .length = 0, .capacity = capacity};
    ++live_objects_;
    return object;
}

Object* Heap::make_string(std::string_view text) {
    Object* string = make_empty(types_.string, std::ssize(text));
    string->length = std::ssize(text);
    std::copy(text.begin(), text.end(), string->bytes());
    return string;
}

Object* Heap::make_constant(std::string_view text) {
    Object* string = make_string(text);
    string->references = constant_references;
    --live_objects_;
    return string;
}

Object* Heap::make_list(const Type* list_type, int64_t length) {
    Object* list = make_empty(list_type, length);
    list->length = length;
    std::fill(list->words(), list->element(length), 0);
    return list;
}

Object* Heap::make_matrix(int64_t rows, int64_t columns) {
    int64_t cells = 0;
    if (rows < 0 || columns < 0 || __builtin_mul_overflow(rows, columns, &cells)) Footprint::refuse();
    Object* matrix = make_empty(types_.matrix, cells);
    matrix->length = cells;
    matrix->words()[Object::rows_word] = static_cast<Word>(rows);
    matrix->words()[Object::columns_word] = static_cast<Word>(columns);
    return matrix;
}

Object* Heap::make_stream(const Type* stream_type, std::unique_ptr<RowSource> source) {
    Object* stream = make_empty(stream_type, 0);
    stream->words()[0] = reinterpret_cast<Word>(source.release());
    ++open_streams_;
    return stream;
}

Object* Heap::copy_shared(Object* object) {
    // A stream is a place in a file, which all its holders share.
    if (object->type->is(Kind::Stream)) return object;
    return copy_with_capacity(object, object->type->is(Kind::Map) ? object->capacity : object->length);
}

Object* Heap::copy_with_capacity(Object* shared, int64_t capacity) {
    const Footprint sizes = footprint(shared->type);
    const int64_t filled = shared->type->is(Kind::Map) ? shared->capacity : shared->length;
    Object* copy = make_empty(shared->type, capacity);
    copy->length = shared->length;
    std::memcpy(copy->bytes(), shared->bytes(),
                sizes.fixed - sizeof(Object) + sizes.each * static_cast<size_t>(filled));
    for_each_child(copy, [](Object* child) { ++child->references; });
    --shared->references;
    return copy;
}

Object* Heap::make_room(Object* list_or_string, int64_t extra) {
    Object* object = list_or_string;
    const int64_t length = object->length;
    if (extra < 0 || extra > static_cast<int64_t>(most_object_bytes) - length) Footprint::refuse();
    const int64_t needed = length + extra;
    if (object->references != 1) return copy_with_capacity(object, needed);

    constexpr int64_t least_capacity = 4;
    const Footprint sizes = footprint(object->type);
    const int64_t capacity =
        std::max({needed, least_capacity, length + (length < doubling_capacity ? length : length / 2)});
    object = allocator_.grow(object, sizes.bytes(object->capacity), sizes.checked_bytes(capacity));
    object->capacity = capacity;
    return object;
}

Object* Heap::append(Object* string, std::string_view text) {
    const Word offset = reinterpret_cast<Word>(text.data()) - reinterpret_cast<Word>(string->bytes());
    const bool is_own_part = offset < static_cast<Word>(string->length);
    string = reserve(string, std::ssize(text));
    std::copy_n(is_own_part ? string->bytes() + offset : text.data(), text.size(),
                string->bytes() + string->length);
    string->length += std::ssize(text);
    return string;
}

void Heap::append_elements(Object* list, const Object* from, int64_t first, int64_t count) noexcept {
    const Type* element = list->type->element;
    Word* added = list->element(list->length);
    std::copy(from->element(first), from->element(first + count), added);
    for_each_reference(element, added, static_cast<size_t>(count), element->size(),
                       [](Object* object) { ++object->references; });
    list->length += count;
}

void Heap::destroy(Object* object) noexcept {
    Worklist dead;
    for (; object != nullptr; object = dead.pop()) {
        for_each_child(object, [&](Object* child) {
            if (--child->references == 0) dead.push(child);
        });
        free(object);
    }
}

void Heap::free(Object* object) noexcept {
    if (object->type->is(Kind::Stream)) {
        delete &source_of(object);
        --open_streams_;
    }
    --live_objects_;
    allocator_.free(object, footprint(object->type).bytes(object->capacity));
}

void Heap::retain_value(const Type* type, const Word* words) noexcept {
    for_each_reference(type, words, 1, 0, [](Object* object) { ++object->references; });
}

void Heap::release_value(const Type* type, const Word* words) noexcept {
    for_each_reference(type, words, 1, 0, [&](Object* object) { release(object); });
}

void Heap::recover(std::span<const Word> roots, std::span<const WordKind> kinds) noexcept {
    const auto for_each_root = [&](auto visit) {
        for (size_t i = 0; i < std::min(roots.size(), kinds.size()); ++i) {
            if (kinds[i] == WordKind::Ref && roots[i] != 0) visit(as_object(roots[i]));
        }
    };
    const auto clear = [](Object* object) {
        if (!is_constant(object)) object->references = 0;
    };
    Worklist reached;
    const auto reach = [&](Object* object) {
        if (object->references == 0) reached.push(object);
    };
    const auto count = [](Object* object) { ++object->references; };

    allocator_.for_each(clear);
    for_each_root(reach);
    while (const Object* object = reached.pop()) for_each_child(object, reach);

    allocator_.for_each([&](Object* object) { object->references == 0 ? free(object) : clear(object); });
    for_each_root(count);
    allocator_.for_each([&](const Object* object) { for_each_child(object, count); });
    allocator_.trim();
}

}  // namespace rk::runtime
