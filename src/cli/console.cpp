#include "cli/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <ctime>
#include <utility>

#include "base/limits.h"
#include "base/render.h"
#include "base/utf8.h"
#include "engine/paths.h"

namespace rk::cli {
namespace {

constexpr double seconds_before_progress = 0.5;
constexpr double seconds_between_progress = 0.1;

std::string_view environment_variable(const char* name) {
    const char* const value = getenv(name);
    return value != nullptr ? value : "";
}

double seconds_now() {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

/// Cut so that it cannot wrap, since only the cursor's row is erased.
std::string progress_line(std::string_view path, uint64_t done, uint64_t total) {
    constexpr uint64_t megabyte = 1'000'000;
    const std::string amount = total == 0
                                   ? fmt::format("{} MB", done / megabyte)
                                   : fmt::format("{}% of {} MB", std::min<uint64_t>(done * 100 / total, 100),
                                                 (total + megabyte / 2) / megabyte);
    std::string line =
        utf8::repaired(fmt::format("read {} from {}", amount, excerpt(engine::file_name_of(path))));
    winsize window{};
    const size_t columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
    while (utf8::display_width(line) >= columns) {
        while (utf8::is_continuation(line.back())) line.pop_back();
        line.pop_back();
    }
    return line;
}

class StandardInput final : public Reader {
public:
    explicit StandardInput(const Guard& guard) : guard_(guard) {}

    size_t read(char* buffer, size_t capacity) override {
        return engine::read_some(STDIN_FILENO, buffer, capacity, guard_, "<stdin>");
    }
    std::optional<uint64_t> size() const override { return std::nullopt; }
    void rewind() override {}

private:
    const Guard& guard_;
};

}  // namespace

bool is_capable_terminal(int descriptor) {
    return isatty(descriptor) != 0 && environment_variable("TERM") != "dumb";
}

Console::Buffer::Buffer(Console& console)
    : console_(console), is_terminal_(isatty(STDOUT_FILENO) != 0), unwritten_(new char[size]) {}

std::streamsize Console::Buffer::xsputn(const char* bytes, std::streamsize count) {
    const std::string_view text(bytes, count);
    if (text.size() > size - unwritten_size_) sync();
    if (text.size() > size) {
        send(text);
    } else {
        unwritten_size_ += text.copy(unwritten_.get() + unwritten_size_, text.size());
        if (is_terminal_ && text.find('\n') != std::string_view::npos) sync();
    }
    return write_error == 0 ? count : 0;
}

Console::Buffer::int_type Console::Buffer::overflow(int_type character) {
    const char byte = traits_type::to_char_type(character);
    return character == traits_type::eof() || xsputn(&byte, 1) == 1 ? traits_type::not_eof(character)
                                                                    : traits_type::eof();
}

int Console::Buffer::sync() {
    send({unwritten_.get(), std::exchange(unwritten_size_, 0)});
    return write_error == 0 ? 0 : -1;
}

void Console::Buffer::send(std::string_view bytes) {
    if (bytes.empty() || write_error != 0) return;
    if (is_terminal_) {
        console_.erase_progress();
        console_.is_mid_line_ = bytes.back() != '\n';
    }
    write_error = engine::write_all(STDOUT_FILENO, bytes);
}

Console::Buffer::int_type Console::Buffer::underflow() {
    sync();
    if (!read_) read_.reset(new char[size]);
    const size_t count = StandardInput(console_.guard_).read(read_.get(), size);
    if (count == 0) return traits_type::eof();
    if (console_.is_mid_line_ && isatty(STDIN_FILENO) != 0)
        console_.is_mid_line_ = false;  // Enter was echoed
    setg(read_.get(), read_.get(), read_.get() + count);
    return traits_type::to_int_type(*gptr());
}

std::streamsize Console::PromptBuffer::xsputn(const char* bytes, std::streamsize count) {
    console_.say({bytes, static_cast<size_t>(count)});
    return count;
}

Console::PromptBuffer::int_type Console::PromptBuffer::overflow(int_type character) {
    const char byte = traits_type::to_char_type(character);
    if (character != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(character);
}

Console::Console(engine::Supervisor& supervisor) : PosixHost(supervisor.guard()), supervisor_(supervisor) {
    input_.exceptions(std::ios::badbit);  // lets through the error that ends a wait for input
}

Console::~Console() {
    buffer_.pubsync();
    erase_progress();
}

engine::Environment Console::environment() {
    return {supervisor_,
            *this,
            input_,
            output_,
            prompts_,
            [this](const Diagnostic& diagnostic, const Sources& sources) { report(diagnostic, sources); }};
}

engine::Source Console::read_program() {
    StandardInput reader(guard_);
    std::string bytes;
    supervisor_.run([&] {
        Charge charge(guard_);
        bytes = reader.read_rest(charge, limits::source_bytes);
    });
    return engine::Source::text("<stdin>", std::move(bytes));
}

void Console::report(const Diagnostic& diagnostic, const Sources& sources) {
    Diagnostic shown = diagnostic;
    if (shown.code == Code::output_failed && buffer_.write_error != 0) {
        shown.message += ": " + engine::explain_errno(buffer_.write_error);
        shown.hint.clear();
    }
    buffer_.pubsync();
    // A terminal echoes the `^C` that interrupts a run.
    if ((is_mid_line_ || shown.code == Code::cancelled) && isatty(STDERR_FILENO) != 0) say("\n");
    say(render(shown, sources,
               is_capable_terminal(STDERR_FILENO) && environment_variable("NO_COLOR").empty()));
}

void Console::say(std::string_view text) {
    buffer_.pubsync();
    erase_progress();
    engine::write_all(STDERR_FILENO, text);
    if (!text.empty()) is_mid_line_ = text.back() != '\n';
}

int Console::finish(int status) {
    if (buffer_.pubsync() == 0 || status != 0) return status;
    report(describe(Code::output_failed), {});
    return engine::Outcome{engine::Outcome::Kind::Failed}.exit_status();
}

std::unique_ptr<Writer> Console::replace(const std::string& path) {
    buffer_.pubsync();
    return PosixHost::replace(path);
}

void Console::progress(std::string_view path, uint64_t done, uint64_t total, bool finished) {
    if (finished) {
        next_progress_at_ = 0;
        return erase_progress();
    }
    const double now = seconds_now();
    if (next_progress_at_ == 0) next_progress_at_ = now + seconds_before_progress;
    if (now < next_progress_at_) return;
    next_progress_at_ = now + seconds_between_progress;
    if (is_mid_line_ || !is_capable_terminal(STDERR_FILENO)) return;
    engine::write_all(STDERR_FILENO, "\r" + progress_line(path, done, total) + "\x1b[K");
    shows_progress_ = true;
}

void Console::erase_progress() {
    if (std::exchange(shows_progress_, false)) engine::write_all(STDERR_FILENO, "\r\x1b[K");
}

}  // namespace rk::cli
