// The shared front end, through a grammar of its own. The real grammars are tested in tests/dialects.

#include "syntax/parse.h"

#include <gtest/gtest.h>

#include "syntax/rules.h"

namespace rk::syntax {
namespace {

constexpr std::string_view toy_keywords[] = {"if", "else", "return"};
constexpr CommentStyle toy_comments[] = {block_comment};
constexpr Prefix toy_prefixes[] = {{"-", 3}};
constexpr Infix toy_infixes[] = {{"-", 1}, {"^", 2, Grouping::Right}};

constexpr Grammar toy{
    .lexicon = {.language = "the toy",
                .keywords = toy_keywords,
                .signs = "(){},;=-^",
                .comments = toy_comments,
                .numbers = {.fraction = TokenKind::Float}},
    .prefixes = toy_prefixes,
    .infixes = toy_infixes,
    .statement_words = toy_keywords,
    .program = [](Parser& parser) { return rules::program(parser, rules::c_statement); },
    .statement = rules::c_statement,
    .operand = rules::name_or_call,
    .definition_here = [](Parser&) -> const char* { return nullptr; },
};

SourceFile toy_file(std::string text) {
    return {"toy", std::move(text), 500};
}

TEST(Parse, DumpsTheTreeThatTheTablesGive) {
    Tree tree;
    Diagnostics diagnostics;
    const NodeId root =
        parse(toy, toy_file("if (a - 1 - b ^ 2.5 ^ -3) { f(\"x\\n\"); }"), tree, {}, diagnostics);
    EXPECT_FALSE(diagnostics.has_errors());
    EXPECT_EQ(dump_tree(tree, root), R"(Program
  If
    Operator -
      Operator -
        Name a
        Int 1
      Operator ^
        Name b
        Operator ^
          Float 2.5
          Int -3
    Block
      Call
        Name f
        String "x\n"
    -
)");
}

TEST(Parse, DumpsTokensWithTheirPlaces) {
    Diagnostics diagnostics;
    EXPECT_EQ(dump_tokens(toy, toy_file("return \"é\" /* a\n */ n;1.5 @"), {}, diagnostics),
              "1:1 keyword return\n1:8 string \"é\"\n2:5 name n\n2:6 sign ;\n2:7 float 1.5\n2:11 invalid "
              "@\n2:12 end\n");
    ASSERT_EQ(diagnostics.all().size(), 1);
    EXPECT_EQ(diagnostics.all()[0].code, Code::unexpected_character);
}

TEST(Parse, ErrorsInEarlierFilesDoNotCount) {
    Tree tree;
    Diagnostics diagnostics;
    for (int i = 0; i < 5000; ++i) diagnostics.report({1, 2}, Code::unexpected_indent);
    const NodeId root = parse(toy, toy_file("f(); g();"), tree, {}, diagnostics);
    EXPECT_EQ(tree[root].child_count, 2);
}

TEST(Parse, ReachEndsAtTheFirstError) {
    EXPECT_EQ(reach(toy, toy_file("f();")), SIZE_MAX);
    EXPECT_EQ(reach(toy, toy_file("f(); g(,); @")), 7);
}

TEST(Parse, TextIsIncompleteOnlyIfItsEndIsItsFirstFault) {
    EXPECT_TRUE(is_incomplete(toy, toy_file("if (a) { f()")));
    EXPECT_TRUE(is_incomplete(toy, toy_file("f(); /* note")));
    EXPECT_FALSE(is_incomplete(toy, toy_file("if (,) { f()")));
    EXPECT_FALSE(is_incomplete(toy, toy_file("f();")));
}

TEST(Parse, ListsKeywords) {
    ASSERT_EQ(keywords(toy).size(), 3);
    EXPECT_EQ(keywords(toy)[1], "else");
}

TEST(Tree, InternsEachNameOnce) {
    Tree tree;
    std::vector<Symbol> symbols;
    for (int i = 0; i < 1000; ++i) symbols.push_back(tree.intern(std::to_string(i)));
    for (int i = 0; i < 1000; ++i) {
        EXPECT_EQ(tree.intern(std::to_string(i)), symbols[i]);
        EXPECT_EQ(tree.text(symbols[i]), std::to_string(i));
    }
    EXPECT_EQ(tree.intern(""), Symbol::Empty);
}

}  // namespace
}  // namespace rk::syntax
