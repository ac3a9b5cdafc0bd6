#pragma once

#include "runtime/call.h"

namespace rk::runtime {

/// A new list of the elements of `list`, in the order of the elements of `keys` at the same indices. Elements
/// with equal keys keep their order. The two may be one list. Raises what order() raises.
Object* sort_by_keys(Context& context, View list, View keys);

}  // namespace rk::runtime
