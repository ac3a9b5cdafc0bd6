#pragma once

#include <cstddef>

namespace rk {

/// The bytes that this process can hold, those it has included, before the kernel would end it: the memory
/// that is available now, within the limits of its control groups.
size_t memory_within_reach();

}  // namespace rk
