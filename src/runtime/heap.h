#pragma once

#include <memory>
#include <span>

#include "base/guard.h"
#include "runtime/allocator.h"
#include "runtime/object.h"

namespace rk::runtime {

/// What a stream object reads from. It is closed with the object's last reference. It keeps no heap object
/// from one call to the next.
class RowSource {
public:
    virtual ~RowSource() = default;
    /// Moves to the next row; false at the end.
    virtual bool advance() = 0;
    /// Writes the current row's words, handing over their references. Called once for each row.
    virtual void take(Word* row) = 0;
};

/// Owns every object of a run, so that a run which ends in an error leaks nothing: code that raises need not
/// release what it made. New objects have one reference. Allocating raises out_of_memory, and then leaves an
/// object that was handed over as it was.
class Heap {
public:
    Heap(Guard& guard, const ir::TypeTable& types);
    ~Heap();
    Heap(const Heap&) = delete;
    Heap& operator=(const Heap&) = delete;

    Object* make_string(std::string_view text);
    /// A string that lives as long as the heap does.
    Object* make_constant(std::string_view text);
    /// Its elements are zeros.
    Object* make_list(const Type* list_type, int64_t length);
    /// A string or a list with room for `capacity`, to be filled by raising its length; or a map whose
    /// payload is unset.
    Object* make_empty(const Type* type, int64_t capacity);
    /// Its cells are unset.
    Object* make_matrix(int64_t rows, int64_t columns);
    Object* make_stream(const Type* stream_type, std::unique_ptr<RowSource> source);
    static RowSource& source_of(const Object* stream) {
        return *reinterpret_cast<RowSource*>(stream->words()[0]);
    }

    // These take over a reference and return one to an object that nothing shares.
    Object* unique(Object* object) { return object->references == 1 ? object : copy_shared(object); }
    /// With room for `extra` more elements or bytes. The capacity grows geometrically.
    Object* reserve(Object* list_or_string, int64_t extra) {
        const bool fits = list_or_string->capacity - list_or_string->length >= extra;
        return fits && list_or_string->references == 1 ? list_or_string : make_room(list_or_string, extra);
    }
    /// `text` may be a part of `string`.
    Object* append(Object* string, std::string_view text);

    void release(Object* object) noexcept {
        if (object != nullptr && --object->references == 0) destroy(object);
    }
    /// Frees an object whose count has reached 0, and what only it held, without recursing.
    void destroy(Object* object) noexcept;

    /// For each Ref among a value's words.
    static void retain_value(const Type* type, const Word* words) noexcept;
    void release_value(const Type* type, const Word* words) noexcept;

    /// Adds `count` elements of `from`, from `first` on, to a list that has room for them.
    static void append_elements(Object* list, const Object* from, int64_t first, int64_t count) noexcept;

    /// Puts the heap right after a failed run, which leaves wrong counts and garbage: recounts what the Refs
    /// among `roots` reach, and frees the rest. `kinds` describes the roots. It neither recurses nor
    /// allocates.
    void recover(std::span<const Word> roots, std::span<const ir::WordKind> kinds) noexcept;

    /// Objects alive, constants aside. It is 0 after a run that ends well and has released its globals.
    size_t live_objects() const { return live_objects_; }

private:
    Object* copy_shared(Object* object);
    Object* copy_with_capacity(Object* shared, int64_t capacity);
    Object* make_room(Object* list_or_string, int64_t extra);
    void free(Object* object) noexcept;

    Allocator allocator_;
    const ir::TypeTable& types_;
    size_t live_objects_ = 0;
    size_t open_streams_ = 0;
};

}  // namespace rk::runtime
