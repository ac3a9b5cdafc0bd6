#include "dialects/matrix/builtins.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dialects/common/console.h"
#include "runtime/matrices.h"

namespace rk::dialects {
namespace {
namespace matrix {

using runtime::Call;
using runtime::give_matrix;
using runtime::view_of;

bool is_number(MatrixView matrix) {
    return matrix.size() == 1;
}

void by_element(Call& call, CellOperation operation) {
    const MatrixView a = view_of(call[0]);
    const MatrixView b = view_of(call[1]);
    if (is_number(b))
        elementwise(operation, a, b.cells[0], give_matrix(call, a), call.context.guard);
    else if (is_number(a))
        elementwise(operation, a.cells[0], b, give_matrix(call, b), call.context.guard);
    else
        elementwise(operation, a, b, give_matrix(call, elementwise_shape(operation, a, b)),
                    call.context.guard);
}

void product(Call& call) {
    const MatrixView a = view_of(call[0]);
    const MatrixView b = view_of(call[1]);
    if (is_number(a) || is_number(b)) return by_element(call, CellOperation::Multiply);
    multiply(a, b, give_matrix(call, product_shape(a, b)), call.context.guard);
}

void quotient(Call& call) {
    const MatrixView a = view_of(call[0]);
    const MatrixView b = view_of(call[1]);
    if (is_number(b)) return by_element(call, CellOperation::Divide);
    if (!is_number(a)) return divide(a, b, give_matrix(call, quotient_shape(a, b)), call.context.guard);
    if (!b.is_square())
        raise(Code::matrix_quotient_shapes, to_string(MatrixShape(a)), to_string(MatrixShape(b)));
    const MatrixSpan result = give_matrix(call, b);
    invert(b, result, call.context.guard, "`/`");
    elementwise(CellOperation::Multiply, a.cells[0], result, result, call.context.guard);
}

void negation(Call& call) {
    const MatrixView a = view_of(call[0]);
    elementwise(CellOperation::Multiply, -1.0, a, give_matrix(call, a), call.context.guard);
}

void determinant_or_nan(Call& call) {
    const MatrixView a = view_of(call[0]);
    if (a.is_square()) return call.give.floating(determinant(a, call.context.guard));
    call.context.warn(describe(Code::no_determinant, a.rows, a.columns));
    call.give.floating(std::numeric_limits<double>::quiet_NaN());
}

void is_true(Call& call) {
    const MatrixView a = view_of(call[0]);
    call.give.boolean(!a.is_square() || determinant(a, call.context.guard) != 0);
}

void only_element(Call& call) {
    const MatrixView a = view_of(call[0]);
    if (!is_number(a)) raise(Code::not_a_number, to_string(MatrixShape(a)));
    call.give.floating(a.cells[0]);
}

int64_t size_from(double number, std::string_view what) {
    constexpr double beyond_any_memory = 1e18;
    if (number < 1 || number != std::floor(number))
        raise(Code::not_a_whole_number, what, " above 0", float_text(number));
    return static_cast<int64_t>(std::min(number, beyond_any_memory));
}

void generate(Call& call) {
    const MatrixShape shape{size_from(call[0].floating(), "the number of rows"),
                            size_from(call[1].floating(), "the number of columns")};
    std::ranges::fill(give_matrix(call, shape).all(), call[2].floating());
}

/// From the numbers that are the call's arguments.
void fill_square(Call& call, int64_t side) {
    const MatrixSpan result = give_matrix(call, {side, side});
    for (size_t i = 0; i < result.size(); ++i) result.cells[i] = call[i].floating();
}

/// Where the element lies that the second and third arguments name.
size_t position_in(const Call& call) {
    const MatrixView a = view_of(call[0]);
    const double row = call[1].floating();
    const double column = call[2].floating();
    for (const double index : {row, column})
        if (index != std::floor(index)) raise(Code::not_a_whole_number, "an index", "", float_text(index));
    if (row < 0 || row >= static_cast<double>(a.rows) || column < 0 ||
        column >= static_cast<double>(a.columns))
        raise(Code::no_such_element, float_text(row), float_text(column), to_string(MatrixShape(a)));
    return static_cast<int64_t>(row) * a.columns + static_cast<int64_t>(column);
}

void set_value(Call& call) {
    const size_t position = position_in(call);
    runtime::Object* changed = call.heap().unique(call[0].object());
    changed->cells()[position] = call[3].floating();
    call.give.object(changed);
}

/// Without the last row's newline.
void write_rows(Call& call) {
    const MatrixView a = view_of(call[0]);
    for (size_t i = 0; i < a.size(); ++i) {
        call.context.guard.poll();
        if (i > 0) call.context.write(i % a.columns == 0 ? "\n" : " ");
        call.context.write(float_text(a.cells[i] + 0.0));  // the sum turns -0 into 0
    }
}

constexpr ir::Builtin builtins[] = {
    {"+(a: matrix, b: matrix) -> matrix", "", "", [](Call& call) { by_element(call, CellOperation::Add); }},
    {"-(a: matrix, b: matrix) -> matrix", "", "",
     [](Call& call) { by_element(call, CellOperation::Subtract); }},
    {"*(a: matrix, b: matrix) -> matrix", "", "", product},
    {"/(a: matrix, b: matrix) -> matrix", "", "", quotient},
    {"-(a: matrix) -> matrix", "", "", negation},
    {"$condition(a: matrix) -> bool", "", "", is_true},
    {"$number(a: matrix) -> number", "", "", only_element},
    {"$matrix(a: number) -> matrix", "", "", [](Call& call) { fill_square(call, 1); }},
    {"$write(a: matrix)", "", "", write_rows},
    {"generate(rows: number, columns: number, fill: number) -> matrix", "A matrix of equal elements.", "",
     generate},
    {"generate2D(a: number, b: number, c: number, d: number) -> matrix", "A 2×2 matrix, row by row.", "",
     [](Call& call) { fill_square(call, 2); }},
    {".determinant(m: matrix) -> number", "The determinant, which a statement prints.", "",
     determinant_or_nan},
    {".getValue(m: matrix, row: number, column: number) -> number", "One element.", "",
     [](Call& call) { call.give.floating(view_of(call[0]).cells[position_in(call)]); }},
    {".setValue(var m: matrix, row: number, column: number, value: number)", "Changes one element.", "",
     set_value},
};

}  // namespace matrix
}  // namespace

std::span<const ir::Builtin> matrix_dialect_builtins() {
    return matrix::builtins;
}

}  // namespace rk::dialects
