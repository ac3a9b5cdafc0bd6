#pragma once

#include <sys/types.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "ui/channel.h"
#include "ui/json.h"

namespace rk::ui {

/// One run or check in a worker process, watched by a thread that enforces its limits. Safe from any thread.
class Job {
public:
    /// Bounds on what a page has to show.
    static constexpr size_t most_output_bytes = size_t{1} << 20;
    static constexpr size_t most_event_bytes = size_t{32} << 20;
    static constexpr size_t most_events = 2000;

    /// The kernel kills the worker if the calling thread ends first.
    Job(std::vector<std::string> worker_command, const Json& task, double timeout_seconds);
    /// Kills the worker.
    ~Job();

    /// The events since the last call, after a short wait for one. The last of all has the kind "end".
    Json take_events();
    /// Answers the program's wait for input, if it is waiting. Nothing stands for the end of the input.
    void give_input(std::string_view text);
    void stop();
    bool has_ended();

private:
    using Clock = std::chrono::steady_clock;

    void watch();
    // These need the mutex held.
    void accept(const Message& message);
    void add_event(Json event);
    void flush_output();
    void keep_time(Clock::duration passed);
    void interrupt(std::string_view reason, int signal);

    int channel_ = -1;
    pid_t worker_ = 0;
    std::thread watcher_;

    std::mutex mutex_;
    std::condition_variable news_;
    Json events_ = Json::array();
    std::string output_;  ///< follows `events_`
    size_t output_bytes_ = 0;
    size_t event_bytes_ = 0;
    size_t event_count_ = 0;
    std::chrono::duration<double> time_left_;
    Clock::time_point last_asked_ = Clock::now();
    std::string_view interruption_;  ///< why the worker was told to end
    bool is_waiting_ = false;
    bool has_ended_ = false;
};

}  // namespace rk::ui
