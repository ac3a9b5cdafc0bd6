#include <cmath>

#include "base/limits.h"
#include "runtime/format.h"
#include "runtime_fixture.h"

namespace rk::runtime {
namespace {

using ShowTest = RuntimeTest;

TEST_F(ShowTest, ShowsEveryKindOfValue) {
    EXPECT_EQ(shown(integer(INT64_MIN)), "-9223372036854775808");
    EXPECT_EQ(shown(list({decimal("-2.50")})), "[-2.5]");
    EXPECT_EQ(shown(money("5", "USD")), "5.00 USD");
    EXPECT_EQ(shown(make(types.date, {31})), "1970-02-01");
    EXPECT_EQ(shown(make(types.period, {13, 2})), "1 year 1 month 2 days");
    EXPECT_EQ(shown(make(types.currency, {money("1", "CHF").words[2]})), "CHF");
    EXPECT_EQ(shown(compose(types.vec3, {floating(1), floating(2.5), floating(3)})), "vec3(1, 2.5, 3)");
    EXPECT_EQ(shown(make(types.none, {})), "none");
    EXPECT_EQ(shown(make(types.function({types.integer}, types.date), {0})), "<fn(int) -> date>");
    EXPECT_EQ(shown(list({}, types.integer)), "[]");

    const Value matrix = own(heap.make_matrix(2, 2));
    for (int i = 0; i < 4; ++i) matrix.object()->cells()[i] = i + 1;
    EXPECT_EQ(shown(matrix), "[1, 2; 3, 4]");
}

TEST_F(ShowTest, QuotesOnlyNestedStrings) {
    const Value note = compose(types.optional(types.string), {boolean(true), text("a \"b\"\n\\ż")});
    EXPECT_EQ(shown(note), "a \"b\"\n\\ż");
    EXPECT_EQ(shown(compose(types.make_struct("Row", {{"note", note.type}, {"paid", types.boolean}}),
                            {note, boolean(false)})),
              R"(Row(note: "a \"b\"\n\\ż", paid: false))");
}

TEST_F(ShowTest, FloatsHaveTheShortestDigits) {
    const std::pair<double, const char*> cases[] = {{3, "3"},
                                                    {0.1 + 0.2, "0.30000000000000004"},
                                                    {-0.0, "0"},
                                                    {1e15, "1000000000000000"},
                                                    {1e16, "1e+16"},
                                                    {-1.2345678901234567e-6, "-0.0000012345678901234567"},
                                                    {2.5e-7, "2.5e-07"},
                                                    {5e-324, "5e-324"},
                                                    {-INFINITY, "-inf"},
                                                    {-NAN, "nan"}};
    for (const auto& [value, expected] : cases) EXPECT_EQ(show_float(value), expected);
}

TEST_F(ShowTest, AValueThatSharesItsPartsStaysWithinTheGuard) {
    Value huge = integers({1});
    for (int i = 0; i < 100; ++i) huge = list({huge, huge});
    EXPECT_EQ(show_excerpt(context, huge).size(), limits::quoted_bytes + 3);
    guard.limit_memory(1 << 20);
    EXPECT_RAISES(shown(huge), Code::out_of_memory);
    guard.stop(Guard::Reason::TimedOut);
    EXPECT_RAISES(write_value(context, huge), Code::timed_out);
}

TEST_F(ShowTest, WritesALongValueWhole) {
    const Value numbers = integers(std::vector<int64_t>(5000, 42));
    write_value(context, numbers);
    EXPECT_EQ(output.str().size(), 20'000U);
    EXPECT_TRUE(output.str() == shown(numbers));
}

class FormatTest : public RuntimeTest {
protected:
    std::string formatted(const Value& value, std::string_view spec) {
        return shown(call(text_builtins(), "$append_formatted", {text(""), value, text(spec)}, types.string));
    }
};

TEST_F(FormatTest, AlignsByCharacters) {
    EXPECT_EQ(formatted(text("żółw"), "6"), "żółw  ");
    EXPECT_EQ(formatted(text("ab"), "·^5"), "·ab··");
    EXPECT_EQ(formatted(text("longer"), ">3"), "longer");
    EXPECT_EQ(formatted(text("7"), ">03"), "007");
    EXPECT_EQ(formatted(integers({1}), ">>5"), ">>[1]");
    EXPECT_EQ(formatted(integer(42), "5"), "   42");
    EXPECT_EQ(formatted(integer(-42), "*=6"), "-***42");
    EXPECT_EQ(formatted(integer(42), ""), "42");
    EXPECT_EQ(formatted(make(types.optional(types.decimal), {0, 0, 0}), "6.2"), "  none");
}

TEST_F(FormatTest, SignsZerosAndGroups) {
    EXPECT_EQ(formatted(integer(INT64_MIN), ",d"), "-9,223,372,036,854,775,808");
    EXPECT_EQ(formatted(integer(123456), "+_"), "+123_456");
    EXPECT_EQ(formatted(integer(5), " "), " 5");
    EXPECT_EQ(formatted(integer(-5), "04"), "-005");
    EXPECT_EQ(formatted(integer(1234), "08,"), "0,001,234");
    EXPECT_EQ(formatted(decimal("-12.5"), "010,.2"), "-00,012.50");
    EXPECT_EQ(formatted(money("-1234567.5", "PLN"), ">19,"), "  -1,234,567.50 PLN");
    EXPECT_EQ(formatted(floating(-INFINITY), "6,.2"), "  -inf");
}

TEST_F(FormatTest, RoundsHalfUpOnTheDigitsThatPrintShows) {
    EXPECT_EQ(formatted(floating(2.675), ".2"), "2.68");
    EXPECT_EQ(formatted(floating(1e22), ",.0f"), "10,000,000,000,000,000,000,000");
    EXPECT_EQ(formatted(floating(5e-7), ".6"), "0.000001");
    EXPECT_EQ(formatted(floating(5e-300), ".2"), "0.00");
    EXPECT_EQ(formatted(decimal("-2.5"), ".0"), "-3");
    EXPECT_EQ(formatted(decimal("0.5"), ".0"), "1");
    EXPECT_EQ(formatted(decimal("999.995"), ",.2"), "1,000.00");
    EXPECT_EQ(formatted(decimal("-0.004"), ".2"), "0.00");
    EXPECT_EQ(formatted(integer(0), ".2"), "0.00");
    EXPECT_EQ(formatted(money("1.455", "EUR"), ".2"), "1.46 EUR");
    EXPECT_EQ(formatted(money("0", "EUR"), ".0"), "0 EUR");
}

TEST_F(FormatTest, Styles) {
    EXPECT_EQ(formatted(floating(1.5), "f"), "1.500000");
    EXPECT_EQ(formatted(money("0", "EUR"), "f"), "0.00 EUR");
    EXPECT_EQ(formatted(decimal("0.075"), "%"), "7.5%");
    EXPECT_EQ(formatted(decimal("2"), "%"), "200%");
    EXPECT_EQ(formatted(decimal("0"), ".1%"), "0.0%");
    EXPECT_EQ(formatted(floating(0.12345), "8.2%"), "  12.35%");
    EXPECT_EQ(formatted(integer(99950), ".2e"), "1.00e+05");
    EXPECT_EQ(formatted(decimal("-0.00125"), "e"), "-1.25e-03");
    EXPECT_EQ(formatted(floating(0), ".1e"), "0.0e+00");
}

TEST_F(FormatTest, RefusesWhatIsMalformedOrUnsuited) {
    for (const char* spec : {".", "x", ",5", "5.2ff", "ż", ".-1", "<<<"})
        EXPECT_RAISES(parse_format(spec, types.decimal), Code::format_malformed);
    for (const char* spec : {".2", ",", "+", "05", "d"})
        EXPECT_RAISES(parse_format(spec, types.string), Code::format_unsuited);
    for (const char* spec : {"d", "%", "e", "s"})
        EXPECT_RAISES(parse_format(spec, types.money), Code::format_unsuited);
    EXPECT_RAISES(parse_format(".2d", types.integer), Code::format_unsuited);
}

TEST_F(FormatTest, LimitsWidthAndPlaces) {
    const std::string most = std::to_string(limits::format_width),
                      over = std::to_string(limits::format_width + 1);
    EXPECT_EQ(formatted(integer(1), most).size(), limits::format_width);
    EXPECT_EQ(formatted(integer(1), "." + most).size(), limits::format_width + 2);
    for (const std::string& spec : {over, "." + over, std::string(40, '9')})
        EXPECT_RAISES(parse_format(spec, types.integer), Code::format_too_large);
}

class TextTest : public RuntimeTest {
protected:
    std::string string_from(std::string_view start, const std::vector<Value>& arguments) {
        return shown(call(text_builtins(), start, arguments, types.string));
    }
    std::string strings_from(std::string_view start, const std::vector<Value>& arguments) {
        return shown(call(text_builtins(), start, arguments, types.list(types.string)));
    }
};

TEST_F(TextTest, SplitsAndJoins) {
    EXPECT_EQ(strings_from("split(text: string, ", {text("::a::::b:"), text("::")}),
              R"(["", "a", "", "b:"])");
    EXPECT_EQ(strings_from("split(text: string, ", {text(""), text(",")}), R"([""])");
    EXPECT_EQ(strings_from("split(text: string)", {text(" a\t\nbż\u00a0c")}), R"(["a", "bż", "c"])");
    EXPECT_EQ(strings_from("split(text: string)", {text("  ")}), "[]");
    EXPECT_EQ(strings_from("chars", {text("a€")}), R"(["a", "€"])");
    EXPECT_EQ(string_from("join", {list({text("a"), text(""), text("b")}), text("-")}), "a--b");
    EXPECT_RAISES(strings_from("split(text: string, ", {text("a"), text("")}), Code::empty_search_text);
}

TEST_F(TextTest, ChangesCaseInAnyScript) {
    EXPECT_EQ(string_from("upper", {text("żółć, Grüße")}), "ŻÓŁĆ, GRÜSSE");
    EXPECT_EQ(string_from("lower", {text("ŁÓDŹ Ä ΣΟΦΟΣ")}), "łódź ä σοφος");
}

TEST_F(TextTest, SearchesAndReplaces) {
    EXPECT_EQ(string_from("replace", {text("aaa"), text("aa"), text("aaa")}), "aaaa");
    EXPECT_RAISES(string_from("replace", {text("a"), text(""), text("b")}), Code::empty_search_text);
    EXPECT_EQ(shown(call(text_builtins(), "in", {text(""), text("")}, types.boolean)), "true");
    EXPECT_EQ(shown(call(text_builtins(), "in", {text("ab"), text("ba")}, types.boolean)), "false");
}

TEST_F(TextTest, SlicesByCharactersAndNeverClamps) {
    EXPECT_EQ(string_from("slice", {text("żółw"), integer(1), integer(4)}), "ółw");
    EXPECT_EQ(string_from("slice", {text("żółw"), integer(4), integer(4)}), "");
    const std::pair<int64_t, int64_t> outside[] = {
        {-1, 2}, {2, 1}, {0, 5}, {5, 5}, {INT64_MIN, INT64_MAX}, {1, INT64_MIN}};
    for (const auto& [from, to] : outside)
        EXPECT_RAISES(string_from("slice", {text("żółw"), integer(from), integer(to)}),
                      Code::slice_out_of_range);
}

TEST_F(TextTest, Repeats) {
    EXPECT_EQ(string_from("repeat", {text("ab"), integer(5)}), "ababababab");
    EXPECT_EQ(string_from("repeat", {text(""), integer(INT64_MAX)}), "");
    EXPECT_RAISES(string_from("repeat", {text("ab"), integer(-1)}), Code::negative_count);
    EXPECT_RAISES(string_from("repeat", {text("ab"), integer(INT64_MAX)}), Code::out_of_memory);
}

TEST_F(TextTest, AppendingLeavesASharedStringAlone) {
    const Value start = text("n=");
    EXPECT_EQ(string_from("$append(", {start, integer(-3)}), "n=-3");
    EXPECT_EQ(string_from("$append(", {start, list({start})}), R"(n=["n="])");
    EXPECT_EQ(string_from("+", {start, start}), "n=n=");
    EXPECT_EQ(string_from("string", {start}), "n=");
}

}  // namespace
}  // namespace rk::runtime
