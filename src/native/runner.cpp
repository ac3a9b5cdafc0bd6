#include "native/runner.h"

#include <bit>
#include <utility>

namespace rk::native {

using runtime::Object;

// The sanitizer would look for its own type tag in the generated code.
#ifdef __clang__
[[clang::no_sanitize("function")]]
#endif
void Runner::run(const Program& program, const ir::Word* arguments, ir::Word* results) {
    runtime::Execution execution(context);
    runtime::Execution* const outer = std::exchange(execution_, &execution);
    std::bit_cast<Program::Trampoline>(program.code.address())(arguments, results, context.globals.data());
    execution_ = outer;
    execution.finish();
}

bool Runner::call_builtin(Runner& runner, const ir::BuiltinCall& call, const ir::Word* arguments,
                          ir::Word* results, const Span& span) noexcept {
    return runner.execution_->call_builtin(call, arguments, results, span);
}

Object* Runner::make_list(Runner& runner, const ir::Type* type, int64_t length) noexcept {
    return runner.execution_->make_list(type, length);
}

Object* Runner::unique(Runner& runner, Object* object) noexcept {
    return runner.execution_->unique(object);
}

Object* Runner::append(Runner& runner, Object* list) noexcept {
    return runner.execution_->append(list);
}

void Runner::destroy(Runner& runner, Object* object) noexcept {
    runner.context.heap.destroy(object);
}

const ir::Word* Runner::unwind(Runner& runner, const ir::Word* stack) noexcept {
    runtime::Execution& execution = *runner.execution_;
    for (;;) {
        const ir::Word address = *stack;
        const Program& program = *std::prev(runner.programs_.upper_bound(address))->second;
        const ReturnPoint& point = program.return_point(address);
        switch (point.kind) {
            case ReturnPoint::Kind::Entry: return stack;
            case ReturnPoint::Kind::Call: break;
            case ReturnPoint::Kind::Limit: execution.trip(); break;
            case ReturnPoint::Kind::Fault:
                execution.fault(point.instruction->op, point.instruction->immediate, stack + 1);
                break;
        }
        // Endless recursion leaves millions of frames with one address.
        for (; *stack == address; stack += 1 + point.frame_words)
            if (point.instruction != nullptr) execution.unwind(program.module, point.instruction->site);
    }
}

}  // namespace rk::native
