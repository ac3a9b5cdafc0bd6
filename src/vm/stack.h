#pragma once

#include <cstdlib>

#include "base/limits.h"
#include "ir/type.h"

namespace rk::vm {

/// The frames of a run. Nothing in it points into it, so it may move as it grows.
class Stack {
public:
    Stack() = default;
    Stack(const Stack&) = delete;
    Stack& operator=(const Stack&) = delete;
    ~Stack() { std::free(base_); }

    /// Every frame is given as much room as the largest needs, which spares a call from knowing its callee's.
    void allow_for(size_t frame_size) { margin_ = frame_size > margin_ ? frame_size : margin_; }

    /// Keeps it from growing past `bytes`.
    void bound(size_t bytes) {
        most_ = (bytes < limits::stack_bytes ? bytes : limits::stack_bytes) / sizeof(ir::Word);
    }

    ir::Word* base() const { return base_; }
    /// The highest address at which a frame may start.
    ir::Word* limit() const { return base_ + (size_ - margin_); }

    /// Makes room for a frame that starts at `start`. False if the stack may not or cannot grow that far.
    [[gnu::noinline]] bool reach(size_t start) {
        if (start + margin_ <= size_) return true;
        if (start + margin_ > most_) return false;
        const size_t wanted = 2 * (start + margin_), size = wanted < most_ ? wanted : most_;
        void* grown = std::realloc(base_, size * sizeof(ir::Word));
        if (grown == nullptr) return false;
        base_ = static_cast<ir::Word*>(grown);
        size_ = size;
        return true;
    }

private:
    ir::Word* base_ = nullptr;
    size_t size_ = 0;
    size_t margin_ = 0;
    size_t most_ = limits::stack_bytes / sizeof(ir::Word);
};

}  // namespace rk::vm
