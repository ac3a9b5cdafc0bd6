#pragma once

#include <cstdint>
#include <functional>

#include "base/guard.h"

namespace rk {

/// A stack of limits::stack_bytes, so that how deep a program may go does not depend on the host's thread.
/// It is mapped on first use, takes memory only as it is touched, and is smaller if address space is capped.
class DeepStack {
public:
    DeepStack() = default;
    ~DeepStack();
    DeepStack(const DeepStack&) = delete;
    DeepStack& operator=(const DeepStack&) = delete;

    /// Arms the guard for this stack, or for `most_bytes` of it, and calls `work` there. Passes on what it
    /// throws. `work` must not run anything more on this stack.
    void run(Guard& guard, const std::function<void()>& work, size_t most_bytes = SIZE_MAX);

private:
    void map();

    char* bottom_ = nullptr;
    size_t size_ = 0;
};

}  // namespace rk
