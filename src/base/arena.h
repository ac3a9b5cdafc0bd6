#pragma once

#include <cstddef>
#include <memory>

namespace rk {

/// One block of huge pages for data that is filled in a hurry. Faulting in ordinary pages one by one can take
/// several times as long as computing what goes into them.
class Arena {
public:
    /// Null where so few bytes would not repay a huge page, or the system has no such block to give.
    static std::shared_ptr<Arena> make(size_t bytes);

    Arena(void* block, size_t bytes) : block_(static_cast<char*>(block)), size_(bytes) {}
    ~Arena();
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;

    /// Null if there is no room. Nothing is given back before the arena goes.
    void* take(size_t bytes);
    bool owns(const void* address) const;

private:
    char* block_;
    size_t size_;
    size_t used_ = 0;
};

/// Lets containers share an Arena. What does not fit, and any copy of a container, is on the ordinary heap.
template <typename T>
class ArenaAllocator {
public:
    using value_type = T;
    using propagate_on_container_move_assignment = std::true_type;

    ArenaAllocator() = default;
    explicit ArenaAllocator(size_t count) : arena_(Arena::make(count * sizeof(T))) {}

    T* allocate(size_t count) {
        void* const taken = arena_ ? arena_->take(count * sizeof(T)) : nullptr;
        return taken != nullptr ? static_cast<T*>(taken) : std::allocator<T>().allocate(count);
    }
    void deallocate(T* address, size_t count) {
        if (!arena_ || !arena_->owns(address)) std::allocator<T>().deallocate(address, count);
    }
    ArenaAllocator select_on_container_copy_construction() const { return {}; }
    bool operator==(const ArenaAllocator&) const = default;

private:
    std::shared_ptr<Arena> arena_;
};

}  // namespace rk
