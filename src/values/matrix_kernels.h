#pragma once

#include "values/matrix.h"
#include "values/matrix_blas.h"

namespace rk {

/// A rectangle within a matrix.
struct MatrixBlock : MatrixShape {
    double* cells;
    int64_t stride;

    MatrixBlock(MatrixShape shape, double* first, int64_t row_stride)
        : MatrixShape(shape), cells(first), stride(row_stride) {}
    /// Kernels write only to the blocks that they say they do, so a view may be an operand.
    MatrixBlock(MatrixView all) : MatrixBlock(all, const_cast<double*>(all.cells), all.columns) {}
    MatrixBlock(const MatrixSpan& all) : MatrixBlock(all, all.cells, all.columns) {}

    double* row(int64_t index) const { return cells + index * stride; }
    MatrixBlock top(int64_t count) const { return {{count, columns}, cells, stride}; }
    MatrixBlock below(int64_t count) const { return {{rows - count, columns}, row(count), stride}; }
    MatrixBlock left(int64_t count) const { return {{rows, count}, cells, stride}; }
    MatrixBlock right_of(int64_t count) const { return {{rows, columns - count}, cells + count, stride}; }
};

/// The half of a square block that counts. The diagonal belongs to the lower; the upper has ones there.
enum class Triangle : uint8_t { Lower, UnitUpper };

/// The cubic steps of linear algebra, by OpenBLAS or by plain loops. Each halves its job until a piece is
/// brief enough to run between two polls of the guard, which also keeps the plain loops within the cache.
class Kernels {
public:
    /// Picks OpenBLAS if a job on these operands is large enough to gain by it.
    Kernels(const Guard& guard, MatrixShape a, int64_t other_columns);
    /// `piece` is in multiplications. Without `blas`, plain loops do the work.
    Kernels(const Guard& guard, const Blas* blas, double piece) : guard_(guard), blas_(blas), piece_(piece) {}

    /// `c = a * b`
    void multiply(MatrixBlock a, MatrixBlock b, MatrixBlock c) const { accumulate(1, a, b, false, c); }
    /// `b = inverse(t) * b`
    void divide_left(MatrixBlock t, Triangle half, MatrixBlock b) const;
    /// `b = b * inverse(t)`
    void divide_right(MatrixBlock t, Triangle half, MatrixBlock b) const;

    /// Overwrites `a`, which is not tall, with a Lower and a UnitUpper whose product is `a` after each column
    /// `i` in turn was swapped with column `swaps[i]`. This is LAPACK's LU of the transpose.
    void factor(MatrixBlock a, int* swaps) const;
    /// Reflects all the rows of `a` alike, keeping their lengths and angles, until the first `count` of them
    /// are a Lower. What then lies right of that triangle is junk. This is LAPACK's QR of the transpose.
    void reflect(MatrixBlock a, int64_t count) const;

private:
    /// `c = sign * a * b`, plus the old `c` if it is kept.
    void accumulate(double sign, MatrixBlock a, MatrixBlock b, bool keep, MatrixBlock c) const;
    bool is_too_long(int64_t a, int64_t b, int64_t c) const;

    const Guard& guard_;
    const Blas* blas_;
    double piece_;
};

}  // namespace rk
