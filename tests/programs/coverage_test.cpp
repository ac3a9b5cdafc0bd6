#include <gtest/gtest.h>

#include <set>

#include "engine/settings.h"
#include "programs/directives.h"
#include "support/files.h"

namespace rk::test {
namespace {

std::set<std::string> codes_that_tests_expect() {
    const std::string folder = RECKON_ROOT "/tests/";
    std::set<std::string> codes;
    for (const std::string& file : files_below(folder)) {
        if (file.starts_with("programs/") && engine::dialect_of_path(file) != nullptr) {
            if (file.find("/_") != std::string::npos) continue;
            for (const ExpectedDiagnostic& one : read_directives(file, read_file(folder + file)).diagnostics)
                codes.insert(one.code);
        } else if (file.ends_with(".cpp") && file != "programs/runner.cpp") {
            constexpr std::string_view mark = "Code::";
            const std::string text = read_file(folder + file);
            for (size_t at = 0; (at = text.find(mark, at)) != std::string::npos;) {
                at += mark.size();
                codes.insert(text.substr(
                    at, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_", at) - at));
            }
        }
    }
    return codes;
}

TEST(Coverage, EveryDiagnosticIsExpectedBySomeTest) {
    const std::set<std::string> expected = codes_that_tests_expect();
    std::string untested;
    for (const std::string_view name : code_names())
        if (!expected.contains(std::string(name))) untested.append(" ").append(name);
    EXPECT_TRUE(untested.empty()) << "no test expects:" << untested;
}

}  // namespace
}  // namespace rk::test
