#pragma once

#include <sstream>

#include "base/render.h"
#include "engine/posix_host.h"
#include "engine/session.h"

namespace rk::test {

/// A diagnostic that a session has reported.
struct Reported {
    Code code;
    Severity severity;
    Place place;
    std::string text;
};

/// A session whose streams and diagnostics are kept for a test to look at. For tests that link the engine.
struct Harness {
    explicit Harness(const engine::Settings& settings = {}, const std::string& input_text = "",
                     engine::Bounds bounds = {})
        : input(input_text), supervisor(bounds), session(settings, environment()) {}

    engine::Environment environment() {
        return {
            supervisor, host, input, output, prompts, [this](const Diagnostic& one, const Sources& sources) {
                reported.push_back({one.code, one.severity, place_of(one, sources), render(one, sources)});
            }};
    }

    /// All the diagnostics as rendered.
    std::string errors() const {
        std::string text;
        for (const Reported& one : reported) text += one.text;
        return text;
    }

    std::istringstream input;
    std::ostringstream output;
    std::ostringstream prompts;
    std::vector<Reported> reported;
    engine::Supervisor supervisor;
    engine::PosixHost host{supervisor.guard()};
    engine::Session session;
};

/// One way to run a program. All must give the same result.
struct Way {
    const char* name;
    engine::BackendKind backend;
    bool optimise;

    engine::Settings applied_to(engine::Settings settings = {}) const {
        settings.backend = backend;
        settings.optimise = optimise;
        return settings;
    }
};

constexpr Way every_way[] = {
    {"vm, passes off", engine::BackendKind::Vm, false},
    {"vm", engine::BackendKind::Vm, true},
#if RECKON_NATIVE
    {"native, passes off", engine::BackendKind::Native, false},
    {"native", engine::BackendKind::Native, true},
#endif
};

}  // namespace rk::test
