#include "cli/commands.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "cli/interrupts.h"
#include "dialects/dialect.h"
#include "engine/paths.h"
#include "lsp/serve.h"
#include "repl/repl.h"

namespace rk::cli {
namespace {

using dialects::main_dialect;
using engine::Session;
using engine::Source;

bool is_for_main_dialect(const Options& options) {
    return options.settings.dialect == nullptr || options.settings.dialect == main_dialect();
}

Source source_of_code(const Options& options, engine::Settings& settings) {
    if (settings.dialect == nullptr) settings.dialect = main_dialect();
    return Source::text("<code>", options.code.value_or(""));
}

}  // namespace

std::vector<std::string> Invocation::paths() const {
    return operands.empty() ? std::vector<std::string>{"-"}
                            : std::vector<std::string>(operands.begin(), operands.end());
}

Source Invocation::source(const std::string& path) const {
    return path == "-" ? console.read_program() : Source::file(path);
}

int status_of(Code code) {
    using Outcome = engine::Outcome;
    switch (code) {
        case Code::invalid_setting: return Outcome{Outcome::Kind::Misused}.exit_status();
        case Code::unreadable_file: return Outcome{Outcome::Kind::Unreadable}.exit_status();
        case Code::source_encoding:
        case Code::source_too_large: return Outcome{Outcome::Kind::Rejected}.exit_status();
        default: return Outcome{Outcome::Kind::Failed}.exit_status();
    }
}

int run_program(const Invocation& invocation) {
    const Options& options = invocation.options;
    const std::vector<std::string> words = invocation.paths();
    if (!options.code && !options.dump && words == std::vector<std::string>{"-"} &&
        is_for_main_dialect(options) && isatty(STDIN_FILENO) != 0)
        return start_repl({options, {}, invocation.supervisor, invocation.console});

    engine::Settings settings = options.settings;
    Source source = options.code ? source_of_code(options, settings) : invocation.source(words[0]);
    if (!invocation.operands.empty())
        settings.arguments.assign(words.begin() + (options.code ? 0 : 1), words.end());
    const bool echoes = options.result || (options.code && is_for_main_dialect(options));

    const Interrupts interrupts(invocation.supervisor, Interrupts::Then::End);
    Session session(std::move(settings), invocation.console.environment());
    if (options.dump) return session.dump(std::move(source), *options.dump).exit_status();
    return session.run(std::move(source), echoes ? Session::Echo::Value : Session::Echo::Nothing)
        .exit_status();
}

int check_programs(const Invocation& invocation) {
    engine::Settings settings = invocation.options.settings;
    const auto check = [&](Source source) {
        return Session(settings, invocation.console.environment()).check(std::move(source)).exit_status();
    };
    if (invocation.options.code) {
        if (!invocation.operands.empty()) raise(Code::invalid_setting, "`check` takes either `-e` or files");
        return check(source_of_code(invocation.options, settings));
    }
    int status = 0;
    for (const std::string& path : invocation.paths()) {
        status = std::max(status, check(invocation.source(path)));
        if (status != 0 && settings.first_error_only) break;
    }
    return status;
}

int start_repl(const Invocation& invocation) {
    const Options& options = invocation.options;
    if (!is_for_main_dialect(options))
        raise(Code::invalid_setting,
              fmt::format("the REPL is only for the `{}` dialect", main_dialect()->name));
    if (!invocation.operands.empty() || options.code || options.dump)
        raise(Code::invalid_setting, "`repl` takes no program; use `import` in it to load one");
    engine::Settings settings = options.settings;
    settings.dialect = main_dialect();

    const bool is_interactive = isatty(STDIN_FILENO) != 0;
    std::optional<Interrupts> interrupts;
    if (is_interactive) interrupts.emplace(invocation.supervisor, Interrupts::Then::CarryOn);
    return repl::run(settings, invocation.console.environment(), is_interactive);
}

int start_language_server(const Invocation& invocation) {
    const Options& options = invocation.options;
    if (!invocation.operands.empty() || options.code || options.dump)
        raise(Code::invalid_setting, "`lsp` takes no program: the editor sends its files");
    return lsp::serve(options.settings, options.bounds, invocation.console.input(),
                      invocation.console.output());
}

/// The workbench is an executable of its own, which keeps its libraries out of every script's start-up.
int start_workbench(const Invocation& invocation) {
    const std::string& folder = invocation.options.settings.executable_folder;
    std::string path = engine::path_from(folder, "reckon-ui");
    if (!invocation.console.exists(path))
        path = engine::path_from(folder, RECKON_LIBEXEC_FROM_BIN "/reckon-ui");
    std::vector<char*> words{path.data()};
    words.insert(words.end(), invocation.operands.begin(), invocation.operands.end());
    words.push_back(nullptr);
    execv(path.c_str(), words.data());
    raise(Code::unreadable_file, excerpt(path), engine::explain_errno(errno));
}

}  // namespace rk::cli
