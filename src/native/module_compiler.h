#pragma once

#include "native/listing.h"
#include "native/runner.h"

namespace rk::native {

/// Writes a module's machine code, and holds what its functions share.
class ModuleCompiler {
public:
    /// The code points into the module and at the runner, so neither may move afterwards.
    static void compile(const ir::Module& module, Runner& runner, Listing& code);

    /// Where a function starts. Only those that are asked for are compiled.
    Label function(size_t id);
    /// The address of a string literal.
    Imm text(size_t index);

    /// Calls a C++ function. The stack must be aligned.
    template <typename Function>
    void call_cpp(Function* function, std::string_view name) {
        code.emit(kIdCall, code.constant(reinterpret_cast<Word>(function), name));
    }

    const ir::Module& module;
    Listing& code;
    const Imm runner_address;
    const RegisterSet available;
    /// Calling it ends the run. The call's return point says why.
    const Label unwinder;

private:
    ModuleCompiler(const ir::Module& of, Runner& runner, Listing& listing);

    void write_trampoline();
    void write_unwinder();

    runtime::Context& context_;
    std::vector<Label> functions_;
    std::vector<ir::FunctionId> wanted_;
    std::vector<runtime::Object*> texts_;
};

}  // namespace rk::native
