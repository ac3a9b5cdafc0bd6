#pragma once

#include "runtime/execution.h"
#include "vm/code.h"
#include "vm/stack.h"

namespace rk::vm {

enum class Outcome : uint8_t {
    Continued,  ///< with the next step
    Jumped,
    Halted,
    Faulted,  ///< on Thread::operands
    Tripped,  ///< the stack is full, or the guard has asked to stop
    Failed,   ///< the execution holds the failure
};

/// The state of a run. After a failure `next` is past the first unit of the step that failed, and not past
/// its last. The slot below a frame holds the address of its call's operand `n`.
struct Thread {
    runtime::Execution& execution;
    Stack& stack;
    const Unit* next;
    ir::Word* frame;
    ir::Word operands[4];
};

/// Runs until a step halts or fails.
Outcome interpret(Thread& thread) noexcept;

}  // namespace rk::vm
