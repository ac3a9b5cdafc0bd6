#include "ui/job.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <utility>

#include "base/diagnostic.h"
#include "engine/posix_host.h"
#include "ui/process.h"

namespace rk::ui {
namespace {

using namespace std::chrono_literals;

constexpr int milliseconds_between_looks = 50;
/// For an interrupted worker to say where the program stood, before it is killed.
constexpr auto grace = 1s;
constexpr auto longest_wait_for_news = 1s;
/// Lets a burst of output reach the page in one piece.
constexpr auto gathering_time = 30ms;
/// A page that has not asked for this long has gone, and will give no input.
constexpr auto longest_absence = 5min;

}  // namespace

Job::Job(std::vector<std::string> worker_command, const Json& task, double timeout_seconds)
    : time_left_(timeout_seconds) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        raise(Code::invalid_setting, "cannot start a run: " + engine::explain_errno(errno));
    channel_ = ends[0];
    try {
        worker_ = spawn("/proc/self/exe", std::move(worker_command), ends[1]);
    } catch (const Error&) {
        for (const int end : ends) close(end);
        throw;
    }
    close(ends[1]);
    engine::write_all(channel_, Message::encode(Message::Kind::Task, to_text(task)));
    watcher_ = std::thread([this] { watch(); });
}

Job::~Job() {
    {
        const std::lock_guard lock(mutex_);
        if (!has_ended_) kill(worker_, SIGKILL);
    }
    watcher_.join();
    close(channel_);
}

Json Job::take_events() {
    std::unique_lock lock(mutex_);
    last_asked_ = Clock::now();
    news_.wait_for(lock, longest_wait_for_news,
                   [&] { return has_ended_ || !events_.empty() || !output_.empty(); });
    news_.wait_for(lock, gathering_time, [&] { return has_ended_ || is_waiting_; });
    flush_output();
    return std::exchange(events_, Json::array());
}

void Job::give_input(std::string_view text) {
    std::unique_lock lock(mutex_);
    if (!std::exchange(is_waiting_, false)) return;
    lock.unlock();
    engine::write_all(channel_, Message::encode(Message::Kind::Input, text));
}

void Job::stop() {
    const std::lock_guard lock(mutex_);
    interrupt("stopped", SIGINT);
}

bool Job::has_ended() {
    const std::lock_guard lock(mutex_);
    return has_ended_;
}

void Job::watch() {
    std::string received;
    std::vector<char> block(size_t{64} << 10);
    for (Clock::time_point then = Clock::now();;) {
        pollfd readable{channel_, POLLIN, 0};
        if (poll(&readable, 1, milliseconds_between_looks) > 0) {
            const ssize_t count = read(channel_, block.data(), block.size());
            if (count <= 0) break;
            received.append(block.data(), count);
        }
        const std::lock_guard lock(mutex_);
        const Clock::time_point now = Clock::now();
        keep_time(now - std::exchange(then, now));
        std::string_view rest = received;
        while (std::optional<Message> message = Message::take(rest)) accept(*message);
        received.erase(0, received.size() - rest.size());
        if (received.size() > most_event_bytes) interrupt("output", SIGKILL);
        news_.notify_all();
    }

    // Reaping under the mutex keeps signals from reaching another process of the same number.
    const std::lock_guard lock(mutex_);
    int status = 0;
    waitpid(worker_, &status, 0);
    const bool has_exited = WIFEXITED(status);
    add_event({{"kind", "end"},
               {"reason", !interruption_.empty() ? interruption_
                          : has_exited           ? "exited"
                                                 : "killed"},
               {"status", has_exited ? WEXITSTATUS(status) : 128 + WTERMSIG(status)}});
    has_ended_ = true;
    news_.notify_all();
}

void Job::accept(const Message& message) {
    if (interruption_ == "output") return;
    if (message.kind == Message::Kind::Output) {
        output_.append(message.payload, 0, most_output_bytes - output_bytes_);
        output_bytes_ += message.payload.size();
    } else if (message.kind == Message::Kind::Wait) {
        is_waiting_ = true;
        add_event({{"kind", "wait"}});
    } else if (Json event = Json::parse(message.payload, nullptr, false); event.is_object()) {
        event_bytes_ += message.payload.size();
        ++event_count_;
        add_event(std::move(event));
    }
    if (output_bytes_ > most_output_bytes || event_bytes_ > most_event_bytes || event_count_ > most_events)
        interrupt("output", SIGKILL);
}

void Job::add_event(Json event) {
    flush_output();
    events_.push_back(std::move(event));
}

void Job::flush_output() {
    if (!output_.empty()) events_.push_back({{"kind", "output"}, {"text", std::exchange(output_, {})}});
}

void Job::keep_time(Clock::duration passed) {
    if (is_waiting_ && Clock::now() - last_asked_ < longest_absence) return;
    time_left_ -= passed;
    if (time_left_ > 0s) return;
    if (interruption_.empty())
        interrupt("time", SIGALRM);
    else
        kill(worker_, SIGKILL);
}

void Job::interrupt(std::string_view reason, int signal) {
    if (has_ended_ || (!interruption_.empty() && signal != SIGKILL)) return;
    interruption_ = reason;
    is_waiting_ = false;
    time_left_ = grace;
    kill(worker_, signal);
}

}  // namespace rk::ui
