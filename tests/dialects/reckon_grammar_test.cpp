// Reckon's grammar, and the slips that it catches.

#include "grammar_fixture.h"

namespace rk::grammar_tests {
namespace {

std::string reckon_shape(const std::string& text) {
    return program_shape(in_reckon, text);
}

TEST(ReckonGrammar, Precedence) {
    EXPECT_EQ(reckon_shape("-2 ^ 3 ^ -n * 4"), "(* (- (^ 2 (^ 3 (- n)))) 4)");
    EXPECT_EQ(reckon_shape("a + b // c .* d % e"), "(+ a (% (.* (// b c) d) e))");
    EXPECT_EQ(reckon_shape("-f(x)[0].y USD ^ 2 days"),
              "(- (^ (Amount USD (Field y (Index (Call f x) 0))) (days 2)))");
    EXPECT_EQ(reckon_shape("a + b to EUR on d - 1 day < c"), "(< (to (+ a b) EUR (- d (days 1))) c)");
    EXPECT_EQ(reckon_shape("a to m.currency to USD"), "(to (to a (Field currency m)) USD)");
    EXPECT_EQ(reckon_shape("x in 1..=n + 1"), "(in x (Range ..= 1 (+ n 1)))");
    EXPECT_EQ(reckon_shape("a ?? b ?? -1 == c"), "(== (Coalesce a (Coalesce b -1)) c)");
    EXPECT_EQ(reckon_shape("not a not in b and c or d"), "(Or (And (not (not (in a b))) c) d)");
}

TEST(ReckonGrammar, Literals) {
    EXPECT_EQ(reckon_shape("1_250; 0.50; 12.5%; 3%; 25e-2; 4.99EUR; -9223372036854775808"),
              "1250 (Decimal 0.5) (Decimal 0.125) (Decimal 0.03) (Float 0.25) (Amount EUR (Decimal 4.99)) "
              "-9223372036854775808");
    EXPECT_EQ(reckon_shape("0.123456789012345678000"), "(Decimal 0.123456789012345678)");
    EXPECT_EQ(reckon_shape("9 % 4; n1%4; 5% * 2; 1..5; 2.abs(); 2.*m"),
              "(% 9 4) (% n1 4) (* (Decimal 0.05) 2) (Range .. 1 5) (MethodCall abs 2) (.* 2 m)");
    EXPECT_EQ(reckon_shape("2028-02-29.year; 2028 - 2 - 29; 1200/12/30; [1,250]"),
              "(Field year (Date 2028-02-29)) (- (- 2028 2) 29) (/ (/ 1200 12) 30) (List 1 250)");
    EXPECT_EQ(reckon_shape("true; none; []; [1, 2,]; {}; {1: a,\n 2: b,\n}"),
              "(Bool true) None List (List 1 2) Map (Map 1 a 2 b)");
    EXPECT_EQ(reckon_shape("[1, 2;\n 3, 4]; [1, 2;]"), "(Matrix (List 1 2) (List 3 4)) (Matrix (List 1 2))");
}

TEST(ReckonGrammar, Strings) {
    EXPECT_EQ(reckon_shape(R"("{{a}} \u{20ac}\n # }")"), R"("{a} €\n # }")");
    EXPECT_EQ(reckon_shape(R"("due {d + 1 day}: {x:>9,.2}")"),
              R"((Interpolation "due " (Hole (+ d (days 1))) ": " (Hole >9,.2 x)))");
    EXPECT_EQ(
        reckon_shape(R"("{f(on: "}{y}")}{ {1: 2}[1]}")"),
        R"((Interpolation (Hole (Call f (NamedArgument on (Interpolation "}" (Hole y))))) (Hole (Index (Map 1 2) 1))))");
}

TEST(ReckonGrammar, WordsThatAreAlsoNames) {
    EXPECT_EQ(reckon_shape("let to = days days; on = currency; currency to to on on"),
              "(Let to _ (days days)) (Assign on currency) (to currency to on)");
    EXPECT_EQ(reckon_shape("r.in.for(if: 1, to: 2)"),
              "(MethodCall for (Field in r) (NamedArgument if 1) (NamedArgument to 2))");
    EXPECT_EQ(reckon_shape("let 价格 = 1\nUSD\nweek"), "(Let 价格 _ 1) USD week");
    EXPECT_EQ(reckon_shape("let def = loop + is"), "(Let def _ (+ loop is))");
}

TEST(ReckonGrammar, LineBreaks) {
    EXPECT_EQ(reckon_shape("a +\n b\n-c\n(d)\n[e]"), "(+ a b) (- c) (Group d) (List e)");
    EXPECT_EQ(reckon_shape("(a\n - b)"), "(Group (- a b))");
    EXPECT_EQ(reckon_shape("xs # note\n\n  .f()\n  .n"), "(Field n (MethodCall f xs))");
    EXPECT_EQ(reckon_shape("f(|| {\n a\n -b\n}, c\n + d)"), "(Call f (Lambda _ (Block a (- b))) (+ c d))");
    EXPECT_EQ(reckon_shape("if a\n{ }\nelse { return }"), "(If a Block (Block (Return _)))");
    EXPECT_EQ(reckon_shape("#!/usr/bin/env reckon\nlet\u00A0n\u202F=\u30001"), "(Let n _ 1)");
}

TEST(ReckonGrammar, StatementsAndDefinitions) {
    EXPECT_EQ(reckon_shape("var m: {string: [int?]}? = none"),
              "(Var m (OptionalType (MapType string (ListType (OptionalType int)))) None)");
    EXPECT_EQ(reckon_shape("m[i, j].n %= 2"), "(Assign % (Field n (Index m i j)) 2)");
    EXPECT_EQ(reckon_shape("for r: Row in rows { continue }; while a { break }"),
              "(ForIn r Row rows (Block Continue)) (While a (Block Break))");
    EXPECT_EQ(reckon_shape("let v = if let a = b { a } else if c { 1 } else { 2 }"),
              "(Let v _ (IfLet a b (Block a) (If c (Block 1) (Block 2))))");
    EXPECT_EQ(reckon_shape("fn f(g: fn(int) -> EUR, n = 2,) -> int = |x: int, y| x"),
              "(Function f int (Lambda _ x (Parameter x int _) (Parameter y _ _)) "
              "(Parameter g (FunctionType EUR int) _) (Parameter n _ 2))");
    EXPECT_EQ(reckon_shape("struct R {\n to: string, in: int = 1\n on: date,\n}"),
              "(Struct R (Parameter to string _) (Parameter in int 1) (Parameter on date _))");
    EXPECT_EQ(reckon_shape("import \"lib.rk\"\ncurrency XBT(8)"), "(Import \"lib.rk\") (Currency XBT 8)");
}

TEST(ReckonGrammar, SpansAreExact) {
    const Parsed parsed(in_reckon, "let sum = (a).f(1) + \"{ b:5}\"  # note");
    const auto marked = [&](NodeId node) {
        return fmt::format("{}|{}", parsed.sources.text(parsed.tree[node].span),
                           parsed.sources.text(parsed.tree[node].name_span));
    };
    const NodeId let = parsed.tree.child(parsed.root, 0);
    const NodeId sum = parsed.tree.child(let, 1);
    const NodeId hole = parsed.tree.child(parsed.tree.child(sum, 1), 0);
    EXPECT_EQ(marked(let), "let sum = (a).f(1) + \"{ b:5}\"|sum");
    EXPECT_EQ(marked(sum), "(a).f(1) + \"{ b:5}\"|+");
    EXPECT_EQ(marked(parsed.tree.child(sum, 0)), "(a).f(1)|f");
    EXPECT_EQ(marked(hole), "{ b:5}|5");
    EXPECT_EQ(marked(parsed.tree.child(hole, 0)), "b|b");
}

TEST(ReckonGrammar, SlipsThatWouldGiveAWrongNumber) {
    expect_slips(in_reckon,
                 {
                     {"f(2027-3-15)", Code::malformed_date_literal, "2027-3-15", "`2027-03-15`"},
                     {"f(2027/03/15)", Code::malformed_date_literal, "2027/03/15", "`2027-03-15`"},
                     {"f(15-11-2027)", Code::malformed_date_literal, "15-11-2027"},
                     {"f(11/15/2027)", Code::malformed_date_literal, "11/15/2027"},
                     {"f(15.11.2027)", Code::malformed_date_literal, "15.11.2027"},
                     {"f(2027-11-155)", Code::malformed_date_literal, "2027-11-155"},
                     {"f(2027-11-15T09:30)", Code::malformed_date_literal, "2027-11-15T09:30"},
                     {"f(2027-15-11)", Code::impossible_date_literal, "2027-15-11"},
                     {"f(2027 - 03 - 15)", Code::leading_zero, "03"},
                     {"f(12,050.75)", Code::grouped_by_commas, "12,050.75", "`12_050.75`"},
                     {"let n = 1,250.75", Code::unexpected_token, ",", "group digits with `_`"},
                     {"f(0.0000000000000000001)", Code::literal_too_precise, "0.0000000000000000001"},
                     {"f(0.00000000000000001%)", Code::literal_too_precise, "0.00000000000000001%"},
                     {"f(1e999)", Code::literal_out_of_range, "1e999"},
                     {"f(-9223372036854775808 ^ 1)", Code::literal_out_of_range, "9223372036854775808"},
                     {"f(9%4)", Code::touching_percent, "9%"},
                     {"f(9%-4)", Code::touching_percent, "9%"},
                     {"f(9%(n))", Code::touching_percent, "9%"},
                     {"f(9% 4)", Code::unexpected_token, "4", "means percent"},
                     {"f(a ?? 0 + b)", Code::coalesce_beside_arithmetic, "??", "`(a ?? 0) + ...`"},
                     {"f(b * a ?? 1)", Code::coalesce_beside_arithmetic, "??", "`(a ?? 1)`"},
                     {"f(a to EUR * 2 + b)", Code::conversion_beside_arithmetic, "*", "`(a to EUR) * ...`"},
                     {"f([\n 1\n -2,\n])", Code::signed_line, "-"},
                     {"f([1 -2; 3, 4])", Code::signed_element, "-"},
                     {"f([9 EUR +4 EUR * 2 -1 EUR])", Code::signed_element, "+"},
                     {"f(net * rate% - fee)", Code::percent_before_minus, "%"},
                     {"f(net * (a + b)% -1)", Code::percent_before_minus, "%"},
                     {"f(net * 5 % - fee)", Code::percent_before_minus, "%"},
                     {"f(rate%)", Code::unexpected_token, ")", "divide anything else by 100"},
                     {"f(|n| {\n let net = n\n - tax\n})", Code::signed_statement, "- tax"},
                     {"f(|n| {\n let net = n\n   -tax\n})", Code::signed_statement, "-tax"},
                     {"let net = gross\n    - tax", Code::signed_statement, "- tax"},
                     {"f(1 000 000.50)", Code::grouped_by_other_marks, "1 000 000.50", "`1_000_000.50`"},
                     {"f(12'500)", Code::grouped_by_other_marks, "12'500", "`12_500`"},
                     {"f(0 < n <= 9)", Code::chained_operators, "<=", "`a < b and b <= c`"},
                     {"f(1..2..3)", Code::chained_operators, ".."},
                     {"f(0x10)", Code::malformed_number, "0x10"},
                     {"f(1_.5)", Code::malformed_number, "1_.5"},
                 });
}

TEST(ReckonGrammar, FaultyStrings) {
    expect_slips(in_reckon, {
                                {R"(f("a {b"))", Code::malformed_hole, "{", "`{{`"},
                                {R"(if s == "{" { f() })", Code::malformed_hole, "{"},
                                {R"(f("{}"))", Code::malformed_hole, "{}"},
                                {R"(f("{g(\"a\")}"))", Code::malformed_hole, "{", "no backslashes"},
                                {R"(f("{a b}"))", Code::unexpected_token, "b"},
                                {R"(f("\d"))", Code::unknown_escape, "\\d"},
                                {R"(f("\u{D800}"))", Code::unknown_escape, "\\u{D800}"},
                                {"f(\"a)\ng()", Code::unclosed_string, "\"a)"},
                                {"f(“a”)", Code::wrong_quotes, "“a”"},
                            });
}

TEST(ReckonGrammar, HabitsFromOtherLanguages) {
    expect_slips(in_reckon,
                 {
                     {"if a && b { }", Code::foreign_syntax, "&&", "`and`"},
                     {"if a || b { }", Code::foreign_syntax, "||", "`or`"},
                     {"if !a { }", Code::foreign_syntax, "!", "`not`"},
                     {"f(a ** 2)", Code::foreign_syntax, "**", "`^`"},
                     {"f(a === b)", Code::foreign_syntax, "===", "`==`"},
                     {"n++", Code::foreign_syntax, "++", "`+= 1`"},
                     {"n--\nf()", Code::foreign_syntax, "--", "`-= 1`"},
                     {"const n = 1", Code::foreign_syntax, "const", "`let`"},
                     {"let mut n = 1", Code::foreign_syntax, "mut", "`var`"},
                     {"n := 1", Code::foreign_syntax, ":=", "`let x"},
                     {"int n = 1", Code::unexpected_token, "int", "`let n = ...`"},
                     {"var n: int", Code::missing_initial_value, "n", "`var n: int = ...`"},
                     {"if a { } elif b { }", Code::foreign_syntax, "elif", "`else if`"},
                     {"if a:\n    f()\n    g()", Code::unexpected_token, ":", "in braces"},
                     {"if a = 1 { }", Code::unexpected_token, "=", "`==`"},
                     {"f() // what it's for", Code::foreign_syntax, "//", "`#`"},
                     {"// note", Code::unexpected_token, "//", "`#`"},
                     {"f(/* note */ 1)", Code::foreign_syntax, "/*", "`#`"},
                     {"f(True)", Code::misspelt_keyword, "True", "`true`"},
                     {"f(null)", Code::misspelt_keyword, "null", "`none`"},
                     {"f('a')", Code::wrong_quotes, "'a'", "\"a\""},
                     {"g(f\"{a}\")", Code::foreign_syntax, "f", "every string interpolates"},
                     {"f($5)", Code::foreign_syntax, "$", "`5 USD`"},
                     {"f(5 €)", Code::foreign_syntax, "€", "`5 EUR`"},
                     {"f(5 eur)", Code::unexpected_token, "eur", "capitals"},
                     {"f(a ? b : c)", Code::unexpected_token, "?", "`if condition"},
                     {"f(b if a else c)", Code::unexpected_token, "if", "comes first"},
                     {"f(xs[1:2])", Code::unexpected_token, ":", "slice(list, from, to)"},
                     {"f(a=1)", Code::unexpected_token, "=", "`a: ...`"},
                     {"f(x => x)", Code::foreign_syntax, "=>", "`|x|"},
                     {"f(lambda x: x)", Code::unexpected_token, "x", "`|x|"},
                     {"print n", Code::unexpected_token, "n", "parentheses"},
                     {"for (i = 0; i < 3; i++) { }", Code::unexpected_token, "(", "`for i in 0..n"},
                     {"let p = Point{x: 1}", Code::unexpected_token, "{", "as a call"},
                     {"let xs: List<int> = []", Code::unexpected_token, "<", "`[int]`"},
                     {"f() = 1", Code::not_assignable, "f()"},
                     {"  struct P { }", Code::nested_definition, "struct"},
                 });
    EXPECT_EQ(reckon_shape("currency gold(2)"),
              "1:10 " + std::string(name_of(Code::malformed_currency_code)));
    EXPECT_EQ(reckon_shape("import math"), "1:8 unexpected_token");
}

TEST(ReckonGrammar, BrokenDeclarationsStillDeclare) {
    const Parsed parsed(in_reckon,
                        "def twice(x):\n"
                        "    return x * 2\n"
                        "let a = (1 + )\n"
                        "const b = 2\n"
                        "print(f(a)\n"
                        "print(b)\n"
                        "struct P { x: int y: int }\n");
    EXPECT_EQ(parsed.faults(),
              "1:1 foreign_syntax, 1:13 unexpected_token, 3:14 unexpected_token, 4:1 foreign_syntax, "
              "5:11 unexpected_token, 7:19 unexpected_token");
    EXPECT_EQ(parsed.items(parsed.root),
              "(Function twice _ (Block (damaged) (Return (* x 2))) (Parameter x _ _)) (Let a _ Invalid) "
              "(Var b _ 2) Invalid (Call print b) (Struct P (damaged) (Parameter x int _))");
}

TEST(ReckonGrammar, KnowsWhenMoreLinesCouldCompleteTheText) {
    const auto is_incomplete = [](const char* text) {
        return syntax::is_incomplete(dialects::reckon_grammar(), {"test", text, 1});
    };
    for (const char* text : {"fn f() {", "fn f()", "if a {\n  f()\n", "if a { } else", "f(1,", "[1; 2",
                             "let n =", "1 +\n", "struct P {\n x: int\n", "{1: 2", "xs.map(|x| {", "xs."})
        EXPECT_TRUE(is_incomplete(text)) << text;
    for (const char* text : {"", "f()", "let n", "let", "f(\"a", "f(1 2,", "1 +* (", "}", "\"{1 +}\""})
        EXPECT_FALSE(is_incomplete(text)) << text;
}

}  // namespace
}  // namespace rk::grammar_tests
