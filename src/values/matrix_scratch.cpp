#include "values/matrix_scratch.h"

#include "base/diagnostic.h"
#include "base/huge_pages.h"

namespace rk {

void* allocate_scratch(size_t bytes) {
    void* const memory = bytes < 2 * huge_page_bytes ? std::malloc(bytes) : allocate_huge_pages(bytes);
    if (memory == nullptr) raise(Code::out_of_memory, fmt::format("the system refused {} more bytes", bytes));
    return memory;
}

}  // namespace rk
