#include <atomic>
#include <map>
#include <sstream>
#include <thread>

#include "base/diagnostic.h"
#include "reckon/reckon.h"
#include "support/files.h"
#include "support/text.h"

namespace reckon {
namespace {

using Kind = Error::Kind;

template <typename Work>
Error failure_of(Work work) {
    try {
        work();
    } catch (const Error& error) {
        return error;
    }
    throw std::logic_error("nothing was thrown");
}

#define FAILURE_OF(statement) failure_of([&] { statement; })

Money euros(std::string_view amount) {
    return {Decimal(amount), "EUR"};
}

class Api : public testing::TestWithParam<Backend> {
protected:
    Engine make(Options options = {}) {
        options.backend = GetParam();
        options.output = &output;
        return Engine(std::move(options));
    }

    std::ostringstream output;
};
INSTANTIATE_TEST_SUITE_P(BothBackends, Api, testing::Values(Backend::Fastest, Backend::Vm));

TEST_P(Api, RunsTextAndFilesOnTheHostsStreams) {
    const rk::test::Scratch scratch;
    rk::test::write_file("a.cmm", "int main() { print(7); return 3; }");
    std::istringstream input("typed\n");
    Engine engine = make({.arguments = {"word"}, .input = &input});
    EXPECT_EQ(engine.run("print(input(), args())"), 0);
    EXPECT_EQ(engine.run_file("a.cmm"), 3);
    EXPECT_EQ(engine.run("exit(9)"), 9);
    EXPECT_EQ(output.str(), "typed [\"word\"]\n7");
    EXPECT_EQ(FAILURE_OF(engine.run_file("missing.rk")).kind(), Kind::Unreadable);
    EXPECT_EQ(Engine().run("print(\"dropped\")"), 0);
}

TEST_P(Api, FailuresCarryTheirDiagnosticsAndLeaveTheEngineUsable) {
    Engine engine = make();
    const Error rejected = FAILURE_OF(engine.run("print(1)\nprint(missing)", "a.rk"));
    EXPECT_EQ(rejected.kind(), Kind::Rejected);
    const Diagnostic& first = rejected.diagnostics().at(0);
    EXPECT_EQ(std::tie(first.file, first.line, first.column), std::tuple("a.rk", 2U, 7U));
    EXPECT_CONTAINS(rejected.what(), "a.rk:2:7: error: " + first.message);

    EXPECT_THROW(engine.run("print(2)\nfail(\"no\")"), std::runtime_error);
    EXPECT_EQ(FAILURE_OF(engine.run("fn f(n: int) -> int { return f(n + 1) + 1 }\nprint(f(0))")).kind(),
              Kind::Failed);
    engine.run("print(3)");
    EXPECT_EQ(output.str(), "2\n3\n");
}

TEST_P(Api, ChecksWithoutRunningAndPassesOnWarnings) {
    constexpr std::string_view doubtful = "int main() { print(1 < 2 && 3); }";
    std::vector<Diagnostic> warnings;
    Engine engine = make({.on_warning = [&](const Diagnostic& warning) { warnings.push_back(warning); }});
    EXPECT_TRUE(engine.check("print(1)").empty());
    EXPECT_EQ(engine.check("print(a)\nprint(b)").size(), 2U);
    EXPECT_EQ(engine.check(doubtful).at(0).severity, Diagnostic::Severity::Warning);
    EXPECT_EQ(output.str(), "");
    engine.run(doubtful);
    EXPECT_EQ(warnings.size(), 1U);
}

TEST_P(Api, RefusesWrongOptions) {
    for (const Options& options :
         {Options{.dialect = "cobol"}, Options{.precision = 19}, Options{.timeout_seconds = -1}})
        EXPECT_EQ(FAILURE_OF(make(options)).kind(), Kind::Usage);
}

TEST_P(Api, ValuesCrossUnchanged) {
    Script script = make().load("fn same(x) = x");
    const List values = {true,
                         -5,
                         2.5,
                         Decimal("-0.000000000000000001"),
                         euros("19.99"),
                         Date{2024, 2, 29},
                         Period{14, -3},
                         "żółć",
                         List{1, 2},
                         List{euros("1"), Money{Decimal("2"), "JPY"}},
                         List{List{}, List{"a"}}};
    for (const Value& value : values)
        EXPECT_TRUE(script.call("same", {value}) == value) << &value - values.data();
}

TEST_P(Api, ArgumentsFitDeclaredParameters) {
    Script script = make().load(R"(
fn gross(net: EUR, vat: decimal = 20%) -> EUR { return net * (1 + vat) }
fn total(amounts: [money]) -> money { return sum(amounts) }
fn count(names: [string]) -> int { var more = names; more.push("x"); return len(more) }
fn or_zero(n: int?) = n ?? 0
)");
    EXPECT_EQ(script.call("gross", {euros("10")}).as<Money>(), euros("12"));
    EXPECT_EQ(script.call("gross", {euros("10"), 1}).as<Money>(), euros("20"));
    EXPECT_EQ(script.call("total", {List{euros("1"), euros("2.5")}}).as<Money>(), euros("3.5"));
    EXPECT_EQ(script.call("count", {List{}}).as<int64_t>(), 1);
    EXPECT_EQ(script.call("or_zero", {Value()}).as<int64_t>(), 0);
    EXPECT_EQ(script.call("or_zero", {4}).as<int64_t>(), 4);
    EXPECT_EQ(FAILURE_OF(script.call("gross", {Money{Decimal("1"), "USD"}})).kind(), Kind::Rejected);
    EXPECT_EQ(FAILURE_OF(script.call("absent")).kind(), Kind::Rejected);
}

TEST_P(Api, ResultsOfOtherTypesBecomeListsAndRecords) {
    Script script = make().load(R"(
struct Row { due: date, note: string? }
fn rows() = [Row(2026-01-31 + 1 month, none)]
fn grid() = [1, 2; 3, 4]
fn arrow() = vec2(1, 2)
fn lookup() = {"a": 1}
fn leave() { exit(4) }
)");
    const Record row = script.call("rows").as<List>().at(0).as<Record>();
    EXPECT_EQ(row["due"].as<Date>(), (Date{2026, 2, 28}));
    EXPECT_TRUE(row["note"].is_nothing());
    EXPECT_THROW(row["other"], std::out_of_range);
    EXPECT_TRUE(script.call("grid") == Value(List{List{1.0, 2.0}, List{3.0, 4.0}}));
    EXPECT_TRUE(script.call("arrow") == Value(List{1.0, 2.0}));
    EXPECT_CONTAINS(FAILURE_OF(script.call("lookup")).what(),
                    rk::describe(rk::Code::unsupported_result, "{string: int}").message);
    EXPECT_CONTAINS(FAILURE_OF(script.call("leave")).what(),
                    rk::describe(rk::Code::exit_in_call, "leave", 4).message);
}

TEST_P(Api, RefusesValuesThatAScriptCannotHold) {
    Script script = make().load("fn same(x) = x");
    for (const Value& value :
         List{Date{2026, 2, 30}, Money{{}, "???"}, "\xff", List{1, "a"}, List{Value(), 1}, Record{}})
        EXPECT_EQ(FAILURE_OF(script.call("same", {value})).kind(), Kind::Usage);
    EXPECT_CONTAINS(FAILURE_OF(script.call("same", {Record{}})).what(),
                    rk::describe(rk::Code::invalid_host_value, "a record").message);
}

TEST_P(Api, CallsKeepStateAndAFailedOneIsUndone) {
    Script script = make({.max_memory = 4 << 20}).load(R"(
var log: [string] = []
fn note(text: string, room: int) -> int {
    log.push(text)
    let waste = fill(room, text)
    assert(text != "bad", "refused")
    return len(log) + len(waste) - room
}
)");
    for (int round = 1; round <= 20; ++round) {
        EXPECT_EQ(script.call("note", {"good", 100'000}).as<int64_t>(), round);
        EXPECT_EQ(FAILURE_OF(script.call("note", {"bad", 100'000})).kind(), Kind::Failed);
        EXPECT_EQ(FAILURE_OF(script.call("note", {"large", 10'000'000})).kind(), Kind::OutOfMemory);
    }
    script.extend("fn note(text: string, room: int) = -len(log)");
    EXPECT_EQ(script.call("note", {"good", 1}).as<int64_t>(), -20);
}

TEST_P(Api, CallsFunctionsOfOtherDialects) {
    Script script = make().load("int twice(int n) { return 2 * n; } int main() {}");
    EXPECT_EQ(script.call("twice", {21}).as<int64_t>(), 42);
}

TEST_P(Api, EachRunHasItsOwnTimeout) {
    Engine engine = make({.timeout_seconds = 0.02});
    for (int i = 0; i < 2; ++i) EXPECT_EQ(FAILURE_OF(engine.run("while true { }")).kind(), Kind::TimedOut);
}

TEST_P(Api, AnotherThreadCanCancel) {
    Engine engine = make();
    std::atomic<bool> is_over = false;
    std::thread canceller([&] {
        for (; !is_over; std::this_thread::sleep_for(std::chrono::milliseconds(10))) engine.cancel();
    });
    EXPECT_EQ(FAILURE_OF(engine.run("while true { }")).kind(), Kind::Cancelled);
    is_over = true;
    canceller.join();
    EXPECT_EQ(engine.run("exit(5)"), 5);
}

TEST_P(Api, TwoEnginesRunInTwoThreads) {
    const auto work = [](const std::string& code, Backend backend) {
        for (int round = 0; round < 10; ++round) {
            Script script =
                Engine({.backend = backend}).load("currency " + code + "(1)\nfn half(m) = \"{m / 2}\"");
            for (int i = 0; i < 100; ++i)
                EXPECT_EQ(script.call("half", {Money{Decimal::scaled(i * 2), code}}).as<std::string>(),
                          std::to_string(i) + ".0 " + code);
        }
    };
    std::thread other(work, "AAA", GetParam());
    work("BBB", GetParam());
    other.join();
}

TEST_P(Api, FilesAndTheClockMayBeTheHosts) {
    struct Memory final : Files {
        std::optional<std::string> read(const std::string& path) override {
            return files.contains(path) ? std::optional(files[path]) : std::nullopt;
        }
        void write(const std::string& path, std::string_view bytes) override {
            if (path == "locked.csv") throw std::runtime_error("it is locked");
            files[path] = bytes;
        }
        std::map<std::string, std::string> files;
    } memory;
    memory.files["app/main.rk"] = "import \"../lib.rk\"\nwrite_csv(\"out.csv\", [Row(today())])";
    memory.files["lib.rk"] = "struct Row { day: date }";
    Engine engine = make({.files = &memory, .today = [] { return Date{2031, 5, 6}; }});
    engine.run_file("app/main.rk");
    EXPECT_CONTAINS(memory.files["out.csv"], "2031-05-06");
    EXPECT_CONTAINS(
        FAILURE_OF(engine.run("import \"lib.rk\"\nwrite_csv(\"locked.csv\", [Row(today())])")).what(),
        "it is locked");
    EXPECT_EQ(FAILURE_OF(engine.run_file(RECKON_ROOT "/LICENSE")).kind(), Kind::Unreadable);
}

TEST(ApiValues, DecimalsAreExactAndOrdered) {
    EXPECT_EQ(Decimal::scaled(-1999, 2), Decimal("-19.99"));
    EXPECT_LT(Decimal("-0.1"), Decimal("0.1"));
    EXPECT_LT(Decimal("9"), Decimal("19"));
    EXPECT_EQ(Decimal("0.25").to_double(), 0.25);
    EXPECT_THROW(Decimal("1,5"), std::invalid_argument);
    EXPECT_THROW(Decimal::scaled(1, 19), std::invalid_argument);

    std::ostringstream text;
    text << euros("5") << ", " << Decimal("1.50") << ", " << Date{987, 6, 5} << ", " << Period{13, 2};
    EXPECT_EQ(text.str(), "5.00 EUR, 1.5, 0987-06-05, 1 year 1 month 2 days");
}

}  // namespace
}  // namespace reckon
