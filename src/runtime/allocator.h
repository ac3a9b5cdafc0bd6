#pragma once

#include <array>

#include "base/guard.h"
#include "runtime/object.h"

namespace rk::runtime {

/// The memory under the heap. Small objects are cut from chunks and recycled through a free list for each
/// size; a large one is an allocation of its own. Making an allocator takes no memory.
class Allocator {
public:
    /// Every size is a multiple of this.
    static constexpr size_t granule = 16;

    explicit Allocator(Guard& guard) : guard_(guard) {}
    ~Allocator();
    Allocator(const Allocator&) = delete;
    Allocator& operator=(const Allocator&) = delete;

    /// The header is unset. It must describe an object of this size before the allocator is used again.
    Object* allocate(size_t bytes) {
        if (bytes > largest_small) return allocate_large(bytes);
        Object*& first = free_[bytes / granule];
        if (first == nullptr) return cut(bytes);
        Object* cell = first;
        first = as_object(cell->references);
        return cell;
    }

    void free(Object* object, size_t bytes) noexcept {
        if (bytes > largest_small) return free_large(object);
        Object*& first = free_[bytes / granule];
        object->references = as_word(first);
        object->type = nullptr;
        object->capacity = static_cast<int64_t>(bytes);
        first = object;
    }

    /// Moves an object to a larger block, or raises an error and leaves it where it was.
    Object* grow(Object* object, size_t old_bytes, size_t new_bytes);

    /// Calls `visit` with every allocated object. It may free the one that it is given.
    template <typename Visit>
    void for_each(Visit visit) {
        for (Block* chunk = chunks_; chunk != nullptr; chunk = chunk->next) {
            for (char* at = chunk->begin(); at != chunk->end();) {
                auto* cell = reinterpret_cast<Object*>(at);
                at += size_of_cell(cell);
                if (cell->type != nullptr) visit(cell);
            }
        }
        for (Block* block = large_; block != nullptr;) {
            auto* object = reinterpret_cast<Object*>(block->begin());
            block = block->next;
            visit(object);
        }
    }

    /// Gives back the chunks that hold no object.
    void trim() noexcept;

private:
    /// Heads a chunk or a large object.
    struct alignas(granule) Block {
        Block* next;
        Block* previous;  ///< of a large object
        size_t bytes;     ///< this header included
        size_t used;      ///< of a chunk, after this header

        char* begin() { return reinterpret_cast<char*>(this + 1); }
        char* end() { return begin() + used; }
    };

    // AddressSanitizer sees a misuse only if each object is an allocation of its own.
#if defined(__SANITIZE_ADDRESS__)
    static constexpr size_t largest_small = 0;
#elif defined(__has_feature)
    static constexpr size_t largest_small = __has_feature(address_sanitizer) ? 0 : 512;
#else
    static constexpr size_t largest_small = 512;
#endif

    /// A free cell has no type, links to the next through its count, and keeps its size as its capacity.
    static size_t size_of_cell(const Object* cell) {
        return cell->type != nullptr ? size_of(*cell) : static_cast<size_t>(cell->capacity);
    }

    Object* cut(size_t bytes);
    Object* allocate_large(size_t bytes);
    void free_large(Object* object) noexcept;
    Object* link_large(Block* block);
    Block* resize_block(Block* old, size_t bytes);
    void free_block(Block* block) noexcept;

    Guard& guard_;
    std::array<Object*, largest_small / granule + 1> free_{};
    Block* chunks_ = nullptr;  ///< the first is being cut
    Block* large_ = nullptr;
};

}  // namespace rk::runtime
