#include "fmt/formatter.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace rk::formatter {
namespace {

std::string formatted(const std::string& text) {
    const Result result = format(text, "test.rk");
    return result.text ? *result.text : "error: " + result.diagnostics.all().at(0).message;
}

void expect_format(const std::string& text, const std::string& expected) {
    EXPECT_EQ(formatted(text), expected);
    EXPECT_EQ(formatted(expected), expected);
}

TEST(Formatter, SpacesOperatorsAndPunctuation) {
    expect_format("let x:int=- a*( b+- 1 )^2- - -c", "let x: int = -a * (b + -1) ^ 2 - - -c\n");
    expect_format("f ( a ,on :d ) [ 0 ] . g ( ) . in", "f(a, on: d)[0].g().in\n");
    expect_format("x=9.50EUR to ( c )on d+1day", "x = 9.50 EUR to (c) on d + 1 day\n");
    expect_format("for i in 0 ..= n{s+=i %2 *5%}", "for i in 0..=n { s += i % 2 * 5% }\n");
    expect_format("if not( a )and b in[ 1,2 ]{ }else{return( 1 )}",
                  "if not (a) and b in [1, 2] {} else { return (1) }\n");
    expect_format("let m:{ string:[int ?] }={ \"a{ x }\" :[ ] }",
                  "let m: {string: [int?]} = {\"a{ x }\": []}\n");
    expect_format("fn f (g:fn ( int )->int,n=1)->int=| a,b:int |( a )",
                  "fn f(g: fn(int) -> int, n = 1) -> int = |a, b: int| (a)\n");
    expect_format("f(||1,| |{2},|a| |b|-b)", "f(|| 1, || { 2 }, |a| |b| -b)\n");
    expect_format("struct P{x:int,y:int}\ncurrency XAB ( 2 )",
                  "struct P { x: int, y: int }\ncurrency XAB(2)\n");
}

TEST(Formatter, KeepsApartWhatWouldBeReadAsOne) {
    expect_format("5 . abs ( ) + 5 .\nabs()", "5.abs() + 5 .\n    abs()\n");
    expect_format("5% (a) + 5% [0]", "5% (a) + 5% [0]\n");
    expect_format("a\n-# owed\nb % -# step\nc", "a\n-          # owed\n    b % -  # step\n    c\n");
}

TEST(Formatter, DropsOnlyNeedlessSemicolons) {
    expect_format("a ;b;;c;\n;d; # note\nif a { b; }\n[1 ;\n]", "a; b; c\nd  # note\nif a { b }\n[1;\n]\n");
}

TEST(Formatter, IndentsBlocksAndContinuedLines) {
    expect_format(R"(fn f(a,
b) {
if a and
b {
return a +
b
}
else if b
{
xs
.map(|x| {
x
})
.sum()
}
let v = if a { 1 }
else { 2 }
g([
1,
2 *
3,
], {
1: 2,
})
let m = [1, 2;
3, 4]
}
struct P {
		x: int
}
)",
                  R"(fn f(a,
    b) {
    if a and
        b {
        return a +
            b
    }
    else if b
    {
        xs
            .map(|x| {
                x
            })
            .sum()
    }
    let v = if a { 1 }
        else { 2 }
    g([
        1,
        2 *
            3,
    ], {
        1: 2,
    })
    let m = [1, 2;
             3, 4]
}
struct P {
    x: int
}
)");
}

TEST(Formatter, KeepsCommentsAndSingleBlankLines) {
    expect_format(
        "#!/usr/bin/env reckon\n\n\n  #first \nlet é = \"#\" # a\nlet longer = 2# b\nif é {\n\n# "
        "inside\nf()\n\n\n# last\n\n}\n\n# end",
        "#!/usr/bin/env reckon\n\n#first\nlet é = \"#\"     # a\nlet longer = 2  # b\nif é {\n    # inside\n "
        "   f()\n\n    # last\n}\n\n# end\n");
    expect_format("\n\nxs\n# why\n.f()\n\n\n", "xs\n    # why\n    .f()\n");
    expect_format(" \n", "");
}

TEST(Formatter, GivesTheErrorsOfABrokenFile) {
    const Result result = format("let a = 1\nlet b = )\n", "broken.rk");
    EXPECT_FALSE(result.text);
    ASSERT_EQ(result.diagnostics.all().size(), 1);
    const Location place = result.sources.locate(result.diagnostics.all()[0].span.begin);
    EXPECT_EQ(place.file->name, "broken.rk");
    EXPECT_EQ(place.line, 2);
}

TEST(Formatter, DoesNotHideASlipThatOnlySpacingShows) {
    for (const char* text : {"f(|| {\n let net = gross\n   -tax\n})", "f(|| {\n let net = gross\n - tax\n})",
                             "f([1 -2])", "f(rate% - 1)"})
        EXPECT_FALSE(format(text, "test.rk").text) << text;
}

TEST(Formatter, HandlesTheLongestChains) {
    std::string chain = "1";
    for (int i = 0; i < 19'000; ++i) chain += " ^ 1";
    EXPECT_EQ(formatted(chain), chain + "\n");
}

TEST(Formatter, IsIdempotentAndKeepsCommentsWhereverBlanksFall) {
    const std::string tokens =
        "struct P { x : [ int ] ? = none , y : fn ( int ) } ; fn f ( a , b = - 1 ) -> int { if let v = a { "
        "return v ; } "
        "else { b -= - - 2% } ; for i in 0 .. 5 . abs ( ) { g ( [ 1 , 2 ; 3 , 4 ] , on : { 1 : | x | { x } } "
        ") [ 0 ] } } ";
    const char* const blanks[] = {"", "  ", "\n", "\n\n\n\t", " # note\n", "\n# note\n", ";"};
    std::mt19937 random(3);
    int accepted = 0;
    for (int round = 0; round < 500; ++round) {
        std::string text;
        for (const char c : tokens)
            text += c == ' ' && random() % 20 == 0 ? blanks[random() % std::size(blanks)] : std::string(1, c);
        const Result result = format(text, "test.rk");
        if (!result.text) continue;
        ++accepted;
        ASSERT_EQ(formatted(*result.text), *result.text) << text;
        ASSERT_EQ(std::count(result.text->begin(), result.text->end(), '#'),
                  std::count(text.begin(), text.end(), '#'));
    }
    EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace rk::formatter
