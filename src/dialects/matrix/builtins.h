#pragma once

#include <span>

#include "ir/builtin.h"

namespace rk::dialects {

/// The run-time side of the matrix dialect, where a 1×1 matrix is a number.
std::span<const ir::Builtin> matrix_dialect_builtins();

}  // namespace rk::dialects
