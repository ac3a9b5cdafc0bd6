#pragma once

#include <string>

#include "ir/module.h"

namespace rk::ir {

/// Describes the first thing that is wrong with a module, before or after prepare(). Empty if nothing is.
std::string verify(const Module& module);

}  // namespace rk::ir
