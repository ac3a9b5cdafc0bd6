// Messages, documents and diagnostics.

#include <sys/stat.h>

#include <sstream>

#include "editor.h"
#include "lsp/serve.h"
#include "support/process.h"

namespace rk::test {
namespace {

std::string framed(const std::string& body) {
    return "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
}

constexpr const char* initialize_message = R"({"jsonrpc":"2.0","id":1,"method":"initialize","params":{}})";
constexpr const char* shutdown_message = R"({"jsonrpc":"2.0","id":2,"method":"shutdown"})";
constexpr const char* exit_message = R"({"jsonrpc":"2.0","method":"exit"})";

Finished served(const std::string& input) {
    std::istringstream in(input);
    std::ostringstream out;
    const int status = lsp::serve({}, {}, in, out);
    return {status, out.str()};
}

TEST(Protocol, KeepsToTheLifeCycle) {
    Editor editor({}, nullptr);
    EXPECT_EQ(editor.request("shutdown")["error"]["code"], -32002);
    editor.open("early.rk", "1");
    EXPECT_FALSE(editor.server.publish_next());
    EXPECT_EQ(editor.request("initialize")["result"]["capabilities"]["positionEncoding"], "utf-16");
    EXPECT_EQ(editor.request("initialize")["error"]["code"], -32600);
    EXPECT_TRUE(editor.request("shutdown").at("result").is_null());
    EXPECT_EQ(editor.request("textDocument/hover")["error"]["code"], -32600);
    EXPECT_EQ(editor.server.exit_status(), std::nullopt);
    editor.notify("exit");
    EXPECT_EQ(editor.server.exit_status(), 0);
}

TEST(Protocol, AnswersMalformedMessagesAndGoesOn) {
    Editor editor;
    const std::string deep = std::string(100'000, '[') + std::string(100'000, ']');
    const std::pair<std::string, int> cases[] = {
        {"", -32700},
        {R"({"id":1,"method":"\)", -32700},
        {"7", -32600},
        {deep, -32600},
        {R"({"id":)" + deep + R"(,"method":"shutdown"})", -32600},
        {R"({"id":"a","method":3})", -32600},
        {R"({"id":"a","method":"$/unheard"})", -32601},
        {R"({"id":1,"method":"textDocument/hover"})", -32602},
        {R"({"id":1,"method":"textDocument/hover","params":{"textDocument":{"uri":)" + deep + "}}}", -32602},
    };
    for (const auto& [message, code] : cases) {
        editor.sent.clear();
        editor.server.receive(message);
        ASSERT_EQ(editor.sent.size(), 1U);
        EXPECT_EQ(editor.sent[0]["error"]["code"], code) << message.substr(0, 80);
    }
    editor.sent.clear();
    editor.notify("$/cancelRequest", {{"id", 1}});
    editor.server.receive(R"({"id":"watch","result":null})");
    EXPECT_TRUE(editor.sent.empty());
    editor.change("unopened.rk", "[]");
    EXPECT_EQ(editor.sent.back()["method"], "window/logMessage");
    EXPECT_TRUE(editor.ask("hover", "unopened.rk").is_null());
    editor.open("a.rk", "print(1)");
    EXPECT_TRUE(editor.ask("hover", "a.rk", SIZE_MAX, SIZE_MAX).is_null());
}

TEST(Protocol, FramesMessages) {
    const std::string start = framed(initialize_message);
    const std::string end = framed(shutdown_message) + framed(exit_message);
    const Finished whole = served(start + end);
    EXPECT_EQ(whole.status, 0);
    EXPECT_TRUE(whole.output.ends_with(framed(R"({"id":2,"jsonrpc":"2.0","result":null})")));
    EXPECT_EQ(served(start + framed(exit_message)).status, 1);
    EXPECT_EQ(served(start + "Content-Length: 50\r\n\r\n{").status, 1);

    for (const char* slip :
         {"\r\n", "content-LENGTH:2\nContent-Type: text/plain\n\n{}", "Content-Length: x\r\n\r\n{}",
          "Content-Length: 1\r\n\r\n{}", "Content-Length: 99999999999\r\n\r\n{}"})
        EXPECT_EQ(served(start + slip + end).status, 0) << slip;
}

TEST(Protocol, ChecksWaitingChangesTogether) {
    const auto opening = [](const std::string& text) {
        return framed(
            R"({"method":"textDocument/didOpen","params":{"textDocument":{"uri":"x:a.rk","text":")" + text +
            "\"}}}");
    };
    const std::string output =
        served(framed(initialize_message) + opening("first") + opening("second") + "\r\n").output;
    EXPECT_LACKS(output, "first");
    EXPECT_CONTAINS(output, "second");
}

TEST(Protocol, IsACommand) {
    const Finished run =
        shell("reckon lsp", framed(initialize_message) + framed(shutdown_message) + framed(exit_message));
    EXPECT_EQ(run.status, 0);
    EXPECT_TRUE(run.output.starts_with("Content-Length: "));
    EXPECT_EQ(run.errors, "");
    EXPECT_EQ(shell("reckon lsp a.rk").status, 64);
}

TEST(Problems, ComeForEveryLanguage) {
    Editor editor;
    write_file("currency_config.cfg", "\\ EUR USD;\nEUR 1 2;\nUSD 0.5 1;\n");
    const std::pair<const char*, const char*> programs[] = {
        {"a.rk", "if true {\n  print(gone)\n}"},          {"a.cmm", "int main() {\n  print(gone);\n}"},
        {"a.cur", "num main() {\n  print(gone);\n}"},     {"a.dt", "fun int main():\n  print(gone)\n"},
        {"a.mx", "function main() {\n  print(gone);\n}"}, {"a.simpl", "func main() {\n  print(gone);\n}"},
    };
    for (const auto& [name, text] : programs) {
        editor.open(name, text, "reckon");
        EXPECT_EQ(editor.problems(name), Strings{"unknown_name 1:8-1:12"}) << name;
    }
    EXPECT_TRUE(editor.ask("formatting", "a.cmm").is_null());
    editor.close("a.rk");
    EXPECT_EQ(editor.problems("a.rk"), Strings{});
}

TEST(Problems, HaveLabelsHintsAndSeverities) {
    Editor editor;
    editor.open("a.rk", "print(2 EUR + 3 CHF)");
    const Json error = editor.diagnostics("a.rk").at(0);
    EXPECT_EQ(error["severity"], 1);
    EXPECT_CONTAINS(error["message"].get<std::string>(), "\nhint: ");
    EXPECT_EQ(error["relatedInformation"].at(1)["message"], "`CHF`");
    EXPECT_EQ(shown(error["relatedInformation"].at(1)["location"]["range"]), "0:14-0:19");
    editor.open("a.cmm", "int main() { return 1 < 2 && 3; }");
    EXPECT_EQ(editor.diagnostics("a.cmm").at(0)["severity"], 2);
}

TEST(Problems, CountInUtf16OnEveryKindOfLine) {
    Editor editor;
    for (const std::string end : {"\n", "\r\n", "\r"}) {
        editor.open("a.rk", "\uFEFFprint(one)" + end + end + "print(\"ż💶\", two)" + end);
        EXPECT_EQ(editor.problems("a.rk"), (Strings{"unknown_name 0:7-0:10", "unknown_name 2:13-2:16"}));
        editor.change("a.rk", R"json([
            {"range": {"start": {"line": 2, "character": 13}, "end": {"line": 2, "character": 16}}, "text": "2"},
            {"range": {"start": {"line": 0, "character": 7}, "end": {"line": 0, "character": 99}}, "text": "1)"},
            {"range": {"start": {"line": 9, "character": 0}, "end": {"line": 9, "character": 0}}, "text": "print(ż)"}])json");
        EXPECT_EQ(editor.problems("a.rk"), Strings{"unknown_name 3:6-3:7"});
        EXPECT_EQ(editor.sent.back()["params"]["version"], 2);
    }
    editor.server.receive(R"({"method":"textDocument/didOpen","params":{"textDocument":{"uri":"x:b.rk",)"
                          R"("text":"print(\"\ud83d \ud83d\udcb6 \\\\ud83d )"
                          "\xFF"
                          R"(\", no)\n"}}})");
    EXPECT_EQ(editor.problems("x:b.rk"), Strings{"unknown_name 0:24-0:26"});
}

TEST(Problems, ComeForBuffersThatAreNoFiles) {
    Editor editor;
    editor.open("untitled:Untitled-1", "int main() { return 0; }", "plaintext");
    EXPECT_EQ(editor.problems("untitled:Untitled-1"), Strings{});
    editor.open("untitled:Untitled-1", "int main() { return 0; }", "reckon");
    EXPECT_NE(editor.problems("untitled:Untitled-1"), Strings{});
    editor.open("untitled:Untitled-2", "let fee = 1 EUR");
    EXPECT_EQ(editor.ask("hover", "untitled:Untitled-2", 0, 4)["contents"]["value"], "let fee: EUR");
}

TEST(Problems, OfAnImportStandAtTheImport) {
    Editor editor;
    write_file("zł 1/near.rk", "import \"far.rk\"\nfn twice(x) = x * 2\n");
    write_file("zł 1/far.rk", "\nlet bad = gone\n");
    const std::string name = "z%c5%82%201/main.rk";
    editor.open(name, "# uses\nimport \"near.rk\"\nprint(twice(true))");
    EXPECT_EQ(editor.problems(name), (Strings{"bad_operands 2:6-2:17", "unknown_name 1:7-1:16"}));
    const Json error = editor.diagnostics(name).at(1);
    EXPECT_TRUE(error["message"].get<std::string>().starts_with("far.rk:2: "));
    EXPECT_EQ(error["relatedInformation"].at(0)["location"]["uri"], editor.uri("z%C5%82%201/far.rk"));
    EXPECT_EQ(shown(error["relatedInformation"].at(0)["location"]["range"]), "1:10-1:14");
}

TEST(Problems, FollowTheBuffersAndFilesThatAreImported) {
    Editor editor({}, R"({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}})");
    EXPECT_EQ(editor.sent.back()["method"], "client/registerCapability");
    editor.open("main.rk", "import \"./lib.rk\"\nprint(fee)");
    EXPECT_EQ(editor.problems("main.rk"), Strings{"unreadable_file 0:0-0:17"});
    editor.open("lib.rk", "let fee = 1");
    EXPECT_EQ(editor.problems("main.rk"), Strings{});
    editor.change("lib.rk", R"([{"text": "let tip = 1"}])");
    EXPECT_EQ(editor.problems("main.rk"), Strings{"unknown_name 1:6-1:9"});
    write_file("lib.rk", "let fee = 2");
    editor.close("lib.rk");
    EXPECT_EQ(editor.problems("main.rk"), Strings{});
    write_file("lib.rk", "import \"main.rk\"");
    editor.notify("workspace/didChangeWatchedFiles");
    EXPECT_EQ(editor.problems("main.rk"), Strings{"import_cycle 0:7-0:17"});

    editor.open("other.rk", "");
    EXPECT_TRUE(editor.server.publish_next());
    EXPECT_FALSE(editor.server.publish_next());
}

TEST(Problems, OfARateTableNameItsLine) {
    Editor editor;
    write_file("currency_config.cfg", "\\ EUR USD;\nEUR 1 x;\nUSD 0.5 1;\n");
    editor.open("a.cur", "num main() { return 0; }");
    const Json error = editor.diagnostics("a.cur").at(0);
    EXPECT_TRUE(error["message"].get<std::string>().starts_with("currency_config.cfg:2: "));
    EXPECT_EQ(error["relatedInformation"].at(0)["location"]["uri"], editor.uri("currency_config.cfg"));
}

TEST(Checking, RunsNothingAndWaitsForNothing) {
    Editor editor;
    editor.open("a.rk", "struct R { n: int }\nwrite_csv(\"out.csv\", [R(1)])\nwhile true { print(1) }");
    EXPECT_EQ(editor.problems("a.rk"), Strings{});
    EXPECT_EQ(files_below("."), Strings{});
    ASSERT_EQ(mkfifo("pipe.rk", 0600), 0);
    editor.open("a.rk", "import \"pipe.rk\"");
    EXPECT_CONTAINS(editor.diagnostics("a.rk").at(0)["message"].get<std::string>(), "not a regular file");
}

TEST(Checking, StopsAtItsBounds) {
    std::string text = "var n = 0\n";
    for (int i = 0; i < 20'000; ++i) text += "n += n\n";
    {
        Editor editor({.max_memory = size_t{2} << 20});
        editor.open("a.rk", text);
        EXPECT_EQ(editor.diagnostics("a.rk").at(0)["code"], "out_of_memory");
        EXPECT_EQ(editor.ask("completion", "a.rk", 1, 0), Json::array());
        editor.open("a.rk", "print(1)");
        EXPECT_EQ(editor.problems("a.rk"), Strings{});
    }
    Editor editor({.timeout_seconds = 1e-6});
    editor.open("a.rk", text + text.substr(10) + text.substr(10));
    EXPECT_EQ(editor.diagnostics("a.rk").at(0)["code"], "timed_out");
}

}  // namespace
}  // namespace rk::test
