#pragma once

#include "values/matrix_kernels.h"
#include "values/matrix_scratch.h"

/// Factorisations of matrices that are not empty. Each first scales its matrix by powers of two, which rounds
/// nothing and keeps the mere units of a row or column from counting as bad condition.
namespace rk {

/// Triangular factors of a square matrix.
class LuFactors {
public:
    enum class Scaling : uint8_t {
        Quick,     ///< brings the largest cell of each row, then of each column, near 1
        Thorough,  ///< first evens out all cells that are not 0
    };

    LuFactors(MatrixView a, Scaling scaling, Guard& guard);

    /// If not, there are no factors.
    bool is_finite() const { return finite_; }
    double determinant() const;
    /// An estimate of the scaled matrix's condition number; infinite if it is plainly singular.
    double condition() const;
    /// How much larger the factors' cells are than the matrix's. Rounding errors grow as much.
    double growth() const;
    /// `out` may be `b`.
    void solve(MatrixView b, MatrixSpan out) const;

private:
    void even_out(MatrixView a);
    void scale_rows(MatrixView a, double* peaks);
    void scale_columns(const double* peaks);

    Guard& guard_;
    Kernels kernels_;
    ScratchMatrix factors_;
    Scratch<int> swaps_;
    Scratch<int> row_shifts_;
    Scratch<int> column_shifts_;
    double norm_ = 0;
    bool finite_ = true;
};

/// The least-squares problem of `a * x = b`, made triangular by reflections. Both hold finite cells.
class QrFactors {
public:
    QrFactors(MatrixView a, MatrixView b, Guard& guard);

    /// An estimate, with the columns of `a` scaled alike.
    double condition() const;
    /// Uses the factors up. `out` may be `b`.
    void solve(MatrixSpan out);

private:
    MatrixBlock triangle() const;

    Guard& guard_;
    Kernels kernels_;
    int64_t unknowns_;
    ScratchMatrix columns_;  ///< of `a`, then of `b`, each as a row
    Scratch<int> shifts_;
};

}  // namespace rk
