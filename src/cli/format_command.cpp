#include <algorithm>

#include "base/encoding.h"
#include "cli/commands.h"
#include "dialects/dialect.h"
#include "fmt/formatter.h"

namespace rk::cli {
namespace {

constexpr int would_change = 1;

/// Returns the exit status for this file.
int format_file(const Invocation& invocation, const std::string& path) {
    const Options& options = invocation.options;
    Console& console = invocation.console;
    engine::Source source = invocation.source(path);
    const std::string bytes = source.bytes
                                  ? std::move(*source.bytes)
                                  : engine::read_source(console, invocation.supervisor.guard(), path);
    const formatter::Result result =
        formatter::format(decode_source(bytes, source.name), source.name, options.settings.syntax);
    if (!result.text) {
        for (const Diagnostic& diagnostic : result.diagnostics.all()) {
            console.report(diagnostic, result.sources);
            if (options.settings.first_error_only) break;
        }
        return engine::Outcome{engine::Outcome::Kind::Rejected}.exit_status();
    }
    if (options.check) {
        if (*result.text == bytes) return 0;
        console.output() << source.name << '\n';
        return would_change;
    }
    if (!source.is_path) {
        console.output() << *result.text;
    } else if (*result.text != bytes) {
        const std::unique_ptr<Writer> writer = console.replace(path);
        writer->write(*result.text);
        writer->commit();
    }
    return 0;
}

}  // namespace

int format_programs(const Invocation& invocation) {
    const Options& options = invocation.options;
    if (options.code) raise(Code::invalid_setting, "`fmt` takes files, not `-e`");
    for (const std::string& path : invocation.paths()) {
        const dialects::Dialect* const dialect =
            options.settings.dialect != nullptr ? options.settings.dialect : engine::dialect_of_path(path);
        if (dialect != nullptr && dialect != dialects::main_dialect())
            raise(Code::invalid_setting,
                  fmt::format("`fmt` is only for Reckon, and `{}` is in the `{}` dialect", excerpt(path),
                              dialect->name));
    }
    int status = 0;
    for (const std::string& path : invocation.paths()) {
        try {
            status = std::max(status, format_file(invocation, path));
        } catch (const Error& error) {
            invocation.console.report(error.diagnostic, {});
            status = std::max(status, status_of(error.diagnostic.code));
        }
    }
    return status;
}

}  // namespace rk::cli
