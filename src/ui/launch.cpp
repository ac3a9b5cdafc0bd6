#include "ui/launch.h"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "base/render.h"
#include "cli/commands.h"
#include "engine/posix_host.h"
#include "ui/files.h"
#include "ui/process.h"
#include "ui/server.h"
#include "ui/workbench.h"
#include "ui/worker.h"

namespace rk::ui {
namespace {

constexpr double default_timeout_seconds = 60;
constexpr size_t default_max_memory = size_t{2} << 30;

constexpr std::string_view usage =
    "Usage: reckon ui [OPTIONS] [FILE]\n\n"
    "Opens the workbench in a browser, and serves it until Ctrl-C.\n\n"
    "Options:\n"
    "  --no-browser        only print the address\n"
    "  --timeout SECONDS   stop a run that takes longer (60)\n"
    "  --max-memory SIZE   stop a run whose values take more (2G)\n\n"
    "`--dialect`, `--engine`, `--rates`, `--precision`, `--sandbox` and the like apply to each run:\n"
    "see `reckon --help`.\n";

/// Leaves only the operands in `words`.
cli::Options take_options(std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size());
    for (std::string& word : words) pointers.push_back(word.data());
    cli::Options options;
    options.bounds = {default_timeout_seconds, default_max_memory};
    const cli::Words operands = cli::read_all_options(cli::Words(pointers).subspan(1), options);
    words = std::vector<std::string>(operands.begin(), operands.end());
    return options;
}

/// Every user can read a command line, so the browser gets a private page that leads on to the address.
void open_browser(const std::string& address, const std::string& private_folder) {
    const std::string page = private_folder + "/open.html";
    write_file(page, fmt::format("<!DOCTYPE html><title>Reckon</title>\n"
                                 "<meta http-equiv=\"refresh\" content=\"0;url={0}\">\n"
                                 "<a href=\"{0}\">Open the workbench</a>\n",
                                 address));
    const auto give_up = [] {
        engine::write_all(STDERR_FILENO, "No browser opened; use the address above.\n");
    };
    try {
        const pid_t opener = spawn("xdg-open", {"xdg-open", page});
        // It may last as long as the browser does.
        std::thread([=] {
            int status = 0;
            if (waitpid(opener, &status, 0) == opener && status != 0) give_up();
        }).detach();
    } catch (const Error&) {
        give_up();
    }
}

void serve(const cli::Options& options, std::vector<std::string> worker_command, const std::string& file,
           bool wants_browser) {
    sigset_t endings;
    sigemptyset(&endings);
    sigaddset(&endings, SIGINT);
    sigaddset(&endings, SIGTERM);
    struct sigaction hang_up {};
    sigaction(SIGHUP, nullptr, &hang_up);
    if (hang_up.sa_handler != SIG_IGN) sigaddset(&endings, SIGHUP);  // `nohup` ignores it
    pthread_sigmask(SIG_BLOCK, &endings, nullptr);
    std::signal(SIGPIPE, SIG_IGN);

    const PrivateFolder folder;
    Workbench workbench(options, std::move(worker_command), file, folder.path() + "/examples");
    const Server server(
        [&](std::string_view action, const Json& request) { return workbench.answer(action, request); });
    engine::write_all(STDOUT_FILENO, server.address() + "\n");
    if (isatty(STDERR_FILENO) != 0)
        engine::write_all(STDERR_FILENO, "The workbench is at this address until you press Ctrl-C.\n");
    if (wants_browser) open_browser(server.address(), folder.path());

    int signal = 0;
    sigwait(&endings, &signal);
}

}  // namespace

int launch(std::vector<std::string> words) {
    try {
        if (words.empty()) raise(Code::invalid_setting, "the command has no name");
        const bool is_worker = std::erase(words, "--worker") != 0;
        const bool wants_browser = std::erase(words, "--no-browser") == 0;
        // A worker reads the same options as the server that starts it.
        std::vector<std::string> worker_command = words;
        worker_command.emplace_back("--worker");

        const cli::Options options = take_options(words);
        if (options.help) return engine::write_all(STDOUT_FILENO, usage) == 0 ? 0 : 1;
        if (words.size() > 1 || options.code || options.dump || options.check || options.version)
            raise(Code::invalid_setting, "`ui` takes one file at most; `reckon ui --help` shows its options");
        if (is_worker) return work(options);
        serve(options, std::move(worker_command), words.empty() ? "" : words[0], wants_browser);
        return 0;
    } catch (const Error& error) {
        engine::write_all(STDERR_FILENO, render(error.diagnostic, {}));
        return cli::status_of(error.diagnostic.code);
    }
}

}  // namespace rk::ui
