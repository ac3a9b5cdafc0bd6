#include "ir/passes/global_effects.h"

#include <numeric>

#include "ir/groups.h"
#include "ir/passes/editing.h"

namespace rk::ir {

GlobalEffects::GlobalEffects(const Module& module) : sets_(module.functions.size() + 1) {
    const auto any_closure = static_cast<FunctionId>(module.functions.size());
    if (!module.is_whole_program) sets_[any_closure] = {~Set{0}, ~Set{0}};

    Groups::Pairs calls;
    for (FunctionId id = 0; id < any_closure; ++id) {
        for (const Block& block : module.functions[id].blocks) {
            for (const Instruction& instruction : block.instructions) {
                if (instruction.op == Op::Call) calls.emplace_back(instruction.immediate.value, id);
                if (instruction.op == Op::CallClosure) calls.emplace_back(any_closure, id);
                if (instruction.op == Op::CodeOf)
                    calls.emplace_back(instruction.immediate.value, any_closure);
                if (!accesses_global(instruction)) continue;
                const Set global = set_of(instruction.immediate.value);
                sets_[id].accessed |= global;
                if (instruction.op != Op::LoadGlobal) sets_[id].written |= global;
            }
        }
    }

    const Groups callers(sets_.size(), calls);
    std::vector<FunctionId> pending(sets_.size());
    std::iota(pending.begin(), pending.end(), 0);
    while (!pending.empty()) {
        const FunctionId callee = pending.back();
        pending.pop_back();
        for (const FunctionId caller : callers[callee]) {
            const Sets both = {sets_[caller].written | sets_[callee].written,
                               sets_[caller].accessed | sets_[callee].accessed};
            if (std::exchange(sets_[caller], both) != both) pending.push_back(caller);
        }
    }
}

}  // namespace rk::ir
