#include "ui/worker.h"

#include <sys/prctl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <istream>
#include <ostream>

#include "base/render.h"
#include "dialects/dialect.h"
#include "engine/paths.h"
#include "engine/posix_host.h"
#include "ui/channel.h"
#include "ui/files.h"
#include "ui/json.h"

namespace rk::ui {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<Guard*> signalled_guard{nullptr};

void stop_on_signal(int signal) {
    if (Guard* const guard = signalled_guard)
        guard->stop(signal == SIGALRM ? Guard::Reason::TimedOut : Guard::Reason::Cancelled);
}

void send_to_server(Message::Kind kind, std::string_view payload) {
    engine::write_all(STDOUT_FILENO, Message::encode(kind, payload));
}

void send_event(const Json& event) {
    send_to_server(Message::Kind::Event, to_text(event));
}

/// The server sends one message and then waits, so nothing past it is read. Empty if the server has gone.
std::string receive_from_server(const Guard& guard) {
    std::string bytes;
    char block[4096];
    while (const size_t count = engine::read_some(STDIN_FILENO, block, sizeof block, guard, "<stdin>")) {
        std::string_view rest = bytes.append(block, count);
        if (std::optional<Message> message = Message::take(rest)) return std::move(message->payload);
    }
    return "";
}

/// The program's streams. Input is what the task gives; if that is nothing, the page is asked for each line.
class PageBuffer final : public std::streambuf {
public:
    PageBuffer(const Guard& guard, std::string input)
        : guard_(guard), input_(std::move(input)), asks_(input_.empty()) {
        offer_input();
    }

private:
    void offer_input() { setg(input_.data(), input_.data(), input_.data() + input_.size()); }

    int_type underflow() override {
        if (!asks_) return traits_type::eof();
        send_to_server(Message::Kind::Wait, "");
        input_ = receive_from_server(guard_);
        asks_ = !input_.empty();
        offer_input();
        return asks_ ? traits_type::to_int_type(input_[0]) : traits_type::eof();
    }
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        send_to_server(Message::Kind::Output, {bytes, static_cast<size_t>(count)});
        return count;
    }
    int_type overflow(int_type character) override {
        const char byte = traits_type::to_char_type(character);
        if (character != traits_type::eof()) xsputn(&byte, 1);
        return traits_type::not_eof(character);
    }

    const Guard& guard_;
    std::string input_;
    bool asks_;
};

/// Tells the page of a file once it is written, and shows it a plot.
class AnnouncingWriter final : public Writer {
public:
    AnnouncingWriter(std::string path, std::unique_ptr<Writer> file)
        : path_(std::move(path)), file_(std::move(file)) {}

    void write(std::string_view bytes) override {
        file_->write(bytes);
        if (path_.ends_with(".svg")) svg_ += bytes;
    }
    void commit() override {
        file_->commit();
        send_event({{"kind", "file"}, {"path", path_}, {"svg", svg_}});
    }

private:
    const std::string path_;
    const std::unique_ptr<Writer> file_;
    std::string svg_;
};

class PageHost final : public engine::PosixHost {
public:
    using PosixHost::PosixHost;

    std::unique_ptr<Writer> replace(const std::string& path) override {
        return std::make_unique<AnnouncingWriter>(absolute(path), PosixHost::replace(path));
    }
};

Json position_of(uint32_t offset, const Sources& sources) {
    const Location at = sources.locate(offset);
    return {{"line", at.line}, {"column", at.column}};
}

void send_diagnostic(const Diagnostic& diagnostic, const Sources& sources) {
    Json event = {{"kind", "diagnostic"},
                  {"severity", diagnostic.severity == Severity::Error ? "error" : "warning"},
                  {"message", diagnostic.message},
                  {"hint", diagnostic.hint},
                  {"text", render(diagnostic, sources)}};
    if (const Span span = diagnostic.span) {
        const SourceFile& file = sources.file_at(span.begin);
        const auto file_end = static_cast<uint32_t>(file.base + file.text.size());
        event["from"] = position_of(span.begin, sources);
        event["to"] = position_of(std::min(std::max(span.begin, span.end), file_end), sources);
        if (&file != &sources.file_at(1)) event["path"] = absolute(file.name);
    }
    send_event(event);
}

engine::Settings settings_for(const Json& task, engine::Settings settings) {
    settings.dialect = engine::dialect_named(task.value("language", ""));
    settings.arguments = task.value("arguments", settings.arguments);
    if (task.value("engine", "") == "vm") settings.backend = engine::BackendKind::Vm;
    if (task.value("engine", "") == "native" && engine::has_native_backend)
        settings.backend = engine::BackendKind::Native;
    for (std::string& path : settings.rate_files) path = absolute(path);
    return settings;
}

int carry_out(const Json& task, const cli::Options& options, engine::Supervisor& supervisor) {
    engine::Settings settings = settings_for(task, options.settings);
    const std::string folder = task.at("folder");
    if (chdir(folder.c_str()) != 0)
        raise(Code::unreadable_file, excerpt(folder), engine::explain_errno(errno));

    PageHost host(supervisor.guard());
    settings.executable_folder = engine::folder_of(host.resolve("/proc/self/exe"));
    PageBuffer buffer(supervisor.guard(), task.value("input", ""));
    std::istream input(&buffer);
    input.exceptions(std::ios::badbit);  // lets through the error that ends a wait for input
    std::ostream output(&buffer);
    engine::Session session(std::move(settings), {supervisor, host, input, output, output, send_diagnostic});

    using Echo = engine::Session::Echo;
    engine::Source source = engine::Source::buffer(task.at("name"), task.at("text"));
    const engine::Outcome outcome =
        task.at("runs")
            ? session.run(std::move(source), task.value("result", false) ? Echo::Value : Echo::Nothing)
            : session.check(std::move(source));
    if (session.dialect() != nullptr) send_event({{"kind", "language"}, {"name", session.dialect()->name}});
    return outcome.exit_status();
}

}  // namespace

int work(const cli::Options& options) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // The server keeps the time, since waiting for input does not count.
    engine::Supervisor supervisor({.max_memory = options.bounds.max_memory});
    const Json task = Json::parse(receive_from_server(supervisor.guard()), nullptr, false);
    if (!task.is_object() || task.value("server", 0) != getppid()) return 1;

    signalled_guard = &supervisor.guard();
    std::signal(SIGINT, stop_on_signal);
    std::signal(SIGALRM, stop_on_signal);
    int status = engine::Outcome{engine::Outcome::Kind::Failed}.exit_status();
    try {
        status = carry_out(task, options, supervisor);
    } catch (const Error& error) {
        send_diagnostic(error.diagnostic, {});
    }
    signalled_guard = nullptr;
    return status;
}

}  // namespace rk::ui
