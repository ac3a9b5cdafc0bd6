#pragma once

#include <functional>
#include <iosfwd>
#include <memory>

#include "check/checker.h"
#include "engine/settings.h"
#include "engine/source.h"
#include "engine/supervisor.h"
#include "runtime/call.h"

namespace rk::engine {

/// Takes each diagnostic as it is due: the compiler's before the program starts, then those of the run.
using Report = std::function<void(const Diagnostic&, const Sources&)>;

/// What a session is given by its host. All of it outlives the session.
struct Environment {
    Supervisor& supervisor;
    Host& host;
    std::istream& input;
    std::ostream& output;
    std::ostream& prompts;
    Report report;
};

/// How a piece of work ended.
struct Outcome {
    enum class Kind : uint8_t {
        Finished,
        Exited,      ///< through `exit`
        Misused,     ///< the settings or arguments are wrong
        Rejected,    ///< the program or its rate table has errors
        Unreadable,  ///< the main source or a rate file cannot be read
        Failed,      ///< at run time, or at a bound
    };

    Kind kind = Kind::Finished;
    int program_status = 0;

    bool ok() const { return kind == Kind::Finished || kind == Kind::Exited; }
    /// For a process: the program's own, or 64, 65, 66 or 70.
    int exit_status() const;
};

enum class Stage : uint8_t { Tokens, Tree, Ir, Assembly };

/// The arguments of a host's call, and what becomes of its result.
class Exchange {
public:
    virtual ~Exchange() = default;
    virtual std::vector<const ir::Type*> types(runtime::Context& context) = 0;
    /// Writes the arguments' words, handing over their references.
    virtual void give(runtime::Context& context, std::span<const ir::Type* const> types,
                      runtime::Output out) = 0;
    virtual void take(runtime::Context& context, runtime::View result) = 0;
};

/// One program from its text to its end. Nothing is thrown: errors are reported, and the outcome tells their
/// kind. A session is either used once, by run(), check() or dump(), or built up by evaluate() and call().
class Session {
public:
    using Echo = check::Request::Echo;

    Session(Settings settings, Environment environment);
    ~Session();

    Outcome run(Source source, Echo echo = Echo::Nothing);
    /// Runs nothing. `mentions`, if given, gets the names of the program, however broken it is.
    Outcome check(Source source, std::vector<check::Mention>* mentions = nullptr);
    /// Writes one stage's result to the output.
    Outcome dump(Source source, Stage stage);

    /// Runs the source and keeps its names for later entries and calls. One that fails changes nothing.
    Outcome evaluate(Source source, Echo echo = Echo::Nothing);
    /// Compiles once for each list of argument types. A call that fails leaves the variables as they were.
    Outcome call(std::string_view function, Exchange& exchange);

    /// Null until a source has chosen it, unless the settings did.
    const dialects::Dialect* dialect() const;
    /// The first file is the first main source. Its text starts at offset 1.
    const Sources& sources() const;
    /// The top-level names that have been accepted.
    std::vector<check::Mention> declarations() const;
    /// The built-ins of the dialect. Empty until a source has been checked.
    std::vector<check::LibraryEntry> library() const;

    /// Lets go of the top-level variables, and counts the objects that are left. Any is a leak.
    size_t release_and_count_leaks();

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace rk::engine
