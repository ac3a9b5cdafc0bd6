#include "engine/supervisor.h"

#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "base/diagnostic.h"

namespace rk::engine {

/// A thread that stops the guard at a deadline.
class Supervisor::Timer {
public:
    explicit Timer(Guard& guard) : guard_(guard), thread_([this] { watch(); }) {}
    ~Timer() {
        {
            const std::lock_guard lock(mutex_);
            is_closing_ = true;
        }
        changed_.notify_one();
        thread_.join();
    }

    void start(double seconds) {
        constexpr double longest = 1e9;  // keeps the deadline within the clock's range
        const std::chrono::duration<double> allowed(std::min(seconds, longest));
        const std::lock_guard lock(mutex_);
        deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(allowed);
        // Deadlines only get later, so a thread that waits for an older one can be left to wake by itself.
        if (is_idle_) changed_.notify_one();
    }
    void stop() {
        const std::lock_guard lock(mutex_);
        deadline_.reset();
    }

private:
    using Clock = std::chrono::steady_clock;

    void watch() {
        std::unique_lock lock(mutex_);
        while (!is_closing_) {
            is_idle_ = !deadline_;
            if (is_idle_) {
                changed_.wait(lock);
            } else if (const Clock::time_point deadline = *deadline_; Clock::now() < deadline) {
                changed_.wait_until(lock, deadline);
            } else {
                guard_.stop(Guard::Reason::TimedOut);
                deadline_.reset();
            }
        }
    }

    Guard& guard_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::optional<Clock::time_point> deadline_;
    bool is_idle_ = false;
    bool is_closing_ = false;
    std::thread thread_;
};

Supervisor::Supervisor(Bounds bounds) : bounds_(bounds) {
    if (bounds.max_memory != 0) guard_.limit_memory(bounds.max_memory);
}

Supervisor::~Supervisor() = default;

void Supervisor::run(const std::function<void()>& work) {
    if (is_running_) raise(Code::invalid_setting, "the engine is already running a script");
    struct Shift {
        Supervisor& self;
        ~Shift() {
            if (self.timer_) self.timer_->stop();
            self.is_running_ = false;
        }
    } const shift{*this};
    is_running_ = true;

    const auto timed_work = [&] {
        if (timer_) timer_->start(bounds_.timeout_seconds);
        work();
    };
    try {
        if (bounds_.timeout_seconds > 0 && !timer_) {
            try {
                timer_ = std::make_unique<Timer>(guard_);
            } catch (const std::system_error&) {
                throw std::bad_alloc();
            }
        }
        stack_.run(guard_, timed_work, bounds_.max_memory == 0 ? SIZE_MAX : bounds_.max_memory);
    } catch (const std::bad_alloc&) {
        raise(Code::out_of_memory, "the machine has no more to give");
    } catch (const std::length_error&) {
        raise(Code::out_of_memory, "a value would be larger than any memory");
    }
}

}  // namespace rk::engine
