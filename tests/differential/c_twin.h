#pragma once

#include <string>
#include <vector>

namespace rk::test {

/// One program in two languages.
struct Twins {
    uint64_t seed;
    std::string cmm;
    std::string c;

    /// From a text in which `[this~that]` stands for `this` in cmm and `that` in C.
    Twins(uint64_t seed, std::string_view both);
};

/// Compiles the C programs together with GCC, and runs them. For each, gives its output, a newline, and then
/// its exit status or the name of its error.
std::vector<std::string> run_with_gcc(const std::vector<Twins>& programs);

}  // namespace rk::test
