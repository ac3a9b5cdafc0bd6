#pragma once

#include <memory>

#include "runtime/backend.h"

namespace rk::vm {

/// The portable back end: a register machine.
std::unique_ptr<runtime::Backend> make_backend(runtime::Context& context);

}  // namespace rk::vm
