#include "runtime/matrices.h"

#include <algorithm>
#include <cmath>

#include "runtime/as_float.h"
#include "runtime/library.h"
#include "runtime/show.h"
#include "values/matrix_scratch.h"

namespace rk::runtime {
namespace {

/// A vec2 or a vec3.
struct Components {
    explicit Components(View vector) : count(vector.type->size()) {
        for (uint32_t i = 0; i < count; ++i) at[i] = vector.floating(i);
    }

    double length() const { return norm({at, count}); }
    MatrixSpan as_column() { return {{count, 1}, at}; }
    MatrixSpan as_row() { return {{1, count}, at}; }
    void give(Call& call) const {
        for (uint32_t i = 0; i < count; ++i) call.give.floating(at[i]);
    }

    uint32_t count;
    double at[3] = {};
};

void give_vector(Call& call) {
    for (size_t i = 0; i < call.site.parameters.size(); ++i) call.give.floating(call[i].floating());
}

template <size_t index>
void give_component(Call& call) {
    call.give.floating(call[0].floating(index));
}

void give_dot(Call& call) {
    double sum = call[0].floating() * call[1].floating();
    for (uint32_t i = 1; i < call[0].type->size(); ++i) sum += call[0].floating(i) * call[1].floating(i);
    call.give.floating(sum);
}

/// The signed area that the two arguments span in the plane of two axes.
double spanned_area(Call& call, size_t first, size_t second) {
    return call[0].floating(first) * call[1].floating(second) -
           call[0].floating(second) * call[1].floating(first);
}

void give_norm(Call& call) {
    call.give.floating(Components(call[0]).length());
}

void give_normalized(Call& call) {
    Components vector(call[0]);
    const double length = vector.length();
    if (length == 0 || !std::isfinite(length)) raise(Code::vector_has_no_direction, show_float(length));
    for (double& component : vector.at) component /= length;
    vector.give(call);
}

/// From a list of ints, decimals or floats.
void copy_as_floats(View list, double* to) {
    for (int64_t i = 0; i < list.length(); ++i) to[i] = as_float(list.element(i));
}

void give_matrix_of_rows(Call& call) {
    const View rows = call[0];
    const int64_t columns = rows.length() == 0 ? 0 : rows.element(0).length();
    for (int64_t i = 0; i < rows.length(); ++i) {
        const int64_t length = rows.element(i).length();
        if (length != columns) raise(Code::matrix_rows_ragged, i, length, columns);
    }
    const MatrixSpan matrix = give_matrix(call, {rows.length(), columns});
    for (int64_t i = 0; i < rows.length(); ++i) {
        call.context.guard.poll();
        copy_as_floats(rows.element(i), matrix.row(i));
    }
}

void give_zeros(Call& call) {
    fill(give_matrix(call, {call[0].integer(), call[1].integer()}), 0, call.context.guard);
}

void give_transpose(Call& call) {
    const MatrixView a = view_of(call[0]);
    transpose(a, give_matrix(call, {a.columns, a.rows}), call.context.guard);
}

template <CellOperation operation>
void give_cell_by_cell(Call& call) {
    const MatrixView a = view_of(call[0]);
    const MatrixView b = view_of(call[1]);
    elementwise(operation, a, b, give_matrix(call, elementwise_shape(operation, a, b)), call.context.guard);
}

void give_scaled(Call& call, View matrix, CellOperation operation, double number) {
    const MatrixView a = view_of(matrix);
    elementwise(operation, a, number, give_matrix(call, a), call.context.guard);
}

void give_matrix_product(Call& call) {
    const MatrixView a = view_of(call[0]);
    const MatrixView b = view_of(call[1]);
    multiply(a, b, give_matrix(call, product_shape(a, b)), call.context.guard);
}

/// A vector is a column on the right of a matrix and a row on its left. It keeps its size.
void give_vector_product(Call& call) {
    const bool on_left = call[0].type->is(ir::Kind::Vector);
    const View operand = call[on_left ? 0 : 1];
    const MatrixView matrix = view_of(call[on_left ? 1 : 0]);
    Components vector(operand);
    if (const MatrixShape needed{vector.count, vector.count}; matrix != needed) {
        const std::string& name = operand.type->name;
        const std::string other = to_string(matrix) + " matrix";
        raise(Code::matrix_vector_shapes, on_left ? name : other, on_left ? other : name, name,
              to_string(needed));
    }
    Components product = vector;
    if (on_left)
        multiply(vector.as_row(), matrix, product.as_row(), call.context.guard);
    else
        multiply(matrix, vector.as_column(), product.as_column(), call.context.guard);
    product.give(call);
}

void give_matrix_solution(Call& call) {
    const MatrixView a = view_of(call[0]);
    const MatrixView b = view_of(call[1]);
    solve(a, b, give_matrix(call, solution_shape(a, b)), call.context.guard);
}

void give_vector_solution(Call& call) {
    const MatrixView a = view_of(call[0]);
    Components b(call[1]);
    if (const MatrixShape needed{b.count, b.count}; a != needed) {
        raise(Code::solve_shapes, to_string(a), "a " + call[1].type->name,
              fmt::format("that needs a {} matrix; for other shapes, give a list", to_string(needed)));
    }
    Components x = b;
    solve(a, b.as_column(), x.as_column(), call.context.guard);
    x.give(call);
}

/// Works on a matrix and a list as on a column, and gives a list.
template <typename Operation>
void give_for_list(Call& call, MatrixShape (*shape_of)(MatrixShape, MatrixShape), Operation operation) {
    Guard& guard = call.context.guard;
    const MatrixView a = view_of(call[0]);
    const ScratchMatrix b(guard, {call[1].length(), 1});
    const ScratchMatrix x(guard, shape_of(a, b));
    copy_as_floats(call[1], b.cells);
    operation(a, b, x, guard);
    Object* list = call.heap().make_list(call.site.result, x.rows);
    Output elements{list->words()};
    for (const double cell : x.all()) elements.floating(cell);
    call.give.object(list);
}

void give_list_solution(Call& call) {
    give_for_list(call, solution_shape, solve);
}

void give_list_product(Call& call) {
    give_for_list(call, product_shape, [](MatrixView a, MatrixView b, MatrixSpan out, Guard& guard) {
        multiply(a, b, out, guard);
    });
}

constexpr ir::Builtin matrix_table[] = {
    {"vec2(x: float, y: float) -> vec2", "A vector in the plane.", "vec2(1, 2) * 3 => vec2(3, 6)",
     give_vector},
    {"vec3(x: float, y: float, z: float) -> vec3", "A vector in space.",
     "vec3(1, 0, 2) / 2 => vec3(0.5, 0, 1)", give_vector},
    {".x(v: vec2) -> float", "A vector's first component.", "vec2(7, 8).x => 7", give_component<0>},
    {".x(v: vec3) -> float", "", "", give_component<0>},
    {".y(v: vec2) -> float", "A vector's second component.", "vec2(7, 8).y => 8", give_component<1>},
    {".y(v: vec3) -> float", "", "", give_component<1>},
    {".z(v: vec3) -> float", "A vector's third component.", "vec3(7, 8, 9).z => 9", give_component<2>},
    {"dot(a: vec2, b: vec2) -> float", "The dot product.", "dot(vec2(1, 2), vec2(3, 4)) => 11", give_dot},
    {"dot(a: vec3, b: vec3) -> float", "", "", give_dot},
    {"cross(a: vec3, b: vec3) -> vec3", "The cross product; of two `vec2`, the signed area that they span.",
     "cross(vec3(1, 0, 0), vec3(0, 1, 0)) => vec3(0, 0, 1)",
     [](Call& call) {
         for (size_t i = 1; i <= 3; ++i) call.give.floating(spanned_area(call, i % 3, (i + 1) % 3));
     }},
    {"cross(a: vec2, b: vec2) -> float", "", "",
     [](Call& call) { call.give.floating(spanned_area(call, 0, 1)); }},
    {"norm(v: vec2) -> float", "A vector's length.", "norm(vec2(5, 12)) => 13", give_norm},
    {"norm(v: vec3) -> float", "", "", give_norm},
    {"normalize(v: vec2) -> vec2", "The vector of length 1 in the same direction.",
     "normalize(vec2(6, 8)) => vec2(0.6, 0.8)", give_normalized},
    {"normalize(v: vec3) -> vec3", "", "", give_normalized},

    {"matrix(rows: [[float]]) -> matrix", "A matrix from a list of equally long rows.",
     "matrix([[1, 2], [3, 4]]) => [1, 2; 3, 4]", give_matrix_of_rows},
    {"matrix(rows: [[int]]) -> matrix", "", "", give_matrix_of_rows},
    {"matrix(rows: [[decimal]]) -> matrix", "", "", give_matrix_of_rows},
    {"zeros(rows: int, cols: int) -> matrix", "A matrix of zeros.", "zeros(2, 3) => [0, 0, 0; 0, 0, 0]",
     give_zeros},
    {"$matrix_of(rows: int, columns: int) -> matrix", "", "", give_zeros},
    {"identity(n: int) -> matrix", "The square matrix with ones on its diagonal.",
     "identity(2) => [1, 0; 0, 1]",
     [](Call& call) {
         set_identity(give_matrix(call, {call[0].integer(), call[0].integer()}), call.context.guard);
     }},
    {".rows(m: matrix) -> int", "How many rows a matrix has.", "zeros(2, 3).rows => 2",
     [](Call& call) { call.give.integer(call[0].object()->rows()); }},
    {".cols(m: matrix) -> int", "How many columns a matrix has.", "zeros(2, 3).cols => 3",
     [](Call& call) { call.give.integer(call[0].object()->columns()); }},
    {"transpose(m: matrix) -> matrix", "The matrix with its rows as columns.",
     "transpose([1, 2; 3, 4]) => [1, 3; 2, 4]", give_transpose},
    {"det(m: matrix) -> float", "The determinant; exact for a matrix of integers, up to 2^53.",
     "det([4, 7; 2, 6]) => 10",
     [](Call& call) { call.give.floating(determinant(view_of(call[0]), call.context.guard)); }},
    {"inv(m: matrix) -> matrix", "The inverse; an error if the matrix is singular to working precision.",
     "inv([4, 7; 2, 6]) => [0.6, -0.7; -0.2, 0.4]",
     [](Call& call) {
         const MatrixView a = view_of(call[0]);
         invert(a, give_matrix(call, a), call.context.guard);
     }},
    {"solve(a: matrix, b: matrix) -> matrix",
     "The `x` for which `a * x` is `b`; the least-squares fit if `a` has more rows than columns.",
     "solve([1, 1; 1, -1], [10; 4]) => [7; 3]", give_matrix_solution},
    {"solve(a: matrix, b: vec2) -> vec2", "", "", give_vector_solution},
    {"solve(a: matrix, b: vec3) -> vec3", "", "", give_vector_solution},
    {"solve(a: matrix, b: [float]) -> [float]", "", "", give_list_solution},
    {"solve(a: matrix, b: [int]) -> [float]", "", "", give_list_solution},
    {"solve(a: matrix, b: [decimal]) -> [float]", "", "", give_list_solution},

    {"+(a: matrix, b: matrix) -> matrix", "", "", give_cell_by_cell<CellOperation::Add>},
    {"-(a: matrix, b: matrix) -> matrix", "", "", give_cell_by_cell<CellOperation::Subtract>},
    {".*(a: matrix, b: matrix) -> matrix", "", "", give_cell_by_cell<CellOperation::Multiply>},
    {"*(a: matrix, b: matrix) -> matrix", "", "", give_matrix_product},
    {"*(m: matrix, column: [float]) -> [float]", "", "", give_list_product},
    {"*(m: matrix, column: [decimal]) -> [float]", "", "", give_list_product},
    {"*(m: matrix, v: vec2) -> vec2", "", "", give_vector_product},
    {"*(m: matrix, v: vec3) -> vec3", "", "", give_vector_product},
    {"*(v: vec2, m: matrix) -> vec2", "", "", give_vector_product},
    {"*(v: vec3, m: matrix) -> vec3", "", "", give_vector_product},
    {"*(m: matrix, factor: float) -> matrix", "", "",
     [](Call& call) { give_scaled(call, call[0], CellOperation::Multiply, call[1].floating()); }},
    {"*(factor: float, m: matrix) -> matrix", "", "",
     [](Call& call) { give_scaled(call, call[1], CellOperation::Multiply, call[0].floating()); }},
    {"/(m: matrix, divisor: float) -> matrix", "", "",
     [](Call& call) { give_scaled(call, call[0], CellOperation::Divide, call[1].floating()); }},
    {"-(m: matrix) -> matrix", "", "",
     [](Call& call) { give_scaled(call, call[0], CellOperation::Multiply, -1); }},
    {"^(m: matrix, exponent: int) -> matrix", "", "",
     [](Call& call) {
         const MatrixView a = view_of(call[0]);
         power(a, call[1].integer(), give_matrix(call, a), call.context.guard);
     }},
};

}  // namespace

Builtins matrix_builtins() {
    return matrix_table;
}

}  // namespace rk::runtime
