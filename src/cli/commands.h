#pragma once

#include "cli/console.h"
#include "cli/options.h"

namespace rk::cli {

/// What a command has to work with. Each returns the exit status, and raises Code::invalid_setting for wrong
/// usage.
struct Invocation {
    const Options& options;
    Words operands;
    engine::Supervisor& supervisor;
    Console& console;

    /// The operands as paths. With none, or for `-`, the source is standard input.
    std::vector<std::string> paths() const;
    engine::Source source(const std::string& path) const;
};

int run_program(const Invocation& invocation);
int check_programs(const Invocation& invocation);
int format_programs(const Invocation& invocation);
int start_repl(const Invocation& invocation);
int start_language_server(const Invocation& invocation);
int start_workbench(const Invocation& invocation);

/// The exit status for an error that is raised outside a session.
int status_of(Code code);

/// The whole of the `reckon` command. `words` starts with the name that it was called by.
int run_command_line(Words words);

}  // namespace rk::cli
