#include "native/program.h"

#include <sys/mman.h>

#include <algorithm>

#include "base/diagnostic.h"

namespace rk::native {

CodePages::~CodePages() {
    if (!bytes_.empty()) munmap(bytes_.data(), bytes_.size());
}

std::span<uint8_t> CodePages::allocate(size_t bytes) {
    void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) throw std::bad_alloc();
    return bytes_ = {static_cast<uint8_t*>(start), bytes};
}

void CodePages::seal() {
    if (mprotect(bytes_.data(), bytes_.size(), PROT_READ | PROT_EXEC) != 0)
        throw std::runtime_error("this system does not let programs run the code they make; use --engine vm");
}

const ReturnPoint& Program::return_point(uintptr_t address) const {
    return *std::partition_point(return_points.begin(), return_points.end(), [&](const ReturnPoint& point) {
        return point.offset < address - code.address();
    });
}

}  // namespace rk::native
