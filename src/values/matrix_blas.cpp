#include "values/matrix_blas.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <optional>

namespace rk {
namespace {

/// OpenBLAS maps a buffer for each core, and retries for ever where a cap on address space refuses one.
bool has_room_for_blas() {
    constexpr size_t bytes_per_core = size_t{256} << 20;
    const size_t bytes =
        bytes_per_core * static_cast<size_t>(std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L) + 1);
    void* room =
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return room != MAP_FAILED && munmap(room, bytes) == 0;
}

std::optional<Blas> open_blas() {
    void* library = has_room_for_blas() ? dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_LOCAL) : nullptr;
    if (library == nullptr) return std::nullopt;
    const auto find = [library]<typename Function>(Function*& function, const char* name) {
        function = reinterpret_cast<Function*>(dlsym(library, name));
        return function != nullptr;
    };
    Blas blas{};
    const bool complete = find(blas.gemm, "cblas_dgemm") && find(blas.gemv, "cblas_dgemv") &&
                          find(blas.trsm, "cblas_dtrsm") && find(blas.trsv, "cblas_dtrsv") &&
                          find(blas.getrf, "dgetrf_") && find(blas.geqrf, "dgeqrf_") &&
                          find(blas.ormqr, "dormqr_");
    return complete ? std::optional(blas) : std::nullopt;
}

}  // namespace

const Blas* Blas::load() {
    static const std::optional<Blas> blas = open_blas();
    return blas ? &*blas : nullptr;
}

}  // namespace rk
