#pragma once

#include <span>
#include <string>

#include "ir/module.h"
#include "runtime/context.h"

namespace rk::runtime {

/// Runs modules in one context. It keeps all that it has loaded, since closures may outlive their module's
/// run.
class Backend {
public:
    using Handle = size_t;

    virtual ~Backend() = default;

    /// Takes a module that ir::prepare has been through.
    virtual Handle load(ir::Module module) = 0;
    /// Runs the module's entry, on a stack that the context's guard is armed for. The arguments are borrowed
    /// and the results handed over. Throws Exit, or an Error that has its position and call stack.
    virtual void run(Handle module, std::span<const Word> arguments, std::span<Word> results) = 0;
    /// The code that load() would make, as text.
    virtual std::string disassemble(const ir::Module& module) = 0;
};

}  // namespace rk::runtime
