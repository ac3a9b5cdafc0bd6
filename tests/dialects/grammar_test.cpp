// The grammars of the five specified dialects.

#include "grammar_fixture.h"

namespace rk::grammar_tests {
namespace {

TEST(CmmGrammar, LogicBindsTighterThanComparison) {
    EXPECT_EQ(value_shape(in_cmm, "a < b && c + 1"), "(< a (And b (+ c 1)))");
    EXPECT_EQ(value_shape(in_cmm, "a || b && c"), "(And (Or a b) c)");
    EXPECT_EQ(value_shape(in_cmm, "a < b == c"), "(== (< a b) c)");
    EXPECT_EQ(value_shape(in_cmm, "!a * -b % c - d"), "(- (% (* (! a) (- b)) c) d)");
    expect_slips(in_cmm, {
                             {"x = n > 0 && n < 9;", Code::mixed_logic, "x = n > 0 && n < 9",
                              "`x = (n > (0 && n)) < 9`"},
                             {"f(a || b\n   && c);", Code::mixed_logic, "a || b\n   && c", "`(a || b) && c`"},
                         });
    EXPECT_EQ(Parsed(in_cmm, in_cmm.wrap("x = (n > 0) && (n < 9) && !m;")).faults(), "");
}

TEST(CmmGrammar, CastsStepsAndLiterals) {
    EXPECT_EQ(value_shape(in_cmm, "( int )-x / (double)2"), "(/ ((int) (- x)) ((double) 2))");
    EXPECT_EQ(value_shape(in_cmm, "9--4"), "(- 9 -4)");
    EXPECT_EQ(value_shape(in_cmm, ".25 + 010"), "(+ (Float 0.25) 10)");
    EXPECT_EQ(value_shape(in_cmm, "-9223372036854775808"), "-9223372036854775808");
    EXPECT_EQ(shape(in_cmm, "i++; j --; ++k;"), "(Assign + i 1) (Assign - j 1) (Assign + k 1)");
    EXPECT_EQ(shape(in_cmm, "a = b %= 3;"), "(Assign a (Assign % b 3))");
    EXPECT_EQ(shape(in_cmm, R"(print("\t\\" + _n /* c */); // d)"), R"((Call print (+ "\t\\" _n)))");
}

TEST(CmmGrammar, Statements) {
    EXPECT_EQ(program_shape(in_cmm, "double p, q = 1; void f(int n) { return; }"),
              "(Sequence (Var p double _) (Var q double 1)) (Function f void (Block (Return _)) (Parameter n "
              "int _))");
    EXPECT_EQ(shape(in_cmm, "int n -= 2;"), "(Var n int (- 0 2))");
    EXPECT_EQ(shape(in_cmm, "for (;;) break;"), "(For _ _ _ (Block Break))");
    EXPECT_EQ(shape(in_cmm, "for (int i = 9; i; i--) { continue; }"),
              "(For (Var i int 9) i (Assign - i 1) (Block Continue))");
    EXPECT_EQ(shape(in_cmm, "if (a) if (b) f(); else if (c) g(); else { }"),
              "(If a (Block (If b (Block (Call f)) (If c (Block (Call g)) Block))) _)");
}

TEST(CmmGrammar, Slips) {
    expect_slips(in_cmm,
                 {
                     {"int n = 4 ~ 2;", Code::unexpected_character, "~"},
                     {"int n = 4 − 2;", Code::unexpected_character, "−", "write `-`"},
                     {"int n = \x01;", Code::unexpected_character, "\x01", "U+0001"},
                     {"int żółw = 1;", Code::malformed_name, "żółw"},
                     {"int while = 1;", Code::keyword_as_name, "while"},
                     {"n = 9223372036854775808;", Code::literal_out_of_range, "9223372036854775808"},
                     {"n = 1 - 9223372036854775808;", Code::literal_out_of_range, "9223372036854775808"},
                     {"n = 1e5;", Code::malformed_number, "1e5", "exponent"},
                     {"n = 5.;", Code::malformed_number, "5."},
                     {"n = 1.2.3;", Code::malformed_number, "1.2.3"},
                     {"n = 12ab;", Code::malformed_number, "12ab"},
                     {"n = m++;", Code::unexpected_token, "++", "only as a statement"},
                     {"n = \"text\";", Code::misplaced_string, "\"text\""},
                     {"print(f(\"text\"));", Code::misplaced_string, "\"text\""},
                     {"print(\"text);\nreturn 0;", Code::unclosed_string, "\"text);"},
                     {R"(print("\u{41}");)", Code::unknown_escape, "\\u"},
                     {"print('text');", Code::wrong_quotes, "'text'"},
                     {"n + 1;", Code::not_a_statement, "n + 1"},
                     {"f() = 1;", Code::not_assignable, "f()"},
                     {"long n = 1;", Code::unexpected_token, "long", "expected a type (`int` or `double`)"},
                     {"int n[4];", Code::foreign_syntax, "[", "no arrays"},
                     {"# note", Code::foreign_syntax, "#", "starts with `//`"},
                     {"/* note", Code::unclosed_comment, "/*"},
                     {"  int f() { return 1; }", Code::nested_definition, "int"},
                     {"for (int i = 0, j < 3; i++) { }", Code::unexpected_token, "<"},
                     {"f(1, );", Code::unexpected_token, ")"},
                 });
}

TEST(CmmGrammar, ReportsEachIndependentErrorAndKeepsDeclarations) {
    const Parsed parsed(in_cmm,
                        "int main() {\n"
                        "    int a = 1\n"
                        "    int b = * 2;\n"
                        "    if (a > 1 {\n"
                        "        a = ;\n"
                        "    }\n"
                        "    whlie (a) { b = ; }\n"
                        "int f(int n, 3) { return n }\n");
    EXPECT_EQ(parsed.faults(),
              "2:14 unexpected_token, 3:13 unexpected_token, 4:15 unexpected_token, 5:13 unexpected_token, "
              "7:15 unexpected_token, 7:21 unexpected_token, 7:24 unclosed_block, 8:14 unexpected_token, "
              "8:28 unexpected_token");
    EXPECT_EQ(parsed.items(parsed.root),
              "(Function main int (Block (damaged) (Var a int 1) (Var b int Invalid) "
              "(If Invalid (Block (damaged) Invalid) _) Invalid)) "
              "(Function f (damaged) int (Block (Return n)) (Parameter n int _))");
}

TEST(CmmGrammar, PointsAtTheBraceThatTheIndentationLeavesOpen) {
    const Parsed parsed(in_cmm, "int main() {\n    if (a) {\n        f();\n    g();\n}\n");
    ASSERT_EQ(parsed.diagnostics.all().size(), 1);
    EXPECT_EQ(parsed.diagnostics.all()[0].code, Code::unclosed_block);
    EXPECT_EQ(parsed.sources.locate(parsed.diagnostics.all()[0].labels.at(0).span.begin).line, 2);
}

TEST(CurrencyGrammar, Precedence) {
    EXPECT_EQ(value_shape(in_currency, "-a USD * b @ c"), "(* (- (Amount USD a)) (@ b c))");
    EXPECT_EQ(value_shape(in_currency, "!a + b < c and d or e"), "(Or (And (< (! (+ a b)) c) d) e)");
    EXPECT_EQ(value_shape(in_currency, "75PLN - 2. - 0.1234560000"),
              "(- (- (Amount PLN (Decimal 75)) (Decimal 2)) (Decimal 0.123456))");
    EXPECT_EQ(value_shape(in_currency, "(a + f(b)) chf"), "(Amount chf (Group (+ a (Call f b))))");
}

TEST(CurrencyGrammar, Statements) {
    EXPECT_EQ(shape(in_currency, "cur opłata = a; # note\nprint(\"x\", opłata);"),
              "(Var opłata cur a) (Call print \"x\" opłata)");
    EXPECT_EQ(shape(in_currency, "if (a) { } else if (b) { } while (c) { return; }"),
              "(If a Block (If b Block _)) (While c (Block (Return _)))");
    EXPECT_EQ(program_shape(in_currency, "void f() { }\x03 what follows is not read $"),
              "(Function f void Block)");
    EXPECT_EQ(program_shape(in_currency, "num n = 1;"), "1:1 unexpected_token");
}

TEST(CurrencyGrammar, Slips) {
    expect_slips(in_currency,
                 {
                     {"If (a) { }", Code::misspelt_keyword, "If", "keyword"},
                     {"n = a AND b;", Code::misspelt_keyword, "AND"},
                     {"num n;", Code::missing_initial_value, "n"},
                     {"num cur = 1;", Code::keyword_as_name, "cur"},
                     {"n = 0.1234567;", Code::literal_too_precise, "0.1234567", "--precision"},
                     {"n = 999999999999999999999;", Code::literal_out_of_range, "999999999999999999999"},
                     {"n = 012;", Code::leading_zero, "012"},
                     {"n = .5;", Code::malformed_number, ".5"},
                     {"n = a < b < c;", Code::chained_operators, "<"},
                     {"n = a @ 5;", Code::unexpected_token, "5"},
                     {"n = a && b;", Code::foreign_syntax, "&&", "write `and`"},
                     {"n = 1\nm = 2;", Code::unexpected_token, "", "expected `;`"},
                     {"print(\"a\" + n);", Code::unexpected_token, "+", "an argument of its own"},
                     {"print(n + \"a\");", Code::misplaced_string, "\"a\""},
                     {"break;", Code::foreign_syntax, "break"},
                     {"if (a) n = 1;", Code::unexpected_token, "n", "expected `{`"},
                 });
    expect_slips(in_currency, {{"n = 1.0 + 1.5;", Code::literal_too_precise, "1.5"}}, {.precision = 0});
}

TEST(DateGrammar, LiteralsAndPrecedence) {
    EXPECT_EQ(value_shape(in_date, "[2024:02:29] - (1987:11:03)"), "(- (Date 2024-02-29) (Date 1987-11-03))");
    EXPECT_EQ(value_shape(in_date, "{1y14m40d}"), "(Period 2 years 2 months 40 days)");
    EXPECT_EQ(value_shape(in_date, "”a\\”b” + “c\"” + \"”\""), "(+ (+ \"a”b\" \"c\\\"\") \"”\")");
    EXPECT_EQ(value_shape(in_date, "8 / 4 / 2.5"), "(/ (/ 8 4) (Float 2.5))");
    EXPECT_EQ(value_shape(in_date, "!a + 1 < b or True and False"),
              "(And (Or (< (! (+ a 1)) b) (Bool true)) (Bool false))");
    expect_slips(in_date,
                 {{"x = a < 1 or b and c", Code::mixed_logic, "a < 1 or b and c", "`(a < 1 or b) and c`"}});
}

TEST(DateGrammar, Indentation) {
    EXPECT_EQ(
        program_shape(in_date,
                      "date d\n"
                      "fun bool f(int n):\n"
                      "\tif n:  // note\n"
                      "\t\twhile n: n = g(1,\n"
                      "2)\n"
                      "\n"
                      "   # a comment's indent does not count\n"
                      "\telse if m:\n"
                      "\t  return\n"
                      "\treturn -n\n"
                      "int last = 1"),
        "(Var d date _) (Function f bool (Block (If n (Block (While n (Block (Assign n (Call g 1 2))))) "
        "(If m (Block (Return _)) _)) (Return (- n))) (Parameter n int _)) (Var last int 1)");
    EXPECT_EQ(shape(in_date, "if a:\n  if b:\n   f()\n else:\n  g()"),
              "(If a (Block (If b (Block (Call f)) _)) (Block (Call g)))");
    EXPECT_EQ(shape(in_date, "f()\n\u00A0g()"), "(Call f) (Call g)");
    EXPECT_EQ(program_shape(in_date, "  int n\n"), "1:3 unexpected_indent");
}

TEST(DateGrammar, Slips) {
    expect_slips(in_date, {
                              {"if a:\n f()", Code::missing_indent, "f"},
                              {"f()\n   g()\n   h()", Code::unexpected_indent, "g"},
                              {"f()\n\tg()", Code::inconsistent_indent, "g"},
                              {"if a:\n     f()\n   g()", Code::inconsistent_indent, "g"},
                              {"if a\n  f()", Code::unexpected_token, "", "expected `:`"},
                              {"if (a:\n  f()", Code::unexpected_token, ":"},
                              {"f()\n else:\n  g()", Code::unexpected_token, "else", "straight after"},
                              {"for i in xs:\n  f()\n  g()", Code::foreign_syntax, "for"},
                              {"int n = 1 +\n f()", Code::unexpected_token, "", "the end of the line"},
                              {"d = [2025:04:31]", Code::impossible_date_literal, "[2025:04:31]",
                               "April 2025 has 30 days"},
                              {"d = [0000:01:01]", Code::impossible_date_literal, "[0000:01:01]"},
                              {"d = [2025:4:30]", Code::malformed_date_literal, "[2025:4:30]"},
                              {"d = [2025-04-30]", Code::malformed_date_literal, "[2025-04-30]"},
                              {"t = {3m}", Code::malformed_period_literal, "{3m}"},
                              {"t = {0y0m99999999999d}", Code::literal_out_of_range, "{0y0m99999999999d}"},
                              {"n = 07", Code::leading_zero, "07"},
                              {"n = 1;", Code::foreign_syntax, ";"},
                              {"fun int g():\n  return 1", Code::nested_definition, "fun"},
                          });
}

TEST(MatrixGrammar, ExpressionsAndStatements) {
    EXPECT_EQ(value_shape(in_matrix, "a || !b + c == d && e"), "(Or a (And (== (! (+ b c)) d) e))");
    EXPECT_EQ(value_shape(in_matrix, "-m.getValue(0, 01) * 2."),
              "(* (- (MethodCall getValue m (Float 0) (Float 1))) (Float 2))");
    EXPECT_EQ(shape(in_matrix, "var m; # one\ntwo # m.determinant(); printf(\"#\"); while (m) { break; }"),
              "(Var m _ _) (MethodCall determinant m) (Call printf \"#\") (While m (Block Break))");
    EXPECT_EQ(program_shape(in_matrix, "#!/usr/bin/env reckon\nfunction f(a) { }"),
              "(Function f _ Block (Parameter a _ _))");
    expect_slips(in_matrix, {
                                {"m = [1 2; 3 4];", Code::foreign_syntax, "[", "reserved"},
                                {"# never closed", Code::unclosed_comment, "#"},
                                {"print(\"a\");", Code::misplaced_string, "\"a\"", "`printf`"},
                                {"n = m.rows;", Code::unexpected_token, ";", "expected `(`"},
                                {"var _m;", Code::malformed_name, "_m"},
                                {"if (a < b < c) { }", Code::chained_operators, "<", "&&"},
                            });
}

TEST(SimplGrammar, VectorsAndTheLetterX) {
    EXPECT_EQ(value_shape(in_simpl, "x x x + [1, -n] x[3,4,5]"), "(+ (x x x) (x ([] 1 (- n)) ([] 3 4 5)))");
    EXPECT_EQ(value_shape(in_simpl, "!a % b < c == d || e && f"), "(Or (== (< (! (% a b)) c) d) (And e f))");
    EXPECT_EQ(value_shape(in_simpl, "-2147483648 + 2147483647"), "(+ -2147483648 2147483647)");
    EXPECT_EQ(shape(in_simpl, "x := 1; { x = 2; } // note"), "(Var x _ 1) (Block (Assign x 2))");
    expect_slips(in_simpl,
                 {
                     {"n := 2147483648;", Code::literal_out_of_range, "2147483648", "to 2147483647"},
                     {"n := -2147483649;", Code::literal_out_of_range, "2147483649"},
                     {"n := 1.5;", Code::malformed_number, "1.5"},
                     {"v := [1, 2, 3, 4];", Code::vector_literal_size, "[1, 2, 3, 4]"},
                     {"s := \"a\";", Code::misplaced_string, "\"a\""},
                     {"n := 1\nx = 2;", Code::unexpected_token, "", "expected `;`"},
                 });
}

TEST(SimplGrammar, OnlyAFinalCallYields) {
    EXPECT_EQ(shape(in_simpl, "f(); g(1);"), "(Call f) (Yield (Call g 1))");
    EXPECT_EQ(shape(in_simpl, "print(1);"), "(Call print 1)");
    EXPECT_EQ(shape(in_simpl, "if (a) { f(); }"), "(If a (Block (Call f)) _)");
}

}  // namespace
}  // namespace rk::grammar_tests
