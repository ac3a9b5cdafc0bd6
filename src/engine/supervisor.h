#pragma once

#include <memory>

#include "base/deep_stack.h"
#include "base/guard.h"

namespace rk::engine {

struct Bounds {
    double timeout_seconds = 0;  ///< for each piece of work; 0 for none
    size_t max_memory = 0;       ///< in bytes; 0 for what the machine has
};

/// Runs one piece of work at a time, on a deep stack and within its bounds.
class Supervisor {
public:
    explicit Supervisor(Bounds bounds = {});
    ~Supervisor();

    /// Passes on what `work` throws, with a failed allocation turned into Code::out_of_memory.
    void run(const std::function<void()>& work);
    /// Stops the work in hand, if any. Safe from another thread and from a signal handler.
    void cancel() { guard_.stop(Guard::Reason::Cancelled); }

    const Bounds& bounds() const { return bounds_; }
    Guard& guard() { return guard_; }

private:
    class Timer;

    const Bounds bounds_;
    Guard guard_;
    DeepStack stack_;
    std::unique_ptr<Timer> timer_;
    bool is_running_ = false;
};

}  // namespace rk::engine
