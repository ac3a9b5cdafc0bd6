#pragma once

#include "base/guard.h"
#include "ir/module.h"

namespace rk::ir {

/// Turns the checker's module into what a back end runs. It may raise Code::function_too_complex, and polls
/// the guard between passes.
///
/// Afterwards each function's blocks are in flow order (flow.h). A function that nothing uses any longer
/// keeps its number and its name, and its body is one Unreachable.
///
/// Counting is explicit afterwards, so a back end treats a Ref as any other word:
/// - Move, Load, Take, Store, their global forms, calls and Return copy words and change no count.
/// - Text gives the address of a Heap::make_constant string, and changes no count.
/// - Retain adds one, and Release takes one away and destroys the object at 0. Both accept null.
/// - New, Unique, Append and built-ins count for themselves, in runtime/execution.h.
/// - A path that ends in an error releases nothing.
void prepare(Module& module, bool optimise, const Guard& guard = {});

}  // namespace rk::ir
