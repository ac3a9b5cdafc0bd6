#pragma once

#include <string>

#include "ir/module.h"

namespace rk::ir {

/// The IR as `--dump ir` shows it. A register's letter is its kind: i, f or r. One that only ever holds a
/// constant is shown as that constant.
std::string to_string(const Module& module);
std::string to_string(const Module& module, FunctionId function);

}  // namespace rk::ir
