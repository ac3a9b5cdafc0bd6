#include "differential/comparison.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>

#include "ir/verifier.h"

namespace rk::test {
namespace {

constexpr int crash_signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGTRAP, SIGABRT};
struct sigaction earlier_actions[NSIG];
std::string_view last_words;

void say_last_words(int signal) {
    [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, last_words.data(), last_words.size());
    sigaction(signal, &earlier_actions[signal], nullptr);
    std::raise(signal);
}

}  // namespace

int failures_so_far() {
    return testing::UnitTest::GetInstance()->current_test_info()->result()->total_part_count();
}

std::optional<Behaviour> Comparison::run(const std::string& program) {
    const int earlier_failures = failures_so_far();
    std::optional<Behaviour> first;
    for (const Way& way : every_way) {
        SCOPED_TRACE(way.name);
        Harness& harness = first ? roomy_ : tight_;
        harness.output.str("");
        harness.reported.clear();
        engine::Session session(
            way.applied_to({.inspect = [this](const ir::Module& module) { inspect(module); }}),
            harness.environment());
        const engine::Outcome outcome = session.run(engine::Source::text(file_name_, program));
        const Behaviour seen{harness.output.str(),
                             outcome.ok() ? "" : std::string(name_of(harness.reported.back().code)),
                             harness.errors(), outcome.exit_status()};
        if (!first &&
            (seen.error == "timed_out" || seen.error == "out_of_memory" || seen.error == "stack_overflow")) {
            ++outgrown;
            return std::nullopt;
        }

        EXPECT_TRUE(outcome.kind != engine::Outcome::Kind::Rejected) << seen.diagnostics;
        if (outcome.kind == engine::Outcome::Kind::Finished) {
            EXPECT_EQ(session.release_and_count_leaks(), 0U) << "objects have leaked";
        }
        if (!first) first = seen;
        EXPECT_EQ(seen.output, first->output);
        EXPECT_EQ(seen.diagnostics, first->diagnostics);
        EXPECT_EQ(seen.status, first->status);
        if (failures_so_far() != earlier_failures) return std::nullopt;
    }
    ++(first->error.empty() ? finished : errors[first->error]);
    return first;
}

void Comparison::inspect(const ir::Module& module) {
    EXPECT_EQ(ir::verify(module), "");
    for (const ir::Function& function : module.functions)
        for (const ir::Block& block : function.blocks)
            for (const ir::Instruction& instruction : block.instructions) operations.insert(instruction.op);
}

std::string Comparison::summary() const {
    size_t failed = 0;
    std::string kinds;
    for (const auto& [name, count] : errors) {
        failed += count;
        kinds += "  " + std::to_string(count) + ' ' + name + '\n';
    }
    return std::to_string(finished) + " ran to their end, " + std::to_string(outgrown) +
           " outgrew their bounds, and " + std::to_string(failed) + " ended in an error:\n" + kinds;
}

Suspect::Suspect(uint64_t seed, const std::string& program)
    : description_("The program of seed " + std::to_string(seed) + ":\n" + program + '\n'),
      earlier_failures_(failures_so_far()) {
    last_words = description_;
    struct sigaction action {};
    action.sa_handler = say_last_words;
    for (const int signal : crash_signals) sigaction(signal, &action, &earlier_actions[signal]);
}

Suspect::~Suspect() {
    for (const int signal : crash_signals) sigaction(signal, &earlier_actions[signal], nullptr);
    if (failures_so_far() != earlier_failures_) std::fputs(description_.c_str(), stdout);
}

}  // namespace rk::test
