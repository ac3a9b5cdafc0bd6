#include "base/arena.h"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

namespace rk {
namespace {

constexpr size_t huge_page_bytes = size_t{2} << 20;

constexpr size_t rounded_up(size_t bytes, size_t step) {
    return (bytes + step - 1) / step * step;
}

}  // namespace

std::shared_ptr<Arena> Arena::make(size_t bytes) {
    if (bytes < huge_page_bytes / 2) return nullptr;
    bytes = rounded_up(bytes, huge_page_bytes);
    void* const block = std::aligned_alloc(huge_page_bytes, bytes);
    if (block == nullptr) return nullptr;
    madvise(block, bytes, MADV_HUGEPAGE);
    return std::make_shared<Arena>(block, bytes);
}

Arena::~Arena() {
    std::free(block_);
}

void* Arena::take(size_t bytes) {
    if (bytes >= size_ - used_) return nullptr;
    void* const taken = block_ + used_;
    used_ += rounded_up(bytes, alignof(std::max_align_t));
    return taken;
}

bool Arena::owns(const void* address) const {
    return reinterpret_cast<uintptr_t>(address) - reinterpret_cast<uintptr_t>(block_) < size_;
}

}  // namespace rk
