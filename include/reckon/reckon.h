#pragma once

#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "reckon/value.h"

namespace reckon {

/// Such as "1.2.3".
std::string_view version();

struct Diagnostic {
    enum class Severity { Error, Warning };

    Severity severity = Severity::Error;
    std::string message;
    std::string hint;
    std::string file;     ///< a source or a data file; empty if there is no position
    uint64_t line = 0;    ///< from 1; 0 if unknown
    uint32_t column = 0;  ///< in characters, from 1; 0 if unknown
    std::string
        text;  ///< all of it as the `reckon` command shows it, with the marked line and the call stack
};

/// A script that was rejected or has failed. what() is the text of its diagnostics.
class Error : public std::runtime_error {
public:
    enum class Kind {
        Usage,       ///< the host's options or values are wrong
        Unreadable,  ///< the script's file or a rate file
        Rejected,    ///< by the compiler, before anything ran
        Failed,      ///< while running
        TimedOut,
        Cancelled,
        OutOfMemory,
    };

    Error(Kind kind, std::vector<Diagnostic> diagnostics);

    Kind kind() const { return kind_; }
    const std::vector<Diagnostic>& diagnostics() const { return *diagnostics_; }

private:
    Kind kind_;
    std::shared_ptr<const std::vector<Diagnostic>> diagnostics_;
};

/// A host's own files, in place of the machine's. A std::runtime_error from here is an error in the script.
class Files {
public:
    virtual ~Files() = default;
    /// Nothing if there is no such file.
    virtual std::optional<std::string> read(const std::string& path) = 0;
    /// Is given a file only when it is whole.
    virtual void write(const std::string& path, std::string_view bytes) = 0;
};

enum class Backend {
    Fastest,  ///< native code where the build has it, otherwise the VM
    Vm,
};

/// What is pointed to must outlive the engine and its scripts.
struct Options {
    /// `reckon`, `cmm`, `currency`, `date`, `matrix` or `simpl`. If empty, a script's extension chooses, or
    /// else its text.
    std::string dialect;
    Backend backend = Backend::Fastest;
    /// What `args()` gives. For the `currency` dialect, the name of the entry function.
    std::vector<std::string> arguments;
    /// Rate tables that are loaded before each script.
    std::vector<std::string> rate_files;
    /// The decimal places of the `currency` dialect, 0 to 18.
    int precision = 6;

    /// For each run, check, entry or call; 0 for none.
    double timeout_seconds = 0;
    /// In bytes, for the values of all this engine's scripts; 0 for what the machine has.
    size_t max_memory = 0;
    /// Scripts can read, write and import no file.
    bool sandbox = false;

    std::istream* input = nullptr;    ///< if null, scripts find their input empty
    std::ostream* output = nullptr;   ///< if null, what they print is dropped
    std::ostream* prompts = nullptr;  ///< where they ask for input; if null, dropped
    Files* files = nullptr;           ///< if null, the machine's
    std::function<Date()> today;      ///< if unset, the machine's local date
    /// Takes the warnings of a run, an entry or a call.
    std::function<void(const Diagnostic&)> on_warning;
};

class Script;

/// Compiles and runs scripts. Failures are thrown as Error, and the engine stays usable. An engine and its
/// scripts belong to one thread at a time, cancel() aside; engines share nothing. One that was moved from can
/// only be assigned to or destroyed.
class Engine {
public:
    explicit Engine(Options options = {});
    Engine(Engine&&) noexcept;
    Engine& operator=(Engine&&) noexcept;
    ~Engine();

    /// Runs a program to its end, forgets it, and returns its exit status. `name` is for diagnostics.
    int run(std::string_view source, std::string_view name = "<script>");
    int run_file(std::string_view path);

    /// Runs nothing. Returns the errors and warnings in the order of their positions.
    std::vector<Diagnostic> check(std::string_view source, std::string_view name = "<script>");
    std::vector<Diagnostic> check_file(std::string_view path);

    /// Runs a program's top-level statements, and keeps its functions and variables.
    Script load(std::string_view source, std::string_view name = "<script>");
    Script load_file(std::string_view path);

    /// Stops what the engine or one of its scripts is doing now, if anything. Safe from any thread and from a
    /// signal handler.
    void cancel();

private:
    friend class Script;
    struct Core;
    std::shared_ptr<Core> core_;
};

/// A loaded program. It may outlive its engine.
class Script {
public:
    Script(Script&&) noexcept;
    Script& operator=(Script&&) noexcept;
    ~Script();

    /// Calls a function, which is compiled once for each list of argument types. A call that fails leaves the
    /// script's variables as they were.
    Value call(std::string_view function, std::span<const Value> arguments);
    Value call(std::string_view function, std::initializer_list<Value> arguments = {}) {
        return call(function, std::span(arguments.begin(), arguments.size()));
    }

    /// Adds to the program, as an entry in the REPL does. One that fails changes nothing.
    void extend(std::string_view source, std::string_view name = "<entry>");

private:
    friend class Engine;
    struct State;
    explicit Script(std::shared_ptr<Engine::Core> core);
    std::unique_ptr<State> state_;
};

}  // namespace reckon
