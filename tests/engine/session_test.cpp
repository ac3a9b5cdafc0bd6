#include "dialects/dialect.h"
#include "support/files.h"
#include "support/harness.h"
#include "support/text.h"

#include <unistd.h>
#include <algorithm>

namespace rk::engine {
namespace {

using test::Harness;
using test::write_file;
using Ending = Outcome::Kind;

class Sessions : public testing::TestWithParam<test::Way> {
protected:
    static Settings settings(Settings given = {}) { return GetParam().applied_to(std::move(given)); }
    static Ending enter(Harness& harness, const std::string& entry) {
        return harness.session.evaluate(Source::text("entry.rk", entry), Session::Echo::Value).kind;
    }
    static std::vector<Code> codes(const Harness& harness) {
        std::vector<Code> found;
        for (const test::Reported& one : harness.reported) found.push_back(one.code);
        return found;
    }

    const test::Scratch scratch;
};
INSTANTIATE_TEST_SUITE_P(EveryWay, Sessions, testing::ValuesIn(test::every_way));

TEST_P(Sessions, ImportsAreRelativeToTheImporterAndReadOnce) {
    write_file("app/main.rk", "import \"lib/a.rk\"\nimport \"lib/../lib/b.rk\"\nprint(a() + b())\n");
    write_file("app/lib/a.rk", "import \"b.rk\"\nfn a() = b() * 10\n");
    write_file("app/lib/b.rk", "fn b() = 4\n");
    ASSERT_EQ(symlink("app/main.rk", "link.rk"), 0);
    for (const char* path : {"app/main.rk", "link.rk"}) {
        Harness harness(settings());
        EXPECT_TRUE(harness.session.run(Source::file(path)).ok()) << harness.errors();
        EXPECT_EQ(harness.output.str(), "44\n");
    }
}

TEST_P(Sessions, SyntaxAndTypeErrorsComeInTheOrderOfTheText) {
    const Source source = Source::text("a.rk", "print(missing)\nlet x = 1 +* 2\nprint(absent)\n");
    Harness all(settings());
    EXPECT_EQ(all.session.run(source).exit_status(), 65);
    ASSERT_EQ(all.reported.size(), 3U) << all.errors();
    for (size_t i = 0; i < 3; ++i) EXPECT_EQ(all.reported[i].place.line, i + 1);

    Harness first(settings({.first_error_only = true}));
    first.session.run(source);
    EXPECT_EQ(first.errors(), all.reported[0].text);
}

TEST_P(Sessions, SaysHowManyDiagnosticsAreLeftOut) {
    std::string source;
    for (int i = 0; i < 130; ++i) source += fmt::format("print(missing{})\n", i);
    Harness harness(settings());
    harness.session.check(Source::text("a.rk", source));
    ASSERT_EQ(harness.reported.size(), 101U);
    EXPECT_EQ(harness.reported.back().code, Code::diagnostics_left_out);
    EXPECT_CONTAINS(harness.reported.back().text, "30 more");
}

TEST_P(Sessions, TheTextChoosesTheDialectWhenTheNameDoesNot) {
    const std::pair<const char*, const char*> programs[] = {
        {"reckon", "let x = 2\nprint(x)\n"},
        {"cmm", "int main() { print(2); }\n"},
        {"currency", "void main() { num n = 2; print(n); }\n"},
        {"simpl", "func main() { x := 2; }\n"},
        {"cmm", "int main() { int a = 1; int b = ; }\n"},
    };
    for (const auto& [dialect, text] : programs) {
        Harness harness(settings());
        harness.session.check(Source::text("program", text));
        EXPECT_EQ(harness.session.dialect()->name, dialect) << text;
    }
}

TEST_P(Sessions, TheSandboxDeniesEveryFileButTheHostsOwn) {
    write_file("lib.rk", "fn f() = 1\n");
    write_file("rates.csv", "date,from,to,rate\n2026-01-05,EUR,USD,2\n");
    for (const char* text :
         {"import \"lib.rk\"", "load_rates(\"rates.csv\")", "plot([1, 2], [3, 4], file: \"out.svg\")",
          "struct R { rate: int }\nlet rows: [R] = read_csv(\"rates.csv\")",
          "struct R { rate: int }\nwrite_csv(\"out\", [R(1)])"}) {
        Harness harness(settings({.sandbox = true}));
        harness.session.run(Source::text("a.rk", text));
        EXPECT_EQ(codes(harness), std::vector{Code::sandboxed}) << harness.errors();
    }
    EXPECT_EQ(test::files_below(".").size(), 2U);

    write_file("main.rk", "print(3 EUR to USD)\n");
    Harness harness(settings({.sandbox = true, .rate_files = {"rates.csv"}}));
    harness.session.run(Source::file("main.rk"));
    EXPECT_EQ(harness.output.str(), "6.00 USD\n") << harness.errors();
}

TEST_P(Sessions, AnEntryFunctionIsOneArgument) {
    Harness harness(settings({.arguments = {"main", "more"}}));
    EXPECT_EQ(harness.session.run(Source::text("a.cur", "void main() {}")).exit_status(), 64);
    EXPECT_EQ(codes(harness), std::vector{Code::surplus_argument});
}

TEST_P(Sessions, AFailedEntryChangesNothing) {
    write_file("rates.csv", "date,from,to,rate\n2026-01-05,EUR,USD,2\n");
    Harness harness(settings());
    ASSERT_EQ(enter(harness, "var xs = [\"a\"]\nvar n = 1\nfn f() = 1"), Ending::Finished)
        << harness.errors();
    EXPECT_EQ(enter(harness,
                    "currency AAA(1)\nload_rates(\"rates.csv\")\nlet made = [1 AAA]\nfn f() = 2\n"
                    "xs.push(\"b{n}\")\nn = 5\nfail(\"stop\")"),
              Ending::Failed);
    EXPECT_EQ(enter(harness, "made"), Ending::Rejected);
    EXPECT_EQ(enter(harness, "1 AAA"), Ending::Rejected);
    EXPECT_EQ(enter(harness, "1 EUR to USD"), Ending::Failed);
    EXPECT_EQ(enter(harness, "let k = 7\ncurrency BBB(3)\nprint(xs, n, f(), k, 1 BBB)"), Ending::Finished)
        << harness.errors();
    EXPECT_EQ(harness.output.str(), "[\"a\"] 1 1 7 1.000 BBB\n");
    EXPECT_EQ(enter(harness, "1 BBB + 1 EUR"), Ending::Rejected);
    EXPECT_LACKS(harness.reported.back().text, "AAA");
    EXPECT_EQ(harness.session.release_and_count_leaks(), 0U);
}

TEST_P(Sessions, AFileThatFailedToImportIsReadAgain) {
    Harness harness(settings());
    write_file("lib.rk", "fn f( = 1\n");
    EXPECT_EQ(enter(harness, "import \"lib.rk\""), Ending::Rejected);
    EXPECT_EQ(enter(harness, "import \"lib.rk\""), Ending::Rejected);
    write_file("lib.rk", "fn f() = 8\n");
    EXPECT_EQ(enter(harness, "import \"lib.rk\"\nf()"), Ending::Finished);
    EXPECT_EQ(harness.output.str(), "8\n");
}

TEST_P(Sessions, ClosuresOutliveTheirEntry) {
    Harness harness(settings());
    enter(harness, "let tag = \"n{1}\"\nlet steps = [|x: int| \"{tag}{x}\"]");
    enter(harness, "fail(\"in between\")");
    enter(harness, "steps[0](2)");
    EXPECT_CONTAINS(harness.output.str(), "n12") << harness.errors();
}

TEST_P(Sessions, ACheckGivesTheNamesOfABrokenBuffer) {
    Harness harness(settings());
    std::vector<check::Mention> mentions;
    EXPECT_FALSE(
        harness.session.check(Source::buffer("unsaved.rk", "let price = 2 EUR\nprint(price, \n"), &mentions)
            .ok());
    const auto variable = std::ranges::find(mentions, check::Mention::Role::Variable, &check::Mention::role);
    ASSERT_NE(variable, mentions.end());
    EXPECT_EQ(harness.session.sources().text(variable->span), "price");
}

TEST_P(Sessions, AllMemoryIsGivenBackAfterAFailure) {
    Harness harness(settings(), "", {.max_memory = 4 << 20});
    Session(settings(), harness.environment())
        .run(Source::text("a.rk", "var xs = [\"\"]\nwhile true { xs.push(\"{len(xs)}\") }"));
    EXPECT_EQ(codes(harness), std::vector{Code::out_of_memory});
    EXPECT_EQ(harness.supervisor.guard().memory_used(), 0U);
}

}  // namespace
}  // namespace rk::engine
