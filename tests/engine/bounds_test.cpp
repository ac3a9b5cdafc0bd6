// The bounds on a run reach into the built-ins, and leave the engine usable.

#include "reckon/reckon.h"
#include "support/files.h"
#include "support/text.h"

namespace reckon {
namespace {

class BoundedEngine : public testing::TestWithParam<Backend> {
protected:
    /// Expects the source's last line to fail in this way.
    static void expect_stop(Engine& engine, const std::string& source, Error::Kind kind) {
        SCOPED_TRACE(source);
        try {
            engine.run(source, "a.rk");
            ADD_FAILURE() << "it ran to its end";
        } catch (const Error& error) {
            EXPECT_EQ(error.kind(), kind) << error.what();
            EXPECT_CONTAINS(error.what(), "a.rk:" + std::to_string(rk::test::lines_of(source).size()) + ":");
        }
    }

    const rk::test::Scratch scratch;
};
INSTANTIATE_TEST_SUITE_P(BothBackends, BoundedEngine, testing::Values(Backend::Fastest, Backend::Vm));

TEST_P(BoundedEngine, ATimeoutEndsWorkOnAHugeSharedValue) {
    // 32 KB that stand for 10^12 numbers. Nothing that walks them all can finish.
    const std::string huge = "fill(1000, fill(1000, fill(1000, fill(1000, 1))))";
    Engine engine({.backend = GetParam(), .timeout_seconds = 0.03});
    for (const char* work : {"print(a)", "print(len(string(a)))", "print(a == b)", "print(a in [b])",
                             "print(len({a: 1}))", "print(len(sorted([a, b])))"}) {
        try {
            engine.run("let a = " + huge + "\nlet b = " + huge + "\n" + work);
            ADD_FAILURE() << work;
        } catch (const Error& error) {
            EXPECT_EQ(error.kind(), Error::Kind::TimedOut) << work;
        }
    }
}

TEST_P(BoundedEngine, CancellingReachesIntoBuiltIns) {
    std::string rates = "date,from,to,rate\n";
    for (int year = 1000; year < 6000; ++year) rates += std::to_string(year) + "-01-05,EUR,USD,2\n";
    rk::test::write_file("rates.csv", rates);

    // Asking for the date cancels the run, just before the last line.
    Engine engine({.backend = GetParam(), .today = [&] {
                       engine.cancel();
                       return Date{};
                   }});
    const std::string values = R"(struct Row { rate: int }
let numbers = (0..5000).map(|i| i * 7919 % 5003 + 1)
let flows = numbers.map(|n| float(n - 2500))
let dates = numbers.map(|n| 2000-01-01 + n days)
let rows = numbers.map(|n| Row(n))
let text = repeat("ab,", 100_000)
let words = split(text, ",")
let m = identity(40)
let day = today()
)";
    for (const char* work :
         {"sorted(numbers)", "sorted(words)", "max(words)", "\"c\" in words", "join(words)",
          "split(text, \",\")", "replace(text, \"a\", \"c\")", "chars(text)", "m * m", "m ^ 9", "inv(m)",
          "det(m)", "solve(m, m)", "transpose(m)", "npv(1e-2, flows)", "irr(flows)", "xirr(flows, dates)",
          "allocate(100 EUR, numbers)", "split(100 EUR, 5000)"})
        expect_stop(engine, values + "let result = " + work, Error::Kind::Cancelled);
    for (const char* work : {"table(rows)", "write_csv(\"out.csv\", rows)", "plot(numbers, flows)",
                             "let read: [Row] = read_csv(\"rates.csv\")", "load_rates(\"rates.csv\")"})
        expect_stop(engine, values + work, Error::Kind::Cancelled);
    EXPECT_EQ(rk::test::files_below(".").size(), 1U);
    EXPECT_EQ(engine.run("exit(3)"), 3);
}

TEST_P(BoundedEngine, WhateverGrowsRunsOutOfMemoryAndGivesItBack) {
    std::string rows = "n\n";
    for (int i = 0; i < 300'000; ++i) rows += "1\n";
    rk::test::write_file("rows.csv", rows);
    Engine engine({.backend = GetParam(), .max_memory = 2 << 20});
    for (const char* work : {
             "var s = \"x\"; while true { s += s }",
             "var all = [0]; while true { push(all, 1) }",
             "var all = [[0]]; while true { push(all, [len(all)]) }",
             "var m = {0: 0}; while true { m[len(m)] = 1 }",
             "var f: fn() -> int = || 0; while true { let g = f; f = || g() }",
             "print(sum(0..1_000_000_000))",
             "print(len(string(fill(1000, fill(1000, fill(1000, 1))))))",
             "print(len(join(fill(10_000, repeat(\"x\", 10_000)))))",
             "print(len(chars(repeat(\"é\", 400_000))))",
             "print(len(allocate(1 EUR, fill(100_000, 1))))",
             "print(inv(identity(400)).rows)",
             "struct Row { n: int }; let rows: [Row] = read_csv(\"rows.csv\")",
         }) {
        expect_stop(engine, work, Error::Kind::OutOfMemory);
        EXPECT_EQ(engine.run("exit(len(fill(200_000, 1)) // 100_000)"), 2) << work;
    }
}

}  // namespace
}  // namespace reckon
