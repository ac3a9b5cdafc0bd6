#include "ir/prepare.h"

#include "ir/passes/passes.h"

namespace rk::ir {

void prepare(Module& module, bool) {
    for (Function& function : module.functions) order_blocks(function);
    const GlobalEffects effects(module);
    for (Function& function : module.functions) {
        release_globals_early(module, function, effects);
        count_references(module, function, Flow(function), find_lasting_references(function));
    }
}

}  // namespace rk::ir
