#pragma once

#include <memory>

#include "runtime/backend.h"

namespace rk::native {

/// The back end that compiles to x86-64 machine code. docs/native.md describes it.
std::unique_ptr<runtime::Backend> make_backend(runtime::Context& context);

}  // namespace rk::native
