#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/options.h"

namespace rk::dialects {
struct Dialect;
}

namespace rk::ir {
struct Module;
}

namespace rk::engine {

enum class BackendKind : uint8_t { Native, Vm };

/// Whether this build has the native back end.
constexpr bool has_native_backend = RECKON_NATIVE;

/// How a session compiles and runs.
struct Settings {
    /// If null, the first source's extension chooses, or else its text.
    const dialects::Dialect* dialect = nullptr;
    BackendKind backend = has_native_backend ? BackendKind::Native : BackendKind::Vm;
    bool optimise = true;
    bool first_error_only = false;
    /// The program gets no file. The main source and `rate_files` are the host's choice, and are still read.
    bool sandbox = false;
    syntax::Options syntax;
    /// The program's, or the name of its entry function where the dialect takes one.
    std::vector<std::string> arguments;
    std::vector<std::string> rate_files;
    std::string executable_folder;
    /// If set, sees each module as the back end will get it.
    std::function<void(const ir::Module&)> inspect;
};

/// Null if there is none.
const dialects::Dialect* dialect_named(std::string_view name);
/// By the path's extension. Null if there is none.
const dialects::Dialect* dialect_of_path(std::string_view path);
/// `reckon, cmm, ...`, for messages.
std::string dialect_names();

}  // namespace rk::engine
