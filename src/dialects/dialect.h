#pragma once

#include <memory>
#include <span>

#include "base/diagnostic.h"
#include "runtime/context.h"
#include "syntax/options.h"
#include "syntax/tree.h"

namespace rk::syntax {
struct Grammar;
}
namespace rk::check {
class Language;
}

namespace rk::dialects {

/// What a dialect may look at, and load, before a program is checked.
struct Setup {
    runtime::Context& context;
    Diagnostics& diagnostics;
    const syntax::Options& options;
    std::string script_folder;      ///< empty if the program is not from a file
    std::string executable_folder;  ///< empty if unknown
    bool has_rates;                 ///< the host has loaded a rate table
};

/// All that the engine knows of a language.
struct Dialect {
    std::string_view name;
    std::string_view extension;  ///< with its dot
    std::string_view command;    ///< the compatibility command that chooses it, if any
    bool command_reads_stdin;    ///< without a file, rather than printing its usage
    bool argument_names_entry;   ///< the first argument after the file is the entry function
    const syntax::Grammar& (*grammar)();
    std::unique_ptr<check::Language> (*make_language)(Setup& setup);
};

/// Reckon first, and in the order that settles a tie in detection.
std::span<const Dialect> all();
/// Reckon: the default, and the one dialect that the REPL and the formatter serve.
inline const Dialect* main_dialect() {
    return &all().front();
}

}  // namespace rk::dialects
