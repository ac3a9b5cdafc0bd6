#pragma once

#include "runtime/call.h"

namespace rk::runtime {

/// Prints a list of structs as aligned columns under their fields' names. Numbers line up on the decimal
/// point.
void print_table(Context& context, View rows);

}  // namespace rk::runtime
