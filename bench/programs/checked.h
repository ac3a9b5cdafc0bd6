#pragma once

// The checks that Reckon makes, for the C++ peers. Indexing is checked by std::vector::at.

#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <limits>

inline void require(bool condition) {
    if (!condition) std::abort();
}

template <typename Int>
Int add(Int a, decltype(a) b) {
    require(!__builtin_add_overflow(a, b, &a));
    return a;
}

template <typename Int>
Int subtract(Int a, decltype(a) b) {
    require(!__builtin_sub_overflow(a, b, &a));
    return a;
}

template <typename Int>
Int multiply(Int a, decltype(a) b) {
    require(!__builtin_mul_overflow(a, b, &a));
    return a;
}

template <typename Int>
Int modulo(Int a, decltype(a) b) {
    require(b != 0);
    return b == -1 ? 0 : a % b;
}

inline double divide(double a, double b) {
    require(b != 0);
    return a / b;
}

inline double root(double a) {
    require(!(a < 0));
    return std::sqrt(a);
}
