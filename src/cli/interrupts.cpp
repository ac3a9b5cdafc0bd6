#include "cli/interrupts.h"

#include <csignal>

namespace rk::cli {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<engine::Supervisor*> interruptible{nullptr};
std::atomic<bool> was_interrupted{false};

void on_interrupt(int /*signal*/) {
    was_interrupted = true;
    if (engine::Supervisor* const supervisor = interruptible) supervisor->cancel();
}

}  // namespace

Interrupts::Interrupts(engine::Supervisor& supervisor, Then then) : then_(then) {
    struct sigaction action {};
    sigaction(SIGINT, nullptr, &action);
    is_ignored_ = action.sa_handler == SIG_IGN;
    if (is_ignored_) return;
    interruptible = &supervisor;
    action.sa_handler = on_interrupt;
    action.sa_flags = then == Then::End ? static_cast<int>(SA_RESETHAND) : 0;
    sigaction(SIGINT, &action, nullptr);
}

Interrupts::~Interrupts() {
    if (is_ignored_) return;
    std::signal(SIGINT, SIG_DFL);
    interruptible = nullptr;
    // Dying of the signal is what tells a shell to leave its loop.
    if (then_ == Then::End && was_interrupted) std::raise(SIGINT);
}

}  // namespace rk::cli
