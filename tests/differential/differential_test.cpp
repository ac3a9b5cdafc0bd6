#include <gtest/gtest.h>

#include <cstdlib>

#include "differential/c_twin.h"
#include "differential/comparison.h"
#include "differential/generator.h"
#include "ir/op_info.h"

namespace rk::test {
namespace {

constexpr uint64_t usual_count = 300;
constexpr uint64_t programs_per_c_file = 100;
constexpr int most_failures = 20;

uint64_t from_environment(const char* name, uint64_t otherwise) {
    const char* text = std::getenv(name);
    return text == nullptr ? otherwise : std::stoull(text);
}

class Generated : public testing::Test {
protected:
    bool goes_on(uint64_t seed) const {
        return seed < first_seed + count && failures_so_far() < most_failures;
    }

    void compare_all(const std::string& forms, Comparison& comparison) const {
        Grammar grammar(forms);
        for (uint64_t seed = first_seed; goes_on(seed); ++seed) {
            const std::string program = generate(grammar, seed);
            const Suspect suspect(seed, program);
            if (const std::optional<Behaviour> seen = comparison.run(program)) {
                EXPECT_NE(seen->error, "assertion_failed") << seen->diagnostics;
            }
        }
    }

    /// Agreement shows little unless most programs get to their end, and the others fail in many ways.
    void expect_variety(const Comparison& comparison, std::initializer_list<const char*> errors) const {
        std::fputs(comparison.summary().c_str(), stdout);
        if (count < usual_count) return;
        EXPECT_GT(comparison.finished, count / 2);
        EXPECT_LT(comparison.outgrown, count / 50);
        for (const char* error : errors) EXPECT_TRUE(comparison.errors.contains(error)) << error;
    }

    const uint64_t first_seed = from_environment("RECKON_SEED", 1);
    const uint64_t count = from_environment("RECKON_PROGRAMS", usual_count);
};

TEST_F(Generated, ReckonRunsTheSameInEveryWay) {
    Comparison comparison("rk");
    compare_all("reckon", comparison);
    expect_variety(comparison, {"integer_overflow", "zero_divisor", "index_out_of_range", "cell_out_of_range",
                                "missing_key", "read_before_set"});
    if (count < usual_count) return;

    constexpr ir::Op every_op[] = {
#define OP(name, results, operands, immediate, effects) ir::Op::name,
#include "ir/ops.def"
    };
    for (const ir::Op op : every_op) EXPECT_TRUE(comparison.operations.contains(op)) << ir::info(op).name;
}

TEST_F(Generated, ReckonAimedAtThePassesRunsTheSameInEveryWay) {
    Comparison comparison("rk");
    compare_all("passes", comparison);
    expect_variety(comparison, {"integer_overflow", "index_out_of_range"});
}

TEST_F(Generated, SimplRunsTheSameInEveryWay) {
    Comparison comparison("simpl");
    compare_all("simpl", comparison);
    expect_variety(comparison, {"integer_overflow", "wrong_operand_types"});
}

TEST_F(Generated, CmmRunsAsItDoesWithGcc) {
    Grammar grammar("cmm");
    Comparison comparison("cmm");
    for (uint64_t seed = first_seed; goes_on(seed);) {
        std::vector<Twins> batch;
        for (; goes_on(seed) && batch.size() < programs_per_c_file; ++seed)
            batch.emplace_back(seed, generate(grammar, seed));
        const std::vector<std::string> expected = run_with_gcc(batch);
        ASSERT_EQ(expected.size(), batch.size());
        for (size_t i = 0; i < batch.size(); ++i) {
            const Suspect suspect(batch[i].seed, batch[i].cmm);
            if (const std::optional<Behaviour> seen = comparison.run(batch[i].cmm)) {
                const std::string end = seen->error.empty() ? std::to_string(seen->status) : seen->error;
                EXPECT_EQ(seen->output + '\n' + end, expected[i]) << "in C:\n" << batch[i].c;
            }
        }
    }
    expect_variety(comparison, {"integer_overflow", "zero_divisor"});
}

}  // namespace
}  // namespace rk::test
