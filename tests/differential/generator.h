#pragma once

#include <cstdint>

#include "differential/grammar.h"

namespace rk::test {

/// A random expansion of `@program`. A seed gives the same text on every machine.
std::string generate(Grammar& grammar, uint64_t seed);

}  // namespace rk::test
