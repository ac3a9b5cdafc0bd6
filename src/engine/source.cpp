#include "engine/source.h"

#include <algorithm>

#include "base/diagnostic.h"
#include "base/limits.h"

namespace rk::engine {

std::string read_all(Reader& reader, Charge& charge, size_t most) {
    constexpr size_t least_step = 4096;
    std::string bytes;
    size_t filled = 0;
    while (filled <= most) {
        if (filled == bytes.size()) {
            const size_t expected =
                filled == 0 ? reader.size().value_or(least_step) : std::max(filled, least_step);
            const size_t step = std::min(expected, most - filled) + 1;
            charge.add(step);
            bytes.resize(filled + step);
        }
        const size_t count = reader.read(bytes.data() + filled, bytes.size() - filled);
        if (count == 0) break;
        filled += count;
    }
    bytes.resize(filled);
    return bytes;
}

std::string read_source(Host& host, Guard& guard, const std::string& path) {
    const std::unique_ptr<Reader> reader = host.open(path);
    if (reader->size().value_or(0) <= limits::source_bytes) {
        Charge charge(guard);
        std::string bytes = read_all(*reader, charge, limits::source_bytes);
        if (bytes.size() <= limits::source_bytes) return bytes;
    }
    raise(Code::source_too_large, excerpt(path), limits::source_bytes >> 20);
}

}  // namespace rk::engine
