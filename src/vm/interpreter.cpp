#include "vm/interpreter.h"

#include "vm/machine.h"

namespace rk::vm {
namespace {

template <Step>
Outcome perform(Machine& machine);

#define STEP(name, operands, ...)                                  \
    template <>                                                    \
    INLINE inline Outcome perform<Step::name>(Machine & machine) { \
        return machine.__VA_ARGS__();                              \
    }
#include "vm/steps.def"

template <Step First, Step... Rest>
INLINE inline Outcome perform_all(Machine& machine) {
    machine.unit();
    const Outcome outcome = perform<First>(machine);
    if constexpr (sizeof...(Rest) != 0)
        if (outcome == Outcome::Continued) return perform_all<Rest...>(machine);
    return outcome;
}

}  // namespace

// Each step and chain ends in an indirect jump of its own, which the processor predicts apart from the
// others.
#define LABEL(a, b, c, d, e, ...) run_##a##b##c##d##e
#define HANDLER(...)                                                            \
    LABEL(__VA_ARGS__, , , , , ) : outcome = perform_all<__VA_ARGS__>(machine); \
    if (outcome > Outcome::Jumped) [[unlikely]]                                 \
        return machine.leave(outcome);                                          \
    goto* handlers[machine.peek()];

Outcome interpret(Thread& thread) noexcept {
    using enum Step;
    static const void* const handlers[] = {
#define STEP(name, operands, ...) &&LABEL(name, , , , , ),
#include "vm/steps.def"
#define CHAIN(...) &&LABEL(__VA_ARGS__, , , , , ),
#include "vm/chains.def"
    };
    Machine machine(thread);
    Outcome outcome;
    goto* handlers[machine.peek()];
#define STEP(name, operands, ...) HANDLER(name)
#include "vm/steps.def"
#define CHAIN HANDLER
#include "vm/chains.def"
}

#undef HANDLER
#undef LABEL
#undef INLINE

}  // namespace rk::vm
