#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "base/guard.h"

/// Arithmetic on dense matrices of doubles, in memory that the caller owns. A result is written to `out`,
/// which has the result's shape and overlaps no operand. The `*_shape` functions give that shape, and raise
/// an error if the operands do not fit together; the operations assume that they do.
namespace rk {

struct MatrixShape {
    int64_t rows;
    int64_t columns;

    size_t size() const { return static_cast<size_t>(rows * columns); }
    bool is_square() const { return rows == columns; }
    bool operator==(const MatrixShape&) const = default;
};

/// `2x3`
std::string to_string(MatrixShape shape);

/// Cells to read, row by row.
struct MatrixView : MatrixShape {
    const double* cells;

    const double* row(int64_t index) const { return cells + index * columns; }
    std::span<const double> all() const { return {cells, size()}; }
};

/// Cells to write, row by row.
struct MatrixSpan : MatrixShape {
    double* cells;

    double* row(int64_t index) const { return cells + index * columns; }
    std::span<double> all() const { return {cells, size()}; }
    operator MatrixView() const { return {{rows, columns}, cells}; }
};

enum class CellOperation : uint8_t { Add, Subtract, Multiply, Divide };

MatrixShape elementwise_shape(CellOperation operation, MatrixShape a, MatrixShape b);
// Here `out` may be an operand. Dividing by zero raises an error.
void elementwise(CellOperation operation, MatrixView a, MatrixView b, MatrixSpan out, const Guard& guard);
void elementwise(CellOperation operation, MatrixView a, double b, MatrixSpan out, const Guard& guard);
void elementwise(CellOperation operation, double a, MatrixView b, MatrixSpan out, const Guard& guard);

void fill(MatrixSpan out, double value, const Guard& guard);
void set_identity(MatrixSpan out, const Guard& guard);
void transpose(MatrixView a, MatrixSpan out, const Guard& guard);

[[noreturn]] void refuse_product(MatrixShape a, MatrixShape b);
inline MatrixShape product_shape(MatrixShape a, MatrixShape b) {
    if (a.columns != b.rows) refuse_product(a, b);
    return {a.rows, b.columns};
}
void multiply(const MatrixView& a, const MatrixView& b, const MatrixSpan& out, const Guard& guard);

// These three raise an error unless `a` is square.

/// A negative exponent raises the inverse.
void power(MatrixView a, int64_t exponent, MatrixSpan out, Guard& guard);
/// For a matrix of integers it is 0 exactly when the matrix is singular, and exact up to 2^53. It is `nan`
/// if a matrix larger than 1x1 holds `inf` or `nan`.
double determinant(MatrixView a, Guard& guard);
/// Like `solve` and `divide`, it raises an error if the matrix is singular to working precision, or holds
/// `inf` or `nan`. The error names `operation`.
void invert(MatrixView a, MatrixSpan out, Guard& guard, std::string_view operation = "`inv`");

MatrixShape solution_shape(MatrixShape a, MatrixShape b);
/// The `x` of `a * x = b`; by least squares if `a` is tall.
void solve(MatrixView a, MatrixView b, MatrixSpan out, Guard& guard);

MatrixShape quotient_shape(MatrixShape a, MatrixShape b);
/// `a` times the inverse of `b`.
void divide(MatrixView a, MatrixView b, MatrixSpan out, Guard& guard);

/// The Euclidean length, without overflow or underflow on the way.
double norm(std::span<const double> vector);

}  // namespace rk
