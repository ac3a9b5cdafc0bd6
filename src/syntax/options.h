#pragma once

#include <cstddef>

namespace rk {
class Guard;
}

namespace rk::syntax {

/// The limits on parsing. Lengths count characters.
struct Options {
    size_t max_name = 128;
    size_t max_string = size_t{1} << 20;
    size_t max_digits = 400;
    int precision = 6;  ///< the places of a fixed-point dialect
    /// If set, parsing polls it, and throws what it raises.
    const Guard* guard = nullptr;
};

}  // namespace rk::syntax
