#pragma once

#include <map>
#include <set>
#include <string>

#include "ir/module.h"
#include "support/harness.h"

namespace rk::test {

/// In the test that is running.
int failures_so_far();

/// What a run has shown.
struct Behaviour {
    std::string output;
    std::string error;        ///< the name of its code, if it failed
    std::string diagnostics;  ///< as rendered, with positions and call stacks
    int status = 0;
};

/// Runs programs in every way, and keeps count of what they did.
class Comparison {
public:
    /// `extension` chooses the dialect.
    explicit Comparison(std::string extension) : file_name_("generated." + std::move(extension)) {}

    /// Fails the test if the program is rejected, its IR is malformed, an object leaks, or the ways disagree.
    /// Gives nothing then, nor for a program that outgrows its bounds.
    std::optional<Behaviour> run(const std::string& program);

    std::string summary() const;

    size_t finished = 0;
    size_t outgrown = 0;
    std::map<std::string, size_t> errors;
    std::set<ir::Op> operations;  ///< those that the back ends were given

private:
    void inspect(const ir::Module& module);

    std::string file_name_;
    /// The first way finds the few programs whose values or calls grow without end. The others then have room
    /// to spare.
    Harness tight_{{}, "", {.timeout_seconds = 2, .max_memory = size_t{16} << 20}};
    Harness roomy_{{}, "", {.timeout_seconds = 60, .max_memory = size_t{256} << 20}};
};

/// While this lives, a failure or a crash shows the program and its seed.
class Suspect {
public:
    Suspect(uint64_t seed, const std::string& program);
    ~Suspect();
    Suspect(const Suspect&) = delete;
    Suspect& operator=(const Suspect&) = delete;

private:
    std::string description_;
    int earlier_failures_;
};

}  // namespace rk::test
