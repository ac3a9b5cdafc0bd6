#pragma once

#include <map>

#include "native/program.h"
#include "runtime/execution.h"

namespace rk::native {

/// Runs programs, and is all that their machine code calls back.
class Runner {
public:
    explicit Runner(runtime::Context& in) : context(in) {}

    /// The program must live as long as the runner.
    void add(const Program& program) { programs_[program.code.address()] = &program; }
    void run(const Program& program, const ir::Word* arguments, ir::Word* results);

    // Machine code calls these. A false or null result leaves a failure pending.
    static bool call_builtin(Runner& runner, const ir::BuiltinCall& call, const ir::Word* arguments,
                             ir::Word* results, const Span& span) noexcept;
    static runtime::Object* make_list(Runner& runner, const ir::Type* type, int64_t length) noexcept;
    static runtime::Object* unique(Runner& runner, runtime::Object* object) noexcept;
    static runtime::Object* append(Runner& runner, runtime::Object* list) noexcept;
    static void destroy(Runner& runner, runtime::Object* object) noexcept;
    /// Records the failure and the call stack, starting from the return address at `stack`. Gives the place
    /// of the return address that leads into the trampoline.
    static const ir::Word* unwind(Runner& runner, const ir::Word* stack) noexcept;

    runtime::Context& context;

private:
    std::map<uintptr_t, const Program*> programs_;  ///< by the address of their code
    runtime::Execution* execution_ = nullptr;       ///< of the run in progress
};

}  // namespace rk::native
