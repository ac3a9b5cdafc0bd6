#include "support/backends.h"
#include "support/files.h"
#include "support/process.h"
#include "support/text.h"

namespace rk::test {
namespace {

class Repl : public testing::TestWithParam<const char*> {
protected:
    static Finished piped(std::string_view lines, const std::string& options = "") {
        return shell(std::string("reckon repl --engine ") + GetParam() + " " + options, lines);
    }
    std::string command() const {
        return "HOME='" + scratch.path() + "' XDG_STATE_HOME= NO_COLOR=1 exec reckon --engine " + GetParam();
    }
    /// Types at the next prompt, and waits for the answer.
    static std::string converse(Terminal& terminal, std::string_view keys, std::string_view answer) {
        terminal.await(">>> ");
        terminal.type(keys);
        return terminal.await(answer);
    }

    const Scratch scratch;
};
INSTANTIATE_TEST_SUITE_P(BothBackends, Repl, testing::ValuesIn(backend_names));

TEST_P(Repl, PipedLinesShowValuesWithTheirTypes) {
    const Finished done =
        piped("let price = 2.50 EUR\n\nprice * 2\r\n# remark\nlet price = [1]\nprice\nprint(\"text\")");
    EXPECT_EQ(done.output, "5.00 EUR : EUR\n[1] : [int]\ntext\n");
    EXPECT_EQ(done.errors, "");
    EXPECT_EQ(done.status, 0);
}

TEST_P(Repl, AnEntryGoesOnUntilItIsWhole) {
    const Finished done = piped("fn f(n: int) -> int {\n\n    return n +\n  1\n}\nprint(f(\n2))\nprint(1,\n");
    EXPECT_EQ(done.output, "3\n");
    EXPECT_CONTAINS(done.errors, "<entry 3>:1:");
}

TEST_P(Repl, CarriesOnAfterAFailure) {
    const Finished done = piped("var n = 1\nn = 2; fail(\"no\")\nn = \"two\"\n\"\xff\"\nprint(n)\n");
    EXPECT_EQ(done.output, "1\n");
    for (const char* entry : {"<entry 2>", "<entry 3>", "<entry 4>"}) EXPECT_CONTAINS(done.errors, entry);
}

TEST_P(Repl, EndsAtExitOrQuit) {
    EXPECT_EQ(piped("exit(4)\nprint(1)\n").status, 4);
    EXPECT_EQ(piped("quit\nprint(1)\n").output, "");
    EXPECT_CONTAINS(piped("let quit = 5\nquit\n").output, "5");
    EXPECT_EQ(piped("1\n", "--rates missing.csv").status, 66);
}

TEST_P(Repl, AnEntryReadsTheNextLineAsItsInput) {
    EXPECT_EQ(piped("let name = input()\nsome text\nprint(name)\n").output, "some text\n");
}

TEST_P(Repl, HelpKnowsBuiltinsFieldsTopicsAndDeclarations) {
    EXPECT_CONTAINS(piped("help\n").output, "Topics:\n  ");
    EXPECT_CONTAINS(piped("help allocate\n").output, "allocate(");
    EXPECT_CONTAINS(piped("help weekday\n").output, " => ");
    EXPECT_CONTAINS(piped("help finance\n").output, "xirr");
    EXPECT_CONTAINS(piped("help alloc\n").output, "These mention it:\n  allocate");
    EXPECT_CONTAINS(piped("let round = 1 USD\nhelp round\n").output, "round: USD");
}

TEST_P(Repl, ATerminalEditsCompletesAndContinues) {
    Terminal terminal(command());
    converse(terminal, "let opłata_stała = 40\r", "\n");
    converse(terminal, "opł\t + 2\r", "42 : int");
    converse(terminal,
             "2 * 100\x01"
             "3\r",
             "3200 : int");
    EXPECT_CONTAINS(converse(terminal, "sorte\t\t", "sorted_by"), "sorted  ");
    converse(terminal, "([2,\r", "... ");
    terminal.type("1])\r");
    terminal.await("[1, 2] : [int]");
    converse(terminal, "\x04", "\n");
    EXPECT_EQ(terminal.finish(), 0);
}

TEST_P(Repl, HistoryLastsBetweenSessions) {
    for (const char* keys : {"111 * 3\r", "\x1b[A\r"}) {
        Terminal terminal(command());
        converse(terminal, keys, "333 : int");
        converse(terminal, "\x04", "\n");
        EXPECT_EQ(terminal.finish(), 0);
    }
}

TEST_P(Repl, CtrlCStopsALoopAndKeepsTheState) {
    Terminal terminal(command());
    converse(terminal, "var n = 5\r", "\n");
    converse(terminal, "print(6 * 7); while true { n = 0 }\r", "42");
    terminal.type("\x03");
    terminal.await("interrupted");
    converse(terminal, "print(7 * 7); input()\r", "49");
    terminal.type("\x03");
    terminal.await("interrupted");
    converse(terminal, "n * 101\r", "505 : int");
}

}  // namespace
}  // namespace rk::test
