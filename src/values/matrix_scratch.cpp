#include "values/matrix_scratch.h"

#include <sys/mman.h>

#include "base/diagnostic.h"

namespace rk {

void* allocate_scratch(size_t bytes) {
    constexpr size_t huge_page = size_t{2} << 20;
    void* memory = nullptr;
    if (bytes < 2 * huge_page) {
        memory = std::malloc(bytes);
    } else if (posix_memalign(&memory, huge_page, bytes) == 0) {
        // Faulting small pages in one by one would take as long as a quarter of a large factorisation.
        madvise(memory, bytes, MADV_HUGEPAGE);
    }
    if (memory == nullptr) raise(Code::out_of_memory, fmt::format("the system refused {} more bytes", bytes));
    return memory;
}

}  // namespace rk
