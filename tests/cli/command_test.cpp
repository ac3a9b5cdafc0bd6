#include "cli/options.h"
#include "support/backends.h"
#include "support/files.h"
#include "support/process.h"
#include "support/text.h"

namespace rk::test {
namespace {

class Command : public testing::TestWithParam<const char*> {
protected:
    /// `%` in the command line stands for `reckon` with this back end.
    static std::string expand(std::string line) {
        for (size_t at = 0; (at = line.find('%', at)) != std::string::npos;)
            line.replace(at, 1, std::string("reckon --engine ") + GetParam());
        return line;
    }
    static Finished run(const std::string& line, std::string_view input = "") {
        return shell(expand(line), input);
    }
    /// The output of a command that must end well and in silence.
    static std::string output_of(const std::string& line, std::string_view input = "") {
        const Finished done = run(line, input);
        EXPECT_EQ(done.status, 0) << line;
        EXPECT_EQ(done.errors, "") << line;
        return done.output;
    }
    static void expect_failure(const std::string& line, int status, std::string_view message) {
        const Finished done = run(line);
        EXPECT_EQ(done.status, status) << line;
        EXPECT_CONTAINS(done.errors, message) << line;
        EXPECT_EQ(done.output, "") << line;
    }

    const Scratch scratch;
};
INSTANTIATE_TEST_SUITE_P(BothBackends, Command, testing::ValuesIn(backend_names));

TEST_P(Command, RunsAFileStandardInputOrCode) {
    write_file("a.rk", "print(args())\n");
    EXPECT_EQ(output_of("% a.rk one --help"), "[\"one\", \"--help\"]\n");
    EXPECT_EQ(output_of("%", "print(1)"), "1\n");
    EXPECT_EQ(output_of("% - x", "print(args())"), "[\"x\"]\n");
    EXPECT_EQ(output_of("% -e 'let x = 2' -e '-x * 1.25 EUR'"), "-2.50 EUR\n");
    EXPECT_EQ(output_of("% -e 'args()' check"), "[\"check\"]\n");
    EXPECT_EQ(output_of("% <(echo 'print(3)')"), "3\n");
    write_file("check", "print(4)");
    EXPECT_EQ(output_of("% -- check"), "4\n");
}

TEST_P(Command, RunsScriptsOfAnyDialectThatNameIt) {
    write_file("first", "#!/usr/bin/env reckon\nprint(args())\n");
    write_file("second", "#!/usr/bin/env reckon\nint main() { print(2); }\n");
    EXPECT_EQ(output_of("chmod +x first second && ./first -i && ./second"), "[\"-i\"]\n2");
}

TEST_P(Command, EachFailureHasItsStatus) {
    write_file("bad.csv", "date,from,to,rate\n2026-01-05,EUR,USD,zero\n");
    write_file("latin.rk", "print(\"\xe9\")");
    expect_failure("% -e 'print(missing)'", 65, "<code>:1:7: error:");
    expect_failure("% latin.rk", 65, "latin.rk:1");
    expect_failure("% --rates bad.csv -e 1", 65, "bad.csv:2");
    expect_failure("% missing.rk", 66, "cannot read `missing.rk`: no such file");
    expect_failure("% .", 66, "is a directory");
    expect_failure("% --rates missing.csv -e 1", 66, "missing.csv");
    expect_failure("% -e 'import \"missing.rk\"'", 65, "missing.rk");
    expect_failure("% -e 'load_rates(\"missing.csv\")'", 70, "missing.csv");
    expect_failure("% -e 'exit(3)'", 3, "");
}

TEST_P(Command, WrongUsageNamesTheOption) {
    const std::pair<const char*, const char*> cases[] = {
        {"--bogus", "unknown option `--bogus`"},
        {"-iz", "unknown option `-z`"},
        {"--rates", "`--rates` needs FILE"},
        {"--sandbox=1", "takes no value"},
        {"--dialect c", "reckon, cmm"},
        {"--engine jit", "`jit`"},
        {"--dump all", "`tokens`"},
        {"-s 0", "from 1"},
        {"-s 5x", "`5x`"},
        {"--precision 19", "0 to 18"},
        {"--timeout 0", "above 0"},
        {"--timeout nan", "`nan`"},
        {"--max-memory 5X", "`5X`"},
        {"--max-memory M", "64M"},
        {"--max-memory 99999999999T", "64M"},
        {"--check a.rk", "`fmt`"},
        {"repl a.rk", "no program"},
        {"repl --dialect cmm", "only for"},
    };
    for (const auto& [words, message] : cases) expect_failure(std::string("% ") + words, 64, message);
}

TEST_P(Command, OptionsReachTheCompiler) {
    write_file("a.txt", "void main() { print(2 / 3); } num other() { return 5; }");
    EXPECT_EQ(run("% --dialect currency --precision 2 a.txt").output, "0.67");
    EXPECT_EQ(run("% --result a.txt other").output, "5\n");
    for (const auto& [option, code] :
         {std::pair("-s", "let abcd = 1"), {"--max-string", "\"abcd\""}, {"--max-digits", "1234"}}) {
        EXPECT_EQ(run(fmt::format("% {} 4 -e '{}'", option, code)).status, 0) << option;
        EXPECT_EQ(run(fmt::format("% {} 3 -e '{}'", option, code)).status, 65) << option;
    }
}

TEST_P(Command, DumpsEachStageAndRunsNothing) {
    for (const char* stage : {"tokens", "tree", "ir", "asm"})
        EXPECT_CONTAINS(
            output_of(fmt::format(
                "% --dump {} -e 'fn down(n: int) -> int {{ return down(n) + 1 }}; exit(down(1))'", stage)),
            "down");
    EXPECT_EQ(run("% --dump tree -e 'let = 1'").status, 65);
}

TEST_P(Command, CheckReportsEveryFileAndRunsNone) {
    write_file("good.rk", "print(1)");
    write_file("bad.rk", "print(a)\nprint(b)");
    EXPECT_EQ(output_of("% check good.rk -", "print(2)"), "");
    expect_failure("% check bad.rk good.rk", 65, "bad.rk:2:7");
    expect_failure("% check missing.rk bad.rk", 66, "bad.rk:1:7");
    EXPECT_LACKS(run("% check bad.rk -i").errors, "bad.rk:2");
    EXPECT_LACKS(run("% -i check bad.rk").errors, "bad.rk:2");
}

TEST(FormatCommand, RewritesOnlyWhatIsWholeAndUntidy) {
    const Scratch scratch;
    write_file("untidy.rk", "let x=1\r\n");
    write_file("tidy.rk", "let x = 1\n");
    write_file("broken.rk", "let x=(1");
    const Finished listed = shell("reckon fmt --check untidy.rk tidy.rk");
    EXPECT_EQ(listed.status, 1);
    EXPECT_EQ(listed.output, "untidy.rk\n");
    EXPECT_EQ(shell("reckon fmt untidy.rk a.cmm").status, 64);
    EXPECT_EQ(read_file("untidy.rk"), "let x=1\r\n");

    const Finished done = shell("reckon fmt broken.rk untidy.rk");
    EXPECT_EQ(done.status, 65);
    EXPECT_CONTAINS(done.errors, "broken.rk:1:");
    EXPECT_EQ(read_file("broken.rk"), "let x=(1");
    EXPECT_EQ(read_file("untidy.rk"), "let x = 1\n");
    EXPECT_EQ(shell("reckon fmt missing.rk").status, 66);
    EXPECT_EQ(shell("reckon fmt", "print( 1 )").output, "print(1)\n");
}

TEST_P(Command, CompatibilityCommandsChooseTheirDialect) {
    const std::string engine = std::string(" --engine ") + GetParam();
    write_file("a.rk", "int main() { int long_name = 4; print(long_name); }");
    EXPECT_EQ(output_of("interpret" + engine + " < a.rk"), "4");
    expect_failure("interpret a.rk -s 5" + engine, 65, "a.rk:1:18");
    expect_failure("interpret a.rk b.rk", 64, "`b.rk`");
    expect_failure("interpreter", 64, "Usage: interpreter [OPTIONS] FILE [FUNCTION]");
    expect_failure("simpl_demo", 64, "Usage: simpl_demo");
}

TEST_P(Command, BoundsStopARun) {
    expect_failure("% --timeout 0.05 -e 'while true { }'", 70, "time limit");
    expect_failure("mkfifo pipe; % --timeout 0.05 -e 'input()' <> pipe", 70, "time limit");
    expect_failure("% --max-memory 1MiB -e 'len(fill(200_000, 0))'", 70, "out of memory");
    EXPECT_EQ(output_of("% --max-memory 2.5m -e 'len(fill(200_000, 0))'"), "200000\n");
    expect_failure("% --sandbox -e 'load_rates(\"pipe\")'", 70, "sandbox");
}

#ifndef __SANITIZE_ADDRESS__  // it needs terabytes of address space
TEST_P(Command, WorksInLittleAddressSpace) {
    EXPECT_EQ(output_of("ulimit -v 100000; % -e '6 * 7'"), "42\n");
    expect_failure("ulimit -v 100000; % -e 'fn f(n: int) -> int { return f(n) + 1 }; f(0)'", 70,
                   "stack overflow");
    expect_failure("ulimit -v 100000; % -e 'var s = \"x\"; while true { s += s }'", 70, "out of memory");

    std::string signs, arrows;
    for (int i = 0; i < 19'900; ++i) {
        signs += "- ";
        arrows += "fn() -> ";
    }
    write_file("signs.rk", "let n = " + signs + "1\n");
    write_file("arrows.rk", "let f: " + arrows + "int = 1\n");
    expect_failure("ulimit -v 60000; % signs.rk", 65, "the compiler has run out of stack");
    expect_failure("ulimit -v 60000; reckon fmt signs.rk", 65, "stack overflow");
    expect_failure("ulimit -v 60000; % arrows.rk", 65, "error");
}

TEST(Executable, LoadsOnlyTheCLibrary) {
    EXPECT_EQ(
        shell("ldd \"$(command -v reckon)\" | grep -v -e vdso -e ld-linux -e libm.so | awk '{print $1}'")
            .output,
        "libc.so.6\n");
}
#endif

TEST_P(Command, OutputComesBeforeALaterDiagnostic) {
    EXPECT_TRUE(run("% -e 'print(1); fail(\"no\")' 2>&1").output.starts_with("1\n<code>:1:"));
}

TEST_P(Command, AClosedPipeIsQuietAndAFullDiskIsNot) {
    EXPECT_EQ(output_of("% -e 'while true { print(1) }' | head -1; echo ${PIPESTATUS[0]}"), "1\n141\n");
    expect_failure("% -e 'while true { print(1) }' > /dev/full", 70, "no space left");
    expect_failure("% -e 1 > /dev/full", 70, "no space left");
    expect_failure("% --help > /dev/full", 70, "no space left");
}

TEST_P(Command, WritingToStandardOutputAsAFileKeepsTheOrder) {
    output_of(
        "% -e 'struct R { n: int }; print(1); write_csv(\"/dev/stdout\", [R(2)]); print(3)' | tr -d '\\r' > "
        "out");
    EXPECT_EQ(read_file("out"), "1\nn\n2\n3\n");
}

TEST_P(Command, ATerminalGetsLinesAtOnceAndCtrlCSaysWhere) {
    Terminal terminal(expand("exec % -e 'print(6 * 7); while true { }'"));
    terminal.await("42");
    terminal.type("\x03");
    EXPECT_EQ(terminal.finish(), 130);
    EXPECT_CONTAINS(terminal.unread, "interrupted");
}

TEST_P(Command, OutputIsFlushedBeforeInputIsRead) {
    Terminal terminal(expand("% -e 'print(6 * 7); print(upper(input()))' | cat"));
    terminal.await("42");
    terminal.type("yes\n");
    terminal.await("YES");
}

TEST_P(Command, ColourIsOnlyForATerminalThatWantsIt) {
    for (const auto& [setting, has_colour] :
         {std::pair("", true), {"NO_COLOR=1 ", false}, {"TERM=dumb ", false}}) {
        Terminal terminal(setting + expand("% -e missing"));
        EXPECT_EQ(terminal.finish(), 65);
        EXPECT_EQ(contains(terminal.unread, "\x1b["), has_colour) << setting;
    }
    EXPECT_LACKS(run("% -e missing").errors, "\x1b");
}

TEST_P(Command, ALongReadShowsProgressOnATerminal) {
    write_file("sum.rk",
               "struct R { n: int }\nvar sum = 0\nfor r: R in read_csv(\"-\") { sum += r.n }\nprint(\"sum\", "
               "sum > 0)\n");
    Terminal terminal(expand("(echo n; until [ -e enough ]; do seq 50000; sleep 0.02; done) | % sum.rk"));
    terminal.await("MB from <stdin>");
    write_file("enough", "");
    terminal.await("\r\x1b[Ksum true");
    EXPECT_EQ(terminal.finish(), 0);
}

TEST(Manuals, NameEveryOption) {
    EXPECT_TRUE(shell("reckon --version").output.starts_with("reckon 0."));
    EXPECT_CONTAINS(shell("reckon check -h").output, cli::describe_options());
    for (const char* file : {"docs/command.md", "packaging/reckon.1", "packaging/reckon.bash",
                             "packaging/reckon.zsh", "packaging/reckon.fish"}) {
        std::string text = read_file(RECKON_ROOT "/" + std::string(file));
        std::erase(text, '\\');
        const bool is_fish = std::string_view(file).ends_with(".fish");
        for (const std::string& line : lines_of(cli::describe_options())) {
            const std::string option = line.substr(2, line.find_first_of(", ", 2) - 2);
            const std::string in_fish =
                option[1] == '-' ? "-l " + option.substr(2) : "-s " + option.substr(1);
            EXPECT_TRUE(contains(text, is_fish ? in_fish : option)) << file << " lacks " << option;
        }
    }
}

TEST(Manuals, BashCompletesOptionsValuesAndFiles) {
    const Scratch scratch;
    write_file("report one.rk", "");
    const auto complete = [](const std::string& words) {
        return shell("source '" RECKON_ROOT "/packaging/reckon.bash'; COMP_WORDS=(reckon " + words +
                     "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _reckon; printf '%s\\n' \"${COMPREPLY[@]}\" "
                     "| sort")
            .output;
    };
    EXPECT_EQ(complete("--max-m"), "--max-memory\n");
    EXPECT_EQ(complete("--dialect c"), "cmm\ncurrency\n");
    EXPECT_EQ(complete("rep"), "repl\nreport one.rk\n");
}

TEST(ExampleHost, Runs) {
    const std::vector<std::string> fees = lines_of(shell("'" RECKON_BUILD "/tests/late_fees'").output);
    ASSERT_EQ(fees.size(), 12U);
    EXPECT_EQ(fees[0], "2026-01-20  0.00 EUR");
    EXPECT_EQ(fees[2], "2026-03-20  1.63 EUR");
    EXPECT_EQ(shell("'" RECKON_BUILD "/tests/run_script' <(echo 'print(input())')", "line\n").output,
              "line\n");
}

}  // namespace
}  // namespace rk::test
