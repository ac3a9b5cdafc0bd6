#pragma once

#include "ir/passes/global_effects.h"

/// The passes, which docs/passes.md describes and prepare.cpp puts in order. Each takes and leaves functions
/// with their blocks in flow order. One that returns a bool says whether it changed the blocks' graph.
namespace rk::ir {

/// Computes straight into `x` what a block computes into a temporary and then moves to `x`.
void coalesce_moves(Function& function);
/// Propagates copies and constants, reuses what is already computed, and drops checks that cannot fail.
void simplify_values(Function& function, const GlobalEffects& effects);
/// Drops what has no effect, cannot fault and gives nothing that is needed.
void remove_dead_code(Function& function);
/// Threads jumps, merges blocks, and drops those that cannot be reached.
bool simplify_flow(Function& function);

/// Copies the first iteration out of each innermost loop that repeats some work. simplify_values() then finds
/// that work done, checks included, without anything having been moved past a branch or a fault.
bool peel_loops(Function& function, const GlobalEffects& effects);
/// Moves the test of a loop from its top to its bottom.
bool rotate_loops(Function& function);

/// Makes a constant of each global that the entry sets to one before anything can read it.
void fold_constant_globals(Module& module);
/// Keeps in registers the globals that the entry's loops use and no other function does.
bool promote_globals(Module& module);
/// Inlines calls, and empties the functions that are then unused. Returns the functions that it inlined into.
std::vector<FunctionId> inline_calls(Module& module);

/// Lets go of a global's old value before a built-in is handed it, so that `s = s + t` finds `s` unshared.
void release_globals_early(const Module& module, Function& function, const GlobalEffects& effects);
/// By register, the Refs that need no count whatever happens: constants, and parameters that stay as they
/// are.
std::vector<bool> find_lasting_references(const Function& function);
/// Those, and the loaded Refs whose object or global keeps them alive. It keeps such an object live for long
/// enough by an IsNull that nothing reads, for remove_dead_code() to drop once the references are counted.
std::vector<bool> borrow_references(const Module& module, Function& function, const GlobalEffects& effects);
/// Inserts Retain and Release. The registers that `borrowed` marks hold no count.
void count_references(const Module& module, Function& function, const std::vector<bool>& borrowed);

}  // namespace rk::ir
