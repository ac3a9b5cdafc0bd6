#include "base/render.h"

#include "support/text.h"

namespace rk {
namespace {

class Render : public testing::Test {
protected:
    /// The span of the first `part` of a file.
    static Span find(const SourceFile& file, std::string_view part) {
        const size_t at = file.text.find(part);
        return file.span(at, at + part.size());
    }
    static Diagnostic fault_at(Span span) {
        return {.severity = Severity::Error, .message = "it is wrong", .span = span};
    }

    Sources sources;
};

TEST_F(Render, MarksTheSpanAndGivesTheHint) {
    const SourceFile& file = sources.add("a.rk", "first\nlet x = wrong + 1\n");
    EXPECT_EQ(render(fault_at(find(file, "wrong")).suggest("mend it,\nlike so"), sources),
              "a.rk:2:9: error: it is wrong\n"
              " 2 | let x = wrong + 1\n"
              "   |         ^^^^^\n"
              "   = hint: mend it,\n"
              "           like so\n");
}

TEST_F(Render, LabelsHangBelowFromRightToLeft) {
    const SourceFile& file = sources.add("a.rk", "f(aa, bb) + cc");
    Diagnostic fault = fault_at(find(file, "+"));
    fault.label(find(file, "cc"), "third").label(find(file, "aa"), "first").label(find(file, "bb"), "second");
    EXPECT_EQ(render(fault, sources),
              "a.rk:1:11: error: it is wrong\n"
              " 1 | f(aa, bb) + cc\n"
              "   |   --  --  ^ -- third\n"
              "   |   |   second\n"
              "   |   first\n");
}

TEST_F(Render, ShowsOtherLinesInOrderAndNamesOtherFiles) {
    const SourceFile& other = sources.add("lib.rk", "fn f\n");
    const SourceFile& file = sources.add("a.rk", "let x\n" + std::string(9, '\n') + "x = (1,\n2)\n");
    Diagnostic fault = fault_at(find(file, "(1,\n2)"));
    fault.label(find(other, "f\n"), "there").label(find(file, "let"), "here");
    EXPECT_EQ(render(fault, sources),
              "a.rk:11:5: error: it is wrong\n"
              "  1 | let x\n"
              "    | --- here\n"
              " 11 | x = (1,\n"
              "    |     ^^^\n"
              "   --> lib.rk:1:4\n"
              "  1 | fn f\n"
              "    |    - there\n");
}

TEST_F(Render, MarksLineUpUnderTabsWideAndControlCharacters) {
    const SourceFile& file = sources.add("a\x1b.rk", "\t\"円é\x1b[2J\" 円");
    EXPECT_EQ(render(fault_at(find(file, " 円")), sources),
              "a␛.rk:1:10: error: it is wrong\n"
              " 1 |     \"円é␛[2J\" 円\n"
              "   |              ^^^\n");
}

TEST_F(Render, MarksTheEndOfAFile) {
    const SourceFile& file = sources.add("a.rk", "f(");
    EXPECT_EQ(render(fault_at(file.span(2, 2)), sources),
              "a.rk:1:3: error: it is wrong\n 1 | f(\n   |   ^\n");
}

TEST_F(Render, CutsALongLineAroundEachMark) {
    std::string padding;
    for (int i = 0; i < 50'000; ++i) padding += "ż";
    const SourceFile& file = sources.add("a.rk", "left" + padding + "+wrong" + padding);
    const std::string text = render(fault_at(find(file, "wrong")).label(find(file, "left"), "far"), sources);
    EXPECT_LT(text.size(), 700U);
    EXPECT_CONTAINS(text, "a.rk:1:50006:");
    EXPECT_CONTAINS(text, " 1 | leftżż");
    EXPECT_CONTAINS(text, " 1 | ...żż");
    EXPECT_CONTAINS(text, "ż...\n   | " + std::string(34, ' ') + "^^^^^\n");
    EXPECT_LACKS(text, "\uFFFD");
}

TEST_F(Render, ADataFileIsTheHeaderOnlyWithoutASpan) {
    Diagnostic fault = fault_at({});
    EXPECT_EQ(render(fault, sources), "error: it is wrong\n");
    fault.data = DataPlace{"b.csv", 3, 3, "ż,\xff"};
    EXPECT_EQ(render(fault, sources), "b.csv:3:3: error: it is wrong\n 3 | ż,\uFFFD\n   |   ^\n");

    fault.span = find(sources.add("a.rk", "read()"), "read");
    fault.data->column = 0;
    EXPECT_EQ(render(fault, sources),
              "a.rk:1:1: error: it is wrong\n 1 | read()\n   | ^^^^\n  --> b.csv:3\n 3 | ż,\uFFFD\n");
}

TEST_F(Render, FoldsRepeatedCalls) {
    const SourceFile& file = sources.add("a.rk", "f g h");
    const StackFrame f{"f", find(file, "f")}, g{"g", find(file, "g")}, h{"h", find(file, "h")};
    Diagnostic fault = fault_at(f.span);
    fault.stack = {f};
    EXPECT_LACKS(render(fault, sources), "call stack");

    fault.stack = {f, f, f, f, f, f, f, g, h, g, h, g, h, f};
    fault.frames_left_out = 90;
    EXPECT_CONTAINS(render(fault, sources),
                    "   = call stack, innermost first:\n"
                    "       f at a.rk:1:1 (7 times)\n"
                    "       ... 90 more calls\n"
                    "       g at a.rk:1:3\n"
                    "       h at a.rk:1:5\n"
                    "       (these 2 calls, 3 times)\n"
                    "       f at a.rk:1:1\n");
}

TEST_F(Render, ColoursOnlyWhenAsked) {
    Diagnostic fault = fault_at(find(sources.add("a.rk", "x"), "x"));
    EXPECT_CONTAINS(render(fault, sources, true), "\x1b[1;31merror:");
    fault.severity = Severity::Warning;
    EXPECT_CONTAINS(render(fault, sources, true), "\x1b[1;33m^");
    EXPECT_LACKS(render(fault, sources), "\x1b");
}

}  // namespace
}  // namespace rk
