#include "programs/runner.h"

#include <gtest/gtest.h>

#include "cli/options.h"
#include "support/files.h"

namespace rk::test {
namespace {

/// A program that hangs fails its own test, and the suite goes on.
constexpr double seconds_before_giving_up = 60;

cli::Options options_from(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "args:");
    std::vector<char*> words;
    words.reserve(arguments.size());
    for (std::string& argument : arguments) words.push_back(argument.data());
    cli::Options options{.bounds = {.timeout_seconds = seconds_before_giving_up}};
    const cli::Words operands = cli::read_all_options(cli::Words(words).subspan(1), options);
    options.settings.arguments.assign(operands.begin(), operands.end());
    return options;
}

/// Where and when that happens depends on the code that runs.
bool has_reached_bound(const Observed& seen) {
    if (seen.reported.empty()) return false;
    const Code last = seen.reported.back().code;
    return last == Code::stack_overflow || last == Code::out_of_memory || last == Code::timed_out;
}

class AddedTest final : public testing::Test {
public:
    explicit AddedTest(std::function<void()> body) : body_(std::move(body)) {}
    void TestBody() override { body_(); }

private:
    std::function<void()> body_;
};

}  // namespace

void run_every_way(const engine::Source& source, const Directives& directives, const std::string& folder,
                   const std::function<void(const Observed&)>& judge) {
    using Echo = engine::Session::Echo;
    const cli::Options options = options_from(directives.arguments);
    std::optional<Observed> first;
    for (const Way& way : every_way) {
        SCOPED_TRACE(way.name);
        const Scratch scratch(folder);
        Harness harness(way.applied_to(options.settings), directives.input, options.bounds);
        const engine::Outcome outcome =
            harness.session.run(source, options.result ? Echo::Value : Echo::Nothing);
        const Observed seen{outcome, harness.output.str(), harness.reported, harness.errors()};
        judge(seen);
        if (outcome.kind == engine::Outcome::Kind::Finished) {
            EXPECT_EQ(harness.session.release_and_count_leaks(), 0U) << "objects have leaked";
        }
        if (testing::Test::HasFailure()) return;

        if (!first) first = seen;
        EXPECT_EQ(seen.outcome.exit_status(), first->outcome.exit_status());
        if (has_reached_bound(seen)) continue;
        EXPECT_EQ(seen.output, first->output);
        EXPECT_EQ(seen.errors, first->errors);
    }
}

void expect_output(std::string found, std::string expected) {
    for (std::string* text : {&found, &expected})
        if (text->ends_with('\n')) text->pop_back();
    EXPECT_EQ(found, expected);
}

void add_test(const std::string& suite, const std::string& name, const std::string& file, size_t line,
              std::function<void()> body) {
    testing::RegisterTest(suite.c_str(), name.c_str(), nullptr, nullptr, file.c_str(), static_cast<int>(line),
                          [body = std::move(body)]() -> testing::Test* { return new AddedTest(body); });
}

}  // namespace rk::test
