#include "base/guard.h"

#include <algorithm>

#include "base/diagnostic.h"
#include "base/machine.h"

namespace rk {

void Guard::trip() const {
    switch (reason_.load()) {
        case Reason::TimedOut: raise(Code::timed_out);
        case Reason::Cancelled: raise(Code::cancelled);
        default: raise(Code::stack_overflow);
    }
}

void Guard::stop(Reason reason) {
    reason_ = reason;
    stack_limit = UINTPTR_MAX;
}

void Guard::arm(uintptr_t lowest_address) {
    reason_ = Reason::None;
    stack_limit = lowest_address;
    if (reason_ != Reason::None) stack_limit = UINTPTR_MAX;  // stop() came between the two stores
}

bool Guard::ask_machine(size_t bytes) {
    // An eighth is left for what is not counted, such as the stack, and for other programs.
    machine_limit_ = std::max(memory_used_, memory_within_reach() / 8 * 7);
    return bytes <= machine_limit_ - memory_used_;
}

void Guard::refuse(size_t bytes) const {
    if (bytes <= memory_limit_ - memory_used_)
        raise(Code::out_of_memory, fmt::format("{} more bytes are needed, and this machine can give {}",
                                               bytes, machine_limit_ - memory_used_));
    raise(Code::out_of_memory, fmt::format("{} more bytes are needed, and {} of the {} allowed are in use",
                                           bytes, memory_used_, memory_limit_));
}

}  // namespace rk
