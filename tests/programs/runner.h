#pragma once

#include <functional>

#include "programs/directives.h"
#include "support/harness.h"

namespace rk::test {

/// What a run has shown.
struct Observed {
    engine::Outcome outcome;
    std::string output;
    std::vector<Reported> reported;
    std::string errors;
};

/// Runs a program in every way, each in a scratch copy of `folder` (an empty folder for ""), and has `judge`
/// look at the result. Fails the test if an object leaks or the ways disagree.
void run_every_way(const engine::Source& source, const Directives& directives, const std::string& folder,
                   const std::function<void(const Observed&)>& judge);

/// The final newline does not count.
void expect_output(std::string found, std::string expected);

/// Adds a test whose name is known only when the suite starts. `file` is where its failures are reported.
void add_test(const std::string& suite, const std::string& name, const std::string& file, size_t line,
              std::function<void()> body);

}  // namespace rk::test
