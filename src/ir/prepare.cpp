#include "ir/prepare.h"

#include <algorithm>

#include "ir/flow.h"
#include "ir/passes/passes.h"

namespace rk::ir {
namespace {

/// Deciding a branch can reveal more to simplify, but seldom more than twice over.
constexpr int most_rounds = 3;
/// In blocks. Little of such a function can be hot, so it gets one round.
constexpr size_t huge_function = 10'000;

void simplify(Function& function, const GlobalEffects& effects, const Guard& guard) {
    simplify_flow(function);
    for (int round = 0; round < most_rounds; ++round) {
        guard.poll();
        coalesce_moves(function);
        simplify_values(function, effects);
        remove_dead_code(function);
        if (!simplify_flow(function) || function.blocks.size() > huge_function) break;
    }
    coalesce_moves(function);
}

void optimise_module(Module& module, const GlobalEffects& effects, const Guard& guard) {
    simplify(module.functions[module.entry], effects, guard);
    fold_constant_globals(module);
    for (FunctionId id = 0; id < module.functions.size(); ++id)
        if (id != module.entry) simplify(module.functions[id], effects, guard);

    std::vector<FunctionId> changed = inline_calls(module);
    if (promote_globals(module) && std::count(changed.begin(), changed.end(), module.entry) == 0)
        changed.push_back(module.entry);
    for (const FunctionId id : changed) simplify(module.functions[id], effects, guard);

    // A loop's test shows its index to be in range only while it stands at the top, so rotation comes last.
    for (Function& function : module.functions) {
        if (function.blocks.size() == 1) continue;
        if (peel_loops(function, effects)) simplify(function, effects, guard);
        if (rotate_loops(function)) simplify(function, effects, guard);
    }
}

}  // namespace

void prepare(Module& module, bool optimise, const Guard& guard) {
    for (Function& function : module.functions) order_blocks(function);
    const GlobalEffects effects(module);  // no pass lets a call reach more than it did
    if (optimise) optimise_module(module, effects, guard);

    for (Function& function : module.functions) {
        guard.poll();
        if (std::count(function.registers.begin(), function.registers.end(), WordKind::Ref) == 0) continue;
        release_globals_early(module, function, effects);
        count_references(
            module, function,
            optimise ? borrow_references(module, function, effects) : find_lasting_references(function));
        if (optimise) remove_dead_code(function);
    }
}

}  // namespace rk::ir
