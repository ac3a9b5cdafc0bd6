#include "base/host.h"

#include <algorithm>

#include "base/guard.h"

namespace rk {

std::string Reader::read_rest(Charge& charge, size_t most) {
    constexpr size_t least_step = 4096;
    std::string bytes;
    size_t filled = 0;
    while (filled <= most) {
        if (filled == bytes.size()) {
            const size_t expected = filled == 0 ? size().value_or(least_step) : std::max(filled, least_step);
            const size_t step = std::min(expected, most - filled) + 1;
            charge.add(step);
            bytes.resize(filled + step);
        }
        const size_t count = read(bytes.data() + filled, bytes.size() - filled);
        if (count == 0) break;
        filled += count;
    }
    bytes.resize(filled);
    return bytes;
}

}  // namespace rk
