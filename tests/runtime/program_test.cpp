#include <fstream>

#include "runtime_fixture.h"

namespace rk::runtime {
namespace {

class ProgramTest : public RuntimeTest {
protected:
    Value run(std::string_view name, const std::vector<Value>& arguments, const Type* result = nullptr) {
        return call(program_builtins(), name, arguments, result != nullptr ? result : types.nothing);
    }
    std::string ask(std::string_view prompt = "") {
        return shown(run("input", {text(prompt)}, types.string));
    }
};

TEST_F(ProgramTest, ReadsLinesWithAnyEnding) {
    input.str("\uFEFFfirst\r\n\nlast");
    EXPECT_EQ(ask("Name: "), "first");
    EXPECT_EQ(ask(), "");
    EXPECT_EQ(ask(), "last");
    EXPECT_RAISES(ask(), Code::input_has_ended);
    EXPECT_EQ(prompts.str(), "Name: ");
    EXPECT_EQ(output.str(), "");
}

TEST_F(ProgramTest, RefusesTextThatIsNotUtf8) {
    input.str("z\xb3oty\n");
    EXPECT_RAISES(ask(), Code::input_not_utf8);
    context.arguments = {"zł", ""};
    EXPECT_EQ(shown(run("args", {}, types.list(types.string))), R"(["zł", ""])");
    context.arguments = {"z\xb3"};
    EXPECT_RAISES(run("args", {}, types.list(types.string)), Code::argument_not_utf8);
}

TEST_F(ProgramTest, EndsARun) {
    run("assert", {boolean(true), text("")});
    EXPECT_RAISES(run("assert", {boolean(false), text("")}), Code::assertion_failed);
    EXPECT_RAISES(run("fail", {text("{no} data")}), Code::script_failed);
    EXPECT_RAISES(run("$fail_unset", {text("total")}), Code::read_before_set);
    EXPECT_RAISES(run("$fail_no_return", {text("tax")}), Code::ended_without_return);
    for (const int status : {0, 255}) EXPECT_THROW(run("exit", {integer(status)}), Exit);
    for (const int status : {-1, 256})
        EXPECT_RAISES(run("exit", {integer(status)}), Code::exit_status_out_of_range);
}

TEST_F(ProgramTest, ReportsAFullDisk) {
    std::ofstream full("/dev/full");
    Context writing{guard, types, currencies, rates, heap, host, input, full, prompts};
    writing.write("buffered");
    EXPECT_RAISES(writing.flush(), Code::output_failed);
    EXPECT_RAISES(writing.write(std::string(100'000, 'x')), Code::output_failed);
}

TEST_F(ProgramTest, PassesARepeatedWarningOnOnce) {
    std::vector<std::string> passed;
    context.on_warning = [&](const Diagnostic& warning) { passed.push_back(warning.message); };
    for (const char* message : {"first", "second", "first", "first"})
        context.warn(describe(Code::script_failed, message));
    EXPECT_EQ(passed, (std::vector<std::string>{"first", "second"}));
}

}  // namespace
}  // namespace rk::runtime
