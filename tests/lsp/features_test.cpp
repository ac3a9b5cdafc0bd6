// Hover, definitions, completion, symbols and formatting.

#include "editor.h"

namespace rk::test {
namespace {

constexpr const char* ledger =
    "struct Row { due: date, net: EUR }\n"
    "fn late(row: Row) = row.due < today()\n"
    "fn shout(text: string) = upper(text)\n"
    "var row = Row(2031-05-09, 5 EUR)\n"
    "let rows = [row]\n";

std::string hover(const std::string& text, const char* capabilities = "{}") {
    const Json result = Editor({}, capabilities).ask_at("hover", text);
    return result.is_null() ? "" : result["contents"]["value"].get<std::string>();
}

/// The labels in their order, each between spaces.
std::string offers(const std::string& text) {
    std::string labels;
    for (const Json& item : Editor().ask_at("completion", ledger + text))
        labels += (labels.empty() ? " " : "") + item["label"].get<std::string>() + " ";
    return labels;
}

TEST(Hover, ShowsTypes) {
    const std::pair<const char*, const char*> cases[] = {
        {"print(ro@ws)", "let rows: [Row]"},
        {"print(rows@)", "let rows: [Row]"},
        {"print(\"{row.@net}\")", "net: EUR"},
        {"print(row.@late())", "fn late(row: Row) -> bool"},
        {"let m: {string: @Row} = {}", "struct Row(due: date, net: EUR)"},
        {"row = Row(@due: today(), net: 1 EUR)", "due: date"},
        {"print(1 @JPY)", "currency JPY(0)"},
        {"print(rows.map(|@r| r.net))", "r: Row"},
        {"fn same(@x) = x\nprint(same(1), same(2), same(\"a\"))", "x: int\nx: string"},
        {"let = ) (\nprint(@row)", "var row: Row"},
        {"\n# What is owed.\n#  In all.\nlet debt = 1\nprint(@debt)",
         "let debt: int\n\nWhat is owed.\nIn all."},
        {"# Of the function.\nfn f(@n: int) = n", "n: int"},
        {"print(1) # @row", ""},
    };
    for (const auto& [text, wanted] : cases) EXPECT_EQ(hover(ledger + std::string(text)), wanted) << text;
}

TEST(Hover, ShowsTheDocsOfBuiltIns) {
    const Strings lines = lines_of(hover("print(@upper(\"a\"))"));
    ASSERT_EQ(lines.size(), 5U);
    EXPECT_TRUE(lines[0].starts_with("upper(") && lines[0].ends_with("-> string")) << lines[0];
    EXPECT_NE(lines[2], "");
    EXPECT_CONTAINS(lines[4], " => ");
}

TEST(Hover, KeepsACommentTextInMarkdown) {
    EXPECT_EQ(hover("# `a*b` ![x](y) <b>\nlet @n = 1",
                    R"({"textDocument": {"hover": {"contentFormat": ["markdown"]}}})"),
              "```reckon\nlet n: int\n```\n\n`a*b` !\\[x\\](y) \\<b\\>");
}

TEST(Definition, FollowsScopesAndImports) {
    Editor editor;
    write_file("lib/tax.rk", "\uFEFFlet vat = 20%\r\nstruct Bill { net: EUR }\r\n");
    const auto definition = [&](const std::string& text) {
        const Json place = editor.ask_at("definition", text);
        return place.is_null() ? ""
                               : place["uri"].get<std::string>().substr(editor.uri("").size()) + " " +
                                     shown(place["range"]);
    };
    EXPECT_EQ(definition("let n = 1\nif true { let n = 2; print(@n) }"), "main.rk 1:14-1:15");
    EXPECT_EQ(definition("let n = 1\nif true { let n = 2 }\nprint(@n)"), "main.rk 0:4-0:5");
    EXPECT_EQ(definition("print(@f(1))\nfn f(x) = x"), "main.rk 1:3-1:4");
    EXPECT_EQ(definition("currency GOLD(3)\nprint(2 @GOLD)"), "main.rk 0:9-0:13");
    EXPECT_EQ(definition("@print(1)"), "");
    EXPECT_EQ(definition("import \"lib/@tax.rk\""), "lib/tax.rk 0:0-0:0");
    EXPECT_EQ(definition("import \"lib/tax.rk\"\nprint(@vat)"), "lib/tax.rk 0:4-0:7");
    EXPECT_EQ(definition("import \"lib/tax.rk\"\nfn f(b: Bill) = b.@net"), "lib/tax.rk 1:14-1:17");
    editor.open("lib/%74ax.rk", "\uFEFFlet vat = 20%");
    EXPECT_EQ(definition("import \"lib/tax.rk\"\nprint(@vat)"), "lib/%74ax.rk 0:5-0:8");
}

TEST(Completion, OffersWhatIsInScope) {
    const std::string names = offers(
        "fn f(a: int) {\n if a > 0 { let shut = 1 }\n let b = 2\n print(@)\n let next = 3\n}\nlet last = 4");
    for (const char* name :
         {" a ", " b ", " rows ", " last ", " late ", " Row ", " round ", " pi ", " while ", " CHF "})
        EXPECT_CONTAINS(names, name);
    for (const char* name : {" shut ", " next ", " net ", " year ", "ATCURSOR", "$"})
        EXPECT_LACKS(names, name);
    EXPECT_LACKS(offers("print(la@)\nlet later = 4"), " later ");
    EXPECT_CONTAINS(offers("for each in rows {\n print(rows.map(|r| @))\n}"), " r each ");
    EXPECT_CONTAINS(offers("let żółw = 1\nfor i in 0..@"), " żółw ");
}

TEST(Completion, OffersTypesAndUnitsInTheirPlaces) {
    for (const char* text : {"let x: @", "fn f(a: [@", "struct S { a: R@ }", "fn f() -> @"}) {
        const std::string types = offers(text);
        for (const char* name : {" Row ", " decimal ", " EUR "}) EXPECT_CONTAINS(types, name) << text;
        EXPECT_LACKS(types, " rows ") << text;
    }
    const std::string units = offers("currency GOLD(3)\nlet x = 5 @");
    for (const char* name : {" USD ", " GOLD ", " months ", " to "}) EXPECT_CONTAINS(units, name);
    EXPECT_LACKS(units, " rows ");
}

TEST(Completion, OffersWhatFitsAfterADot) {
    const std::string members = offers("row.@");
    EXPECT_TRUE(members.starts_with(" due net late ")) << members;
    for (const char* name : {" shout ", " upper ", " year ", " in ", " EUR "}) EXPECT_LACKS(members, name);
    EXPECT_CONTAINS(offers("row.due.@"), " year ");
    EXPECT_CONTAINS(offers("row.due.@"), " end_of_month ");
    EXPECT_CONTAINS(offers("row.net.@"), " allocate ");
    EXPECT_CONTAINS(offers("rows.@"), " filter ");
    EXPECT_LACKS(offers("rows.@"), " sqrt ");
    EXPECT_LT(offers("rows.@").find(" sorted "), offers("rows.@").find(" print "));
    EXPECT_CONTAINS(offers("\"a\".@"), " shout ");
    EXPECT_CONTAINS(offers("fn unused(any) = any.@"), " upper ");
}

TEST(Completion, SeesThroughHalfTypedCode) {
    for (const char* text : {"row.@\nprint(1)",
                             "row.n@",
                             "row.@net = 1 EUR",
                             "row.la@te()",
                             "rows[0].@",
                             "let x = 1 + row.@",
                             "print(row.@\nprint(2)",
                             "print(1,\n    [rows[0].@",
                             "if rows[0].@\nprint(2)",
                             "while late(row.@",
                             "for r in rows { print(r.@",
                             "for r in rows {\n if r.@\n}",
                             "print(\"a {{ {rows[0].@",
                             "print(\"{row.@}\")",
                             "print(rows.filter(|r| r.@",
                             "let m = {row.@",
                             "row\n    .@",
                             "fn f(r: Row) -> EUR {\n return r.@\nfn g() = 1",
                             "let s = \"open (\nprint(row.@",
                             "print(first().@\nfn first() = rows[0]",
                             "for r: Row in read_csv(\"a.csv\") {\n r.@"})
        EXPECT_TRUE(offers(text).starts_with(" due net ")) << text;
}

TEST(Completion, IsSilentWhereNoNameCanStand) {
    for (const char* text : {"# row.@", "print(\"row.@\")", "print(\"{1} @", "let x = 12.@", "let x = 12@",
                             "let na@ = 1", "fn @"})
        EXPECT_EQ(offers(text), "") << text;
}

TEST(Features, AnswerAtEveryStageOfTyping) {
    const std::string text =
        std::string(ledger) +
        "for r in rows { if let x = get({1: r}, 1) { print(\"{x.net:>9}\", (|a| a)(2)) } }";
    Editor editor;
    const size_t last_line = text.rfind('\n');
    for (size_t typed = 0; typed <= text.size(); typed += typed < last_line ? 7 : 1) {
        const std::string so_far = text.substr(0, typed) + "@";
        EXPECT_TRUE(editor.ask_at("completion", so_far).is_array());
        for (const char* what : {"hover", "definition", "documentSymbol", "formatting"})
            EXPECT_NO_THROW(editor.ask_at(what, so_far)) << what << " of " << so_far;
        EXPECT_TRUE(editor.diagnostics("main.rk").is_array());
        editor.sent.clear();
    }
}

TEST(Symbols, AreNestedIfTheClientCanTakeThat) {
    const std::string text =
        "struct P {\r\n  x: int\r\n}\r\nlet = (\r\nfn f() { let inner = 1 }\r\nvar n = 0";
    Editor editor({}, R"({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}})");
    editor.open("a.rk", text);
    const Json symbols = editor.ask("documentSymbol", "a.rk");
    Strings found;
    for (const Json& one : symbols)
        found.push_back(one["name"].get<std::string>() + " " + one["kind"].dump() + " " +
                        shown(one["range"]) + " " + shown(one["selectionRange"]));
    EXPECT_EQ(found, (Strings{"P 23 0:0-2:1 0:7-0:8", "f 12 4:0-4:24 4:3-4:4", "n 13 5:0-5:9 5:4-5:5"}));
    EXPECT_EQ(symbols[0]["children"].at(0)["name"], "x");

    Editor plain;
    plain.open("a.rk", text);
    EXPECT_EQ(plain.ask("documentSymbol", "a.rk").at(1)["containerName"], "P");
}

TEST(Formatting, ChangesOnlyTheLinesThatDiffer) {
    Editor editor;
    const auto edit = [&](const std::string& text) {
        editor.open("a.rk", text);
        const Json edits = editor.ask("formatting", "a.rk");
        return edits.empty() ? "" : shown(edits[0]["range"]) + " " + edits[0]["newText"].get<std::string>();
    };
    EXPECT_EQ(edit("print(1)\nprint( 2 )\nprint(3)\n"), "1:0-2:0 print(2)\n");
    EXPECT_EQ(edit("\uFEFFprint( 1)\r\nprint(\"💶\")"), "0:1-1:11 print(1)\r\nprint(\"💶\")\r\n");
    EXPECT_EQ(edit("print(1)\rprint( 2)\r"), "1:0-2:0 print(2)\r");
    EXPECT_EQ(edit("print(1)\n\n\n"), "1:0-3:0 ");
    EXPECT_EQ(edit("print(1)\r\n"), "");
    EXPECT_EQ(edit("print( 1"), "");
}

}  // namespace
}  // namespace rk::test
