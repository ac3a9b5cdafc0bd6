#include "support/process.h"

#include <poll.h>
#include <pty.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "support/files.h"

namespace rk::test {
namespace {

/// Only a hang takes this long.
constexpr int patience_seconds = 60;

[[noreturn]] void become(const std::string& command) {
    const char* const path = getenv("PATH");
    setenv("PATH", (RECKON_BUILD ":" + std::string(path != nullptr ? path : "/usr/bin")).c_str(), 1);
    unsetenv("NO_COLOR");
    // Whatever started the tests may have these ignored.
    signal(SIGINT, SIG_DFL);
    signal(SIGPIPE, SIG_DFL);
    alarm(patience_seconds);
    execlp("bash", "bash", "-c", command.c_str(), nullptr);
    _exit(127);
}

int status_of(pid_t child) {
    int status = 0;
    waitpid(child, &status, 0);
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

class MemoryFile {
public:
    ~MemoryFile() { close(descriptor); }
    std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor); }

    const int descriptor = memfd_create("stream", MFD_CLOEXEC);
};

}  // namespace

Finished shell(const std::string& command, std::string_view input) {
    const MemoryFile streams[3];
    write_file(streams[0].path(), input);
    const pid_t child = fork();
    if (child < 0) throw std::runtime_error("cannot start a process");
    if (child == 0) {
        for (int i = 0; i < 3; ++i) dup2(streams[i].descriptor, i);
        become(command);
    }
    const int status = status_of(child);
    return {status, read_file(streams[1].path()), read_file(streams[2].path())};
}

Terminal::Terminal(const std::string& command) {
    const winsize size{.ws_row = 24, .ws_col = 100};
    child_ = forkpty(&terminal_, nullptr, nullptr, &size);
    if (child_ < 0) throw std::runtime_error("cannot open a terminal");
    if (child_ > 0) return;
    setenv("TERM", "xterm", 1);
    become(command);
}

Terminal::~Terminal() {
    if (child_ > 0) {
        kill(child_, SIGKILL);
        status_of(child_);
    }
    close(terminal_);
}

void Terminal::type(std::string_view keys) const {
    if (write(terminal_, keys.data(), keys.size()) != std::ssize(keys))
        throw std::runtime_error("cannot type");
}

bool Terminal::read_more() {
    pollfd readable{terminal_, POLLIN, 0};
    char bytes[4096];
    const ssize_t count =
        poll(&readable, 1, patience_seconds * 1000) > 0 ? read(terminal_, bytes, sizeof bytes) : 0;
    if (count > 0) unread.append(bytes, count);
    return count > 0;
}

std::string Terminal::await(std::string_view text) {
    while (unread.find(text) == std::string::npos)
        if (!read_more())
            throw std::runtime_error("the terminal never showed `" + std::string(text) + "`, only:\n" +
                                     unread);
    std::string shown = unread.substr(0, unread.find(text) + text.size());
    unread.erase(0, shown.size());
    return shown;
}

int Terminal::finish() {
    while (read_more()) {
    }
    return status_of(std::exchange(child_, 0));
}

}  // namespace rk::test
