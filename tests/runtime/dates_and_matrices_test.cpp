#include "runtime_fixture.h"

namespace rk::runtime {
namespace {

class DateBuiltins : public RuntimeTest {
protected:
    Value date(std::string_view iso) { return make(types.date, {Word(checked_date(iso).days)}); }
    Value period(int64_t months, int64_t days) { return make(types.period, {Word(months), Word(days)}); }
};

TEST_F(DateBuiltins, TakeDatesAndPeriodsApart) {
    const auto run = [&](std::string_view name, const std::vector<Value>& arguments, const Type* result) {
        return shown(call(date_builtins(), name, arguments, result));
    };
    EXPECT_EQ(run("today", {}, types.date), "1970-01-01");
    EXPECT_EQ(run("+(p", {period(1, 1), date("2023-01-31")}, types.date), "2023-03-01");
    EXPECT_EQ(run("$period_is_shorter", {period(0, 31), period(1, 0)}, types.boolean), "false");
    EXPECT_EQ(call(date_builtins(), ".parts", {period(-14, 3)}, types.parts).words,
              (std::vector{Word(-1), Word(-2), Word(3)}));
}

TEST_F(DateBuiltins, TakeHolidaysInAnyOrder) {
    const Value holidays = list({date("2026-08-05"), date("2026-08-03"), date("2026-08-04")});
    EXPECT_EQ(shown(call(calendar_builtins(), "add_business_days(d: date, n: int, calendar: [",
                         {date("2026-07-31"), integer(1), holidays}, types.date)),
              "2026-08-06");
}

class MatrixBuiltins : public RuntimeTest {
protected:
    Value run(std::string_view name, const std::vector<Value>& arguments, const Type* result = nullptr) {
        return call(matrix_builtins(), name, arguments, result != nullptr ? result : types.matrix);
    }
    Value matrix(const std::vector<Value>& rows) { return run("matrix(rows: [[int", {list(rows)}); }
    Value vec2(double x, double y) { return run("vec2", {floating(x), floating(y)}, types.vec2); }
};

TEST_F(MatrixBuiltins, MixWithVectorsAndLists) {
    const Value m = matrix({integers({1, 2}), integers({3, 4})});
    EXPECT_EQ(shown(run("*(m: matrix, v: vec2", {m, vec2(1, 10)}, types.vec2)), "vec2(21, 43)");
    EXPECT_EQ(shown(run("*(v: vec2", {vec2(1, 10), m}, types.vec2)), "vec2(31, 42)");
    EXPECT_EQ(shown(run("solve(a: matrix, b: vec2", {m, vec2(21, 43)}, types.vec2)), "vec2(1, 10)");
    EXPECT_EQ(shown(run("solve(a: matrix, b: [int", {m, integers({21, 43})}, types.list(types.floating))),
              "[1, 10]");
    EXPECT_EQ(shown(run("-(m", {m})), "[-1, -2; -3, -4]");
    EXPECT_EQ(shown(run("normalize(v: vec2", {vec2(0x3p1000, 0x4p1000)}, types.vec2)), "vec2(0.6, 0.8)");
}

TEST_F(MatrixBuiltins, RefuseWhatHasNoShapeOrDirection) {
    const Value tall = matrix({integers({1, 2}), integers({3, 4}), integers({5, 7})});
    EXPECT_RAISES(run("*(m: matrix, v: vec2", {tall, vec2(1, 1)}, types.vec2), Code::matrix_vector_shapes);
    EXPECT_RAISES(run("solve(a: matrix, b: vec2", {tall, vec2(1, 1)}, types.vec2), Code::solve_shapes);
    EXPECT_RAISES(matrix({integers({1, 2}), integers({3})}), Code::matrix_rows_ragged);
    EXPECT_RAISES(run("zeros", {integer(2), integer(-1)}), Code::matrix_size_negative);
    EXPECT_RAISES(run("identity", {integer(INT64_MAX)}), Code::out_of_memory);
    EXPECT_RAISES(run("normalize(v: vec2", {vec2(0, 0)}, types.vec2), Code::vector_has_no_direction);
}

class PlotBuiltins : public RuntimeTest {
protected:
    Value draw(std::string_view name, const Value& xs, const Value& ys, std::string_view file = "a.svg",
               const std::vector<Value>& labels = {}) {
        return call(plot_builtins(), name,
                    {xs, ys, text(file), text(""), list(labels, types.string), text(""), text("")},
                    types.nothing);
    }
};

TEST_F(PlotBuiltins, RefuseBadArgumentsBeforeTouchingTheFile) {
    const Value two = integers({1, 2});
    const Value words = list({text("a"), text("b")});
    const Value mixed = list({money("1", "EUR"), money("1", "USD")});
    EXPECT_RAISES(draw("plot", words, two), Code::plot_type);
    EXPECT_RAISES(draw("plot", two, words), Code::plot_type);
    EXPECT_RAISES(draw("bar_chart", integer(1), two), Code::plot_type);
    EXPECT_RAISES(draw("plot", two, list({two, integers({1})})), Code::plot_lengths_differ);
    EXPECT_RAISES(draw("plot", mixed, two), Code::plot_mixed_currencies);
    EXPECT_RAISES(draw("bar_chart", words, mixed), Code::plot_mixed_currencies);
    EXPECT_RAISES(draw("plot", two, two, "a.svg", {text("a"), text("b")}), Code::plot_label_count);
    EXPECT_RAISES(draw("plot", two, two, "a.png"), Code::plot_not_svg);
}

}  // namespace
}  // namespace rk::runtime
