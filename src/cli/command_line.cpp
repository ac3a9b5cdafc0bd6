#include <unistd.h>

#include <climits>

#include "cli/commands.h"
#include "dialects/dialect.h"
#include "engine/paths.h"
#include "reckon/reckon.h"

namespace rk::cli {
namespace {

struct Command {
    std::string_view name;
    std::string_view operands;
    std::string_view meaning;
    int (*run)(const Invocation&);
    bool has_own_options = false;  ///< the words after its name are passed on unread
};

constexpr Command subcommands[] = {
    {"check", "[FILE...]", "report errors and run nothing", check_programs},
    {"fmt", "[--check] [FILE...]", "format Reckon files in place", format_programs},
    {"repl", "", "work line by line", start_repl},
    {"lsp", "", "serve an editor, by the Language Server Protocol", start_language_server},
    {"ui", "[FILE]", "open the workbench in a browser", start_workbench, true},
};
constexpr Command plain_run = {"", "", "", run_program};

const Command* subcommand_named(std::string_view name) {
    for (const Command& command : subcommands)
        if (command.name == name) return &command;
    return nullptr;
}

/// The dialect whose compatibility command this is, if any.
const dialects::Dialect* dialect_of_command(std::string_view name) {
    for (const dialects::Dialect& dialect : dialects::all())
        if (!name.empty() && dialect.command == name) return &dialect;
    return nullptr;
}

std::string usage_of(const dialects::Dialect* dialect) {
    if (dialect != nullptr) {
        return fmt::format("Usage: {} [OPTIONS] {}{}\n\nRuns a program of the `{}` dialect.\n",
                           dialect->command, dialect->command_reads_stdin ? "[FILE]" : "FILE",
                           dialect->argument_names_entry ? " [FUNCTION]" : "", dialect->name);
    }
    std::string text = "Reckon calculates with money, dates, matrices and vectors.\n\nUsage:\n";
    const auto add = [&](std::string_view words, std::string_view meaning) {
        text += fmt::format("  reckon {:<27}{}\n", words, meaning);
    };
    add("[OPTIONS] FILE [ARGS...]", "run a program");
    add("[OPTIONS] [-]", "run standard input; on a terminal, start the REPL");
    add("[OPTIONS] -e CODE", "run code and print its last expression");
    for (const Command& command : subcommands)
        add(fmt::format("{} {}", command.name, command.operands), command.meaning);
    return text;
}

std::string help_of(const dialects::Dialect* dialect) {
    std::string languages;
    for (const dialects::Dialect& one : dialects::all())
        languages += fmt::format("{}{} ({})", languages.empty() ? "" : ", ", one.name, one.extension);
    return fmt::format(
        "{}\nOptions:\n{}\nDialects:\n  {}\n\n"
        "Exit status:\n  64 wrong usage, 65 program rejected, 66 unreadable input, 70 run-time error\n",
        usage_of(dialect), describe_options(), languages);
}

std::string own_folder() {
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path);
    return length > 0 ? engine::folder_of(std::string_view(path, length)) : "";
}

/// What a command line asks for.
struct Request {
    const Command* command = &plain_run;
    Options options;
    Words operands;
};

/// A script's own arguments start after its name. Elsewhere, options may stand anywhere.
Request read_request(Words words, const dialects::Dialect* dialect) {
    Request request;
    Options& options = request.options;
    options.settings.dialect = dialect;
    options.settings.executable_folder = own_folder();
    if (dialect != nullptr) {
        request.operands = read_all_options(words, options);
        if (request.operands.size() > 1 && !dialect->argument_names_entry)
            raise(Code::invalid_setting,
                  fmt::format("unexpected argument `{}`", excerpt(request.operands[1])));
    } else {
        bool was_dashes = false;
        const size_t word_count = words.size();
        request.operands = words = read_leading_options(words, options, was_dashes);
        if (const Command* command =
                words.empty() || was_dashes || options.code ? nullptr : subcommand_named(words[0])) {
            if (command->has_own_options && words.size() < word_count)
                raise(Code::invalid_setting, fmt::format("write the options after `{}`", command->name));
            request.command = command;
            request.operands =
                command->has_own_options ? words.subspan(1) : read_all_options(words.subspan(1), options);
        }
    }
    if (options.check && request.command->name != "fmt")
        raise(Code::invalid_setting, "`--check` goes with `fmt`");
    return request;
}

int carry_out(const Request& request, const dialects::Dialect* dialect) {
    const Options& options = request.options;
    engine::Supervisor supervisor(options.bounds);
    Console console(supervisor);
    if (options.help || options.version) {
        console.output() << (options.help ? help_of(dialect) : fmt::format("reckon {}\n", reckon::version()));
        return console.finish(0);
    }
    if (dialect != nullptr && !dialect->command_reads_stdin && request.operands.empty() && !options.code) {
        console.say(help_of(dialect));
        return status_of(Code::invalid_setting);
    }
    return console.finish(request.command->run({options, request.operands, supervisor, console}));
}

}  // namespace

int run_command_line(Words words) {
    if (words.empty()) return status_of(Code::invalid_setting);
    const std::string_view name = engine::file_name_of(words[0]);
    const dialects::Dialect* const dialect = dialect_of_command(name);
    Diagnostic fault{};
    try {
        return carry_out(read_request(words.subspan(1), dialect), dialect);
    } catch (const Error& error) {
        fault = error.diagnostic;
    } catch (const std::bad_alloc&) {
        fault = describe(Code::out_of_memory, "the machine has no more to give");
    }
    if (fault.code == Code::invalid_setting) fault.suggest(fmt::format("`{} --help` shows the usage", name));
    engine::Supervisor supervisor;
    Console(supervisor).report(fault, {});
    return status_of(fault.code);
}

}  // namespace rk::cli
