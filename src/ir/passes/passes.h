#pragma once

#include "ir/flow.h"
#include "ir/passes/global_effects.h"

/// The passes, which docs/passes.md describes and prepare.cpp puts in order. Each takes and leaves functions
/// with their blocks in flow order. One that returns a bool says whether it changed anything.
namespace rk::ir {

/// Lets go of a global's old value before a built-in is handed it, so that `s = s + t` finds `s` unshared.
void release_globals_early(const Module& module, Function& function, const GlobalEffects& effects);
/// Inserts Retain and Release. The registers that `borrowed` marks hold no count.
void count_references(const Module& module, Function& function, const Flow& flow,
                      const std::vector<bool>& borrowed);
/// By register, the Refs that outlive the call whatever it does: constants, and parameters that it never
/// writes.
std::vector<bool> find_lasting_references(const Function& function);

}  // namespace rk::ir
