#include "engine/source.h"

#include "base/diagnostic.h"
#include "base/limits.h"

namespace rk::engine {

std::string read_source(Host& host, Guard& guard, const std::string& path) {
    const std::unique_ptr<Reader> reader = host.open(path);
    if (reader->size().value_or(0) <= limits::source_bytes) {
        Charge charge(guard);
        std::string bytes = reader->read_rest(charge, limits::source_bytes);
        if (bytes.size() <= limits::source_bytes) return bytes;
    }
    raise(Code::source_too_large, excerpt(path), limits::source_bytes >> 20);
}

}  // namespace rk::engine
