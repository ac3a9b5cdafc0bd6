#include "base/huge_pages.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

namespace rk {

void prefer_huge_pages(void* block, size_t bytes) {
    if (bytes < 2 * huge_page_bytes) return;
    const uintptr_t offset =
        reinterpret_cast<uintptr_t>(block) % static_cast<uintptr_t>(sysconf(_SC_PAGESIZE));
    madvise(static_cast<char*>(block) - offset, offset + bytes, MADV_HUGEPAGE);
}

void* allocate_huge_pages(size_t bytes) {
    void* block = nullptr;
    if (posix_memalign(&block, huge_page_bytes, bytes) != 0) return nullptr;
    madvise(block, bytes, MADV_HUGEPAGE);
    return block;
}

}  // namespace rk
