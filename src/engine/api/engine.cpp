#include <istream>
#include <ostream>
#include <utility>

#include "base/render.h"
#include "engine/api/conversion.h"
#include "engine/api/hosted.h"
#include "reckon/reckon.h"

namespace reckon {

/// Has nothing to read, and drops what is written.
class NullBuffer final : public std::streambuf {
    int_type overflow(int_type character) override { return traits_type::not_eof(character); }
    std::streamsize xsputn(const char* /*bytes*/, std::streamsize count) override { return count; }
};

namespace {

using rk::engine::Outcome;
using rk::engine::Session;
using rk::engine::Source;

std::string joined_text(const std::vector<Diagnostic>& diagnostics) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics) text += diagnostic.text;
    if (text.ends_with('\n')) text.pop_back();
    return text;
}

Diagnostic published(const rk::Diagnostic& diagnostic, const rk::Sources& sources) {
    rk::Place place = rk::place_of(diagnostic, sources);
    return {diagnostic.severity == rk::Severity::Error ? Diagnostic::Severity::Error
                                                       : Diagnostic::Severity::Warning,
            diagnostic.message,
            diagnostic.hint,
            std::move(place.file),
            place.line,
            place.column,
            rk::render(diagnostic, sources)};
}

void require(bool holds, std::string_view message) {
    if (!holds)
        throw Error(Error::Kind::Usage, {published(rk::describe(rk::Code::invalid_setting, message), {})});
}

rk::engine::Settings settings_from(const Options& options) {
    rk::engine::Settings settings;
    settings.dialect = rk::engine::dialect_named(options.dialect);
    require(options.dialect.empty() || settings.dialect != nullptr,
            "the dialect must be one of " + rk::engine::dialect_names());
    require(options.precision >= 0 && options.precision <= rk::Decimal::places,
            "the precision must be from 0 to 18");
    require(options.timeout_seconds >= 0, "the timeout must be 0 or more seconds");
    if (options.backend == Backend::Vm) settings.backend = rk::engine::BackendKind::Vm;
    settings.sandbox = options.sandbox;
    settings.syntax.precision = options.precision;
    settings.arguments = options.arguments;
    settings.rate_files = options.rate_files;
    return settings;
}

std::optional<Error::Kind> kind_of_code(rk::Code code) {
    switch (code) {
        case rk::Code::timed_out: return Error::Kind::TimedOut;
        case rk::Code::cancelled: return Error::Kind::Cancelled;
        case rk::Code::out_of_memory: return Error::Kind::OutOfMemory;
        case rk::Code::invalid_host_value: return Error::Kind::Usage;
        default: return std::nullopt;
    }
}

Error::Kind kind_of_outcome(Outcome outcome) {
    switch (outcome.kind) {
        case Outcome::Kind::Misused: return Error::Kind::Usage;
        case Outcome::Kind::Unreadable: return Error::Kind::Unreadable;
        case Outcome::Kind::Rejected: return Error::Kind::Rejected;
        default: return Error::Kind::Failed;
    }
}

}  // namespace

std::string_view version() {
    return RECKON_VERSION;
}

Error::Error(Kind kind, std::vector<Diagnostic> diagnostics)
    : std::runtime_error(joined_text(diagnostics)),
      kind_(kind),
      diagnostics_(std::make_shared<const std::vector<Diagnostic>>(std::move(diagnostics))) {}

struct Engine::Core {
    explicit Core(Options given)
        : options(std::move(given)),
          settings(settings_from(options)),
          supervisor({options.timeout_seconds, options.max_memory}),
          host(supervisor.guard(), options) {}

    const Options options;
    const rk::engine::Settings settings;
    rk::engine::Supervisor supervisor;
    rk::engine::Hosted host;
    NullBuffer null_buffer;
    std::iostream null_stream{&null_buffer};
};

/// A session whose failures are thrown.
struct Script::State {
    explicit State(std::shared_ptr<Engine::Core> engine)
        : core(std::move(engine)),
          session(
              core->settings,
              {core->supervisor, core->host, core->options.input ? *core->options.input : core->null_stream,
               core->options.output ? *core->options.output : core->null_stream,
               core->options.prompts ? *core->options.prompts : core->null_stream,
               [this](const rk::Diagnostic& one, const rk::Sources& sources) { note(one, sources); }}) {}

    void note(const rk::Diagnostic& diagnostic, const rk::Sources& sources) {
        if (!special_kind) special_kind = kind_of_code(diagnostic.code);
        if (diagnostic.severity == rk::Severity::Error || keeps_warnings)
            diagnostics.push_back(published(diagnostic, sources));
        else if (core->options.on_warning)
            core->options.on_warning(published(diagnostic, sources));
    }

    int conclude(Outcome outcome) {
        if (outcome.ok()) return outcome.program_status;
        throw Error(std::exchange(special_kind, {}).value_or(kind_of_outcome(outcome)),
                    std::exchange(diagnostics, {}));
    }

    std::vector<Diagnostic> check(Source source) {
        keeps_warnings = true;
        const Outcome outcome = session.check(std::move(source));
        if (outcome.kind != Outcome::Kind::Rejected) conclude(outcome);
        return std::move(diagnostics);
    }

    void evaluate(Source source) {
        const std::string name = source.name;
        const Outcome outcome = session.evaluate(std::move(source));
        conclude(outcome);
        if (outcome.kind != Outcome::Kind::Exited) return;
        const rk::Diagnostic exit =
            rk::describe(rk::Code::exit_in_call, rk::excerpt(name), outcome.program_status);
        throw Error(Error::Kind::Failed, {published(exit, {})});
    }

    const std::shared_ptr<Engine::Core> core;
    Session session;
    std::vector<Diagnostic> diagnostics;
    std::optional<Error::Kind> special_kind;
    bool keeps_warnings = false;
};

Engine::Engine(Options options) : core_(std::make_shared<Core>(std::move(options))) {}
Engine::Engine(Engine&&) noexcept = default;
Engine& Engine::operator=(Engine&&) noexcept = default;
Engine::~Engine() = default;

int Engine::run(std::string_view source, std::string_view name) {
    Script::State state(core_);
    return state.conclude(state.session.run(Source::text(std::string(name), std::string(source))));
}

int Engine::run_file(std::string_view path) {
    Script::State state(core_);
    return state.conclude(state.session.run(Source::file(std::string(path))));
}

std::vector<Diagnostic> Engine::check(std::string_view source, std::string_view name) {
    return Script::State(core_).check(Source::text(std::string(name), std::string(source)));
}

std::vector<Diagnostic> Engine::check_file(std::string_view path) {
    return Script::State(core_).check(Source::file(std::string(path)));
}

Script Engine::load(std::string_view source, std::string_view name) {
    Script script(core_);
    script.extend(source, name);
    return script;
}

Script Engine::load_file(std::string_view path) {
    Script script(core_);
    script.state_->evaluate(Source::file(std::string(path)));
    return script;
}

void Engine::cancel() {
    core_->supervisor.cancel();
}

Script::Script(std::shared_ptr<Engine::Core> core) : state_(std::make_unique<State>(std::move(core))) {}
Script::Script(Script&&) noexcept = default;
Script& Script::operator=(Script&&) noexcept = default;
Script::~Script() = default;

Value Script::call(std::string_view function, std::span<const Value> arguments) {
    rk::engine::ValueExchange exchange(arguments);
    state_->conclude(state_->session.call(function, exchange));
    return std::move(exchange.result);
}

void Script::extend(std::string_view source, std::string_view name) {
    state_->evaluate(Source::text(std::string(name), std::string(source)));
}

}  // namespace reckon
