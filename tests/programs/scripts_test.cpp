// Runs every script below tests/programs and examples.

#include <gtest/gtest.h>

#include <algorithm>

#include "engine/paths.h"
#include "programs/runner.h"
#include "support/files.h"

namespace rk::test {
namespace {

/// The rendering without the source lines that it echoes, where the expected text itself stands.
std::string without_directives(const std::string& rendering) {
    std::string kept;
    for (const std::string& line : lines_of(rendering)) {
        const size_t bar = line.find_first_not_of(" 0123456789");
        const bool is_echo =
            bar != std::string::npos && line[bar] == '|' && line.find_first_not_of(' ') != bar;
        if (!is_echo ||
            (line.find("error:") == std::string::npos && line.find("warning:") == std::string::npos))
            kept += line + "\n";
    }
    return kept;
}

void expect_diagnostics(const std::string& script, std::vector<ExpectedDiagnostic> expected,
                        const Observed& seen) {
    for (const Reported& found : seen.reported) {
        const auto match = std::find_if(expected.begin(), expected.end(), [&](const ExpectedDiagnostic& one) {
            return one.code == name_of(found.code) && one.is_error == (found.severity == Severity::Error) &&
                   (found.place.file != script || found.place.line == one.line) &&
                   without_directives(found.text).find(one.text) != std::string::npos;
        });
        if (match != expected.end())
            expected.erase(match);
        else
            ADD_FAILURE() << "unexpected " << name_of(found.code) << ":\n" << found.text;
    }
    for (const ExpectedDiagnostic& missing : expected)
        ADD_FAILURE() << script << ":" << missing.line << ": missing " << missing.code << " " << missing.text;
}

/// An example need not state its output.
void test_script(const std::string& path, bool is_example) {
    const std::string name(engine::file_name_of(path));
    const Directives directives = read_directives(name, read_file(path));
    const bool should_fail = std::any_of(directives.diagnostics.begin(), directives.diagnostics.end(),
                                         [](const ExpectedDiagnostic& one) { return one.is_error; });
    ASSERT_TRUE(is_example || directives.output || directives.exit_status || !directives.diagnostics.empty())
        << "the script expects nothing";
    run_every_way(engine::Source::file(name), directives, engine::folder_of(path), [&](const Observed& seen) {
        expect_diagnostics(name, directives.diagnostics, seen);
        if (directives.output || !is_example) expect_output(seen.output, directives.output.value_or(""));
        if (directives.exit_status || !should_fail) {
            EXPECT_EQ(seen.outcome.exit_status(), directives.exit_status.value_or(0));
        }
        EXPECT_EQ(seen.outcome.ok(), !should_fail);
    });
}

bool add_scripts(const std::string& folder, const std::string& suite, bool are_examples) {
    for (const std::string& file : files_below(folder)) {
        const std::string name(engine::file_name_of(file));
        if (engine::dialect_of_path(name) == nullptr || name.starts_with('_')) continue;
        const std::string path = engine::path_from(folder, file);
        add_test(engine::folder_of(engine::path_from(suite, file)), name, path, 1,
                 [=] { test_script(path, are_examples); });
    }
    return true;
}

[[maybe_unused]] const bool has_added_scripts = add_scripts(RECKON_ROOT "/tests/programs", "", false) &&
                                                add_scripts(RECKON_ROOT "/examples", "examples", true);

TEST(Directives, AreReadFromEachKindOfComment) {
    const Directives reckon = read_directives("a.rk",
                                              "f(7 // 2, out: 1)  # out:  a error: b #\n"
                                              "x # why it fails, error: one some text warning: two\n"
                                              "# stdin: 5 # out:\n# exit: 3\n# args: --result main\n");
    EXPECT_EQ(reckon.output, " a error: b #\n\n");
    EXPECT_EQ(reckon.input, "5\n");
    EXPECT_EQ(reckon.exit_status, 3);
    EXPECT_EQ(reckon.arguments, (std::vector<std::string>{"--result", "main"}));
    ASSERT_EQ(reckon.diagnostics.size(), 2U);
    EXPECT_EQ(reckon.diagnostics[0].text, "some text");
    EXPECT_EQ(reckon.diagnostics[0].line, 2U);
    EXPECT_FALSE(reckon.diagnostics[1].is_error);

    EXPECT_EQ(read_directives("a.mx", "m.print(); # out: 1 2 # # out: 3 4 #\n").output, "1 2\n3 4\n");
    EXPECT_EQ(read_directives("a.cmm", "/* out: 1 */\n/*\n * out: 2\n */ // out: 3").output, "1\n2\n3\n");
}

TEST(Directives, DoNotFindTheirTextInTheirOwnLine) {
    EXPECT_EQ(without_directives("a.rk:1:1: error: m\n 1 | x # error: c t\n   | ^ label\n"),
              "a.rk:1:1: error: m\n   | ^ label\n");
}

}  // namespace
}  // namespace rk::test
