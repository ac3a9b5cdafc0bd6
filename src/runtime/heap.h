#pragma once

#include <memory>

#include "base/guard.h"
#include "runtime/object.h"

namespace rk::runtime {

/// What a stream object reads from. It is closed with the object's last reference.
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
    /// Its cells are unset.
    Object* make_matrix(int64_t rows, int64_t columns);
    Object* make_stream(const Type* stream_type, std::unique_ptr<RowSource> source);

    // These take over a reference and return one to an object that nothing shares.
    Object* unique(Object* object) { return object->references == 1 ? object : copy_shared(object); }
    /// With room for `extra` more elements or bytes. The capacity grows geometrically.
    Object* reserve(Object* list_or_string, int64_t extra);
    Object* append(Object* string, std::string_view text);

    void release(Object* object) noexcept {
        if (object != nullptr && --object->references == 0) destroy(object);
    }
    /// Frees an object whose count has reached 0, and what only it held, without recursing.
    void destroy(Object* object) noexcept;

    /// For each Ref among a value's words.
    static void retain_value(const Type* type, const Word* words) noexcept;
    void release_value(const Type* type, const Word* words) noexcept;

    /// Objects alive, constants aside. It is 0 after a run that ends well and has released its globals.
    size_t live_objects() const;

private:
    Object* copy_shared(Object* object);
};

}  // namespace rk::runtime
