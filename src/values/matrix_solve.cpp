// Determinants and linear systems: which method a matrix gets, and when it is refused.

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/diagnostic.h"
#include "values/matrix_exact.h"
#include "values/matrix_factors.h"

namespace rk {
namespace {

constexpr double float_epsilon = std::numeric_limits<double>::epsilon();
/// From here on a solution has no digit to trust. Rounding leaves a singular matrix's condition above it.
constexpr double singular_condition = 1 / (4 * float_epsilon);

const double* find_not_finite(MatrixView a) {
    const double* end = a.cells + a.size();
    const double* found = std::find_if(a.cells, end, [](double x) { return !std::isfinite(x); });
    return found == end ? nullptr : found;
}

void require_finite(MatrixView a, std::string_view operation) {
    const double* cell = find_not_finite(a);
    if (cell == nullptr) return;
    const int64_t index = cell - a.cells;
    raise(Code::matrix_not_finite, operation, std::isnan(*cell) ? std::abs(*cell) : *cell, index / a.columns,
          index % a.columns);
}

/// Returns false if the columns of `a` depend on each other. `out` may be `b`.
bool solve_by_reflections(MatrixView a, MatrixView b, MatrixSpan out, Guard& guard) {
    QrFactors factors(a, b, guard);
    // The rounding errors of a reflection add up along a whole column.
    if (factors.condition() * static_cast<double>(a.rows) >= singular_condition) return false;
    factors.solve(out);
    return true;
}

/// Returns false if `a` is singular to working precision. `out` may be `b`.
bool solve_square(MatrixView a, MatrixView b, MatrixSpan out, Guard& guard, std::string_view operation) {
    for (const LuFactors::Scaling scaling : {LuFactors::Scaling::Quick, LuFactors::Scaling::Thorough}) {
        const LuFactors factors(a, scaling, guard);
        if (!factors.is_finite()) {
            require_finite(a, operation);
            break;  // scaling made it overflow
        }
        // A few matrices double their cells at each step of elimination. Reflections cannot.
        const double ordinary_growth = 16 * static_cast<double>(a.rows);
        if (factors.growth() > ordinary_growth) return solve_by_reflections(a, b, out, guard);
        if (factors.condition() >= singular_condition) continue;
        if (!solve_exactly(a, b, out)) factors.solve(b, out);
        return true;
    }
    return false;
}

void solve_system(MatrixView a, MatrixView b, MatrixSpan out, Guard& guard, std::string_view operation) {
    if (a.size() == 0) return;
    require_finite(b, operation);
    if (a.is_square()) {
        if (!solve_square(a, b, out, guard, operation)) raise(Code::matrix_singular, operation, to_string(a));
    } else {
        require_finite(a, operation);
        if (!solve_by_reflections(a, b, out, guard)) raise(Code::matrix_rank_deficient, to_string(a));
    }
    if (find_not_finite(out) != nullptr) raise(Code::matrix_overflow, operation);
}

/// The determinant of a matrix of integers, if its rounded factors leave no doubt or no double could be
/// exact.
std::optional<double> settled_determinant(const LuFactors& factors, int64_t order) {
    constexpr double safety = 0x1p-10;
    const double error = factors.condition() * factors.growth() * static_cast<double>(order) * float_epsilon;
    if (error > safety) return std::nullopt;
    const double value = factors.determinant();
    if (std::abs(value) > 2 * largest_exact_integer) return value;
    if (std::abs(value) * error < safety) return std::round(value);
    return std::nullopt;
}

}  // namespace

double determinant(MatrixView a, Guard& guard) {
    constexpr int64_t always_exact = 32;
    if (!a.is_square()) raise(Code::matrix_not_square, "`det`", to_string(a));
    if (a.rows == 1) return a.cells[0];
    const bool integers = holds_integers(a);
    if (integers && a.rows <= always_exact) {
        if (const std::optional<double> exact = exact_determinant(a, guard)) return *exact;
    }
    const LuFactors factors(a, LuFactors::Scaling::Quick, guard);
    if (!factors.is_finite()) return std::numeric_limits<double>::quiet_NaN();
    if (!integers) return factors.determinant();
    if (const std::optional<double> settled = settled_determinant(factors, a.rows)) return *settled;
    return exact_determinant(a, guard).value_or(factors.determinant());
}

void invert(MatrixView a, MatrixSpan out, Guard& guard, std::string_view operation) {
    if (!a.is_square()) raise(Code::matrix_not_square, operation, to_string(a));
    set_identity(out, guard);
    solve_system(a, out, out, guard, operation);
}

MatrixShape solution_shape(MatrixShape a, MatrixShape b) {
    if (a.rows != b.rows)
        raise(Code::solve_shapes, to_string(a), to_string(b), "both sides need the same number of rows");
    if (a.rows < a.columns) raise(Code::solve_underdetermined, to_string(a));
    return {a.columns, b.columns};
}

void solve(MatrixView a, MatrixView b, MatrixSpan out, Guard& guard) {
    solve_system(a, b, out, guard, "`solve`");
}

MatrixShape quotient_shape(MatrixShape a, MatrixShape b) {
    if (!b.is_square() || a.columns != b.rows)
        raise(Code::matrix_quotient_shapes, to_string(a), to_string(b));
    return a;
}

void divide(MatrixView a, MatrixView b, MatrixSpan out, Guard& guard) {
    // `x * b = a`, transposed, is an ordinary system.
    constexpr std::string_view operation = "`/`";
    require_finite(a, operation);
    require_finite(b, operation);
    const ScratchMatrix system(guard, b);
    const ScratchMatrix sides(guard, {a.columns, a.rows});
    transpose(b, system, guard);
    transpose(a, sides, guard);
    solve_system(system, sides, sides, guard, operation);
    transpose(sides, out, guard);
}

}  // namespace rk
