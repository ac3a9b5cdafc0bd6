#include <sys/time.h>

#include <csignal>
#include <sstream>

#include "base/encoding.h"
#include "base/render.h"
#include "engine/session.h"
#include "fmt/formatter.h"
#include "ir/verifier.h"
#include "targets.h"

namespace rk::fuzz {
namespace {

using engine::BackendKind;

constexpr size_t most_memory = size_t{1} << 20;
constexpr int run_milliseconds = 20;
constexpr const char* main_path = "main";
constexpr const char* rates_path = "rates";
constexpr std::string_view made_up_rates =
    "@ EUR PLN USD;\nEUR 1 4.25 1.125;\nPLN 0.25 1 0.3;\nUSD 0.9 3.5 1;\n";

/// Shared by all inputs, so that its stack is mapped once.
engine::Supervisor& supervisor() {
    static engine::Supervisor shared({.max_memory = most_memory});
    return shared;
}

/// Cancels the work in hand after this much processor time, which a busy machine does not use up. 0 for
/// never.
void cancel_after(int milliseconds) {
    std::signal(SIGPROF, [](int) { supervisor().cancel(); });
    const itimerval timer{.it_interval = {0, milliseconds * 1000L}, .it_value = {0, milliseconds * 1000L}};
    setitimer(ITIMER_PROF, &timer, nullptr);
}

/// All that a program can reach. No real file is a part of it.
class World final : public Host {
public:
    World(const dialects::Dialect& dialect, std::string_view bytes)
        : program_(bytes.substr(0, bytes.find('\f'))) {
        if (program_.size() < bytes.size()) other_file_ = bytes.substr(program_.size() + 1);
        settings.dialect = &dialect;
        settings.inspect = [](const ir::Module& module) {
            require_same(ir::verify(module), "", "the IR is valid");
        };
        // Most programs convert no money, and loading rates would take longer than checking them.
        if (dialect.name == "currency" || program_.find(" to ") != std::string_view::npos)
            settings.rate_files = {rates_path};
    }

    engine::Session session() {
        const auto report = [this](const Diagnostic& diagnostic, const Sources& sources) {
            output << render(diagnostic, sources);
            const Code code = diagnostic.code;
            has_hit_bound |=
                code == Code::cancelled || code == Code::out_of_memory || code == Code::stack_overflow;
        };
        return {settings, {supervisor(), *this, input_, output, output, report}};
    }
    engine::Source source() const { return engine::Source::buffer(main_path, std::string(program_)); }

    bool exists(const std::string& /*path*/) override { return true; }
    std::string resolve(const std::string& path) override { return path == main_path ? path : "other"; }
    std::unique_ptr<Reader> open(const std::string& path) override {
        return std::make_unique<MemoryReader>(path == rates_path ? made_up_rates : other_file_);
    }
    std::unique_ptr<Writer> replace(const std::string& /*path*/) override {
        return std::make_unique<Draft>(*this);
    }
    int64_t today() override { return 20'000; }

    engine::Settings settings;
    std::ostringstream output;  ///< with the diagnostics
    bool has_hit_bound = false;

private:
    struct Draft final : Writer {
        explicit Draft(World& of) : world(of) {}
        void write(std::string_view bytes) override { text += bytes; }
        void commit() override { world.other_file_ = world.written_.emplace_back(std::move(text)); }

        World& world;
        std::string text;
    };

    std::string_view program_;
    std::string_view other_file_;
    std::deque<std::string> written_;
    std::istringstream input_{"7\n-2.5\n3 EUR\nx\n"};
};

bool is_accepted(const dialects::Dialect& dialect, std::string_view bytes) {
    World world(dialect, bytes);
    engine::Session session = world.session();
    std::vector<check::Mention> mentions;
    const bool is_ok = session.check(world.source(), &mentions).ok();
    require(is_ok || !world.output.str().empty(), "a rejection has a diagnostic");
    for (const check::Mention& mention : mentions)
        for (const Span span : {mention.span, mention.definition})
            require(!span || session.sources().text(span).size() == span.end - span.begin,
                    "a name lies within a file");
    return is_ok;
}

/// All that a run shows; nothing if it hit a bound, where back ends may differ.
std::optional<std::string> transcript(const dialects::Dialect& dialect, std::string_view bytes,
                                      bool is_plain) {
    World world(dialect, bytes);
    world.settings.optimise = !is_plain;
    if (is_plain) world.settings.backend = BackendKind::Vm;
    engine::Session session = world.session();
    cancel_after(run_milliseconds);
    const engine::Outcome outcome = session.run(world.source(), engine::Session::Echo::Value);
    cancel_after(0);
    if (outcome.kind == engine::Outcome::Kind::Finished)
        require(session.release_and_count_leaks() == 0, "a run leaves no object alive");
    if (world.has_hit_bound) return std::nullopt;
    return fmt::format("{}\nexit {}", world.output.str(), outcome.exit_status());
}

}  // namespace

void try_program(const dialects::Dialect& dialect, std::string_view bytes) {
    if (is_accepted(dialect, bytes)) {
        const std::optional<std::string> usual = transcript(dialect, bytes, false);
        const std::optional<std::string> plain = usual ? transcript(dialect, bytes, true) : std::nullopt;
        if (plain) require_same(*usual, *plain, "the virtual machine without the passes does the same");
    }
    require(supervisor().guard().memory_used() == 0, "a session gives back all that it was charged");
}

void try_formatter(std::string_view bytes) {
    std::string text;
    try {
        text = decode_source(std::string(bytes), main_path);
    } catch (const Error&) {
        return;
    }
    // The formatter itself throws if the tree would change.
    const formatter::Result once = formatter::format(text, main_path);
    if (!once.text) return;
    const formatter::Result twice = formatter::format(*once.text, main_path);
    require_same(*once.text, twice.text.value_or("an error"), "formatting again changes nothing");
}

std::vector<std::string> builtin_names(const dialects::Dialect& dialect) {
    World world(dialect, "");
    engine::Session session = world.session();
    session.check(world.source());
    std::vector<std::string> names;
    for (const check::LibraryEntry& entry : session.library())
        names.emplace_back(entry.name.substr(entry.name.starts_with('.') ? 1 : 0));
    require(!names.empty(), "programs get as far as the checker");
    return names;
}

}  // namespace rk::fuzz
