#include "base/arena.h"

#include <cstdint>
#include <cstdlib>

#include "base/huge_pages.h"

namespace rk {
namespace {

constexpr size_t rounded_up(size_t bytes, size_t step) {
    return (bytes + step - 1) / step * step;
}

}  // namespace

std::shared_ptr<Arena> Arena::make(size_t bytes) {
    if (bytes < huge_page_bytes / 2) return nullptr;
    bytes = rounded_up(bytes, huge_page_bytes);
    void* const block = allocate_huge_pages(bytes);
    if (block == nullptr) return nullptr;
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
