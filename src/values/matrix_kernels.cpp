#include "values/matrix_kernels.h"

#include <algorithm>
#include <climits>
#include <cmath>

namespace rk {
namespace {

// These count multiplications.
constexpr double least_for_blas = 32.0 * 32 * 32;
/// Well under a second, yet a product of 2500x2500 matrices is still one call.
constexpr double blas_piece = 0x1p34;
constexpr double loop_piece = 64.0 * 64 * 64;

double volume(int64_t a, int64_t b, int64_t c) {
    return static_cast<double>(a) * static_cast<double>(b) * static_cast<double>(c);
}

/// OpenBLAS is chosen only where every size fits.
int blas_int(int64_t size) {
    return static_cast<int>(size);
}

/// `to += factor * from`
void add_multiple(double* to, double factor, const double* from, int64_t count) {
#pragma omp simd
    for (int64_t i = 0; i < count; ++i) to[i] += factor * from[i];
}

double dot_product(const double* a, const double* b, int64_t count) {
    double sum = 0;
    for (int64_t i = 0; i < count; ++i) sum += a[i] * b[i];
    return sum;
}

/// Applies the swaps from `first` up to `end` to the columns of `a`.
void swap_columns(MatrixBlock a, const int* swaps, int64_t first, int64_t end) {
    for (int64_t i = 0; i < a.rows; ++i) {
        for (int64_t j = first; j < end; ++j) std::swap(a.row(i)[j], a.row(i)[swaps[j]]);
    }
}

void divide_left_by_loops(MatrixBlock t, Triangle half, MatrixBlock b) {
    const bool lower = half == Triangle::Lower;
    for (int64_t step = 0; step < t.rows; ++step) {
        const int64_t i = lower ? step : t.rows - 1 - step;
        for (int64_t k = lower ? 0 : i + 1; k < (lower ? i : t.rows); ++k)
            add_multiple(b.row(i), -t.row(i)[k], b.row(k), b.columns);
        for (int64_t j = 0; lower && j < b.columns; ++j) b.row(i)[j] /= t.row(i)[i];
    }
}

void divide_right_by_loops(MatrixBlock t, Triangle half, MatrixBlock b) {
    for (int64_t i = 0; i < b.rows; ++i) {
        double* x = b.row(i);
        if (half == Triangle::Lower) {
            for (int64_t k = t.rows - 1; k >= 0; --k) {
                x[k] /= t.row(k)[k];
                add_multiple(x, -x[k], t.row(k), k);
            }
        } else {
            for (int64_t k = 0; k < t.rows; ++k)
                add_multiple(x + k + 1, -x[k], t.row(k) + k + 1, t.rows - k - 1);
        }
    }
}

void divide_by_blas(const Blas& blas, Blas::Flag side, MatrixBlock t, Triangle half, MatrixBlock b) {
    const Blas::Flag which = half == Triangle::Lower ? Blas::Lower : Blas::Upper;
    const Blas::Flag diagonal = half == Triangle::Lower ? Blas::NonUnit : Blas::Unit;
    const bool left = side == Blas::Left;
    if ((left ? b.columns : b.rows) == 1) {
        blas.trsv(Blas::RowMajor, which, left ? Blas::Plain : Blas::Transposed, diagonal, blas_int(t.rows),
                  t.cells, blas_int(t.stride), b.cells, left ? blas_int(b.stride) : 1);
    } else {
        blas.trsm(Blas::RowMajor, side, which, Blas::Plain, diagonal, blas_int(b.rows), blas_int(b.columns),
                  1, t.cells, blas_int(t.stride), b.cells, blas_int(b.stride));
    }
}

void factor_by_loops(MatrixBlock a, int* swaps) {
    const auto smaller = [](double x, double y) { return std::abs(x) < std::abs(y); };
    for (int64_t k = 0; k < a.rows; ++k) {
        double* row = a.row(k);
        swaps[k] = static_cast<int>(std::max_element(row + k, row + a.columns, smaller) - row);
        swap_columns(a, swaps, k, k + 1);
        if (row[k] == 0) continue;
        for (int64_t j = k + 1; j < a.columns; ++j) row[j] /= row[k];
        for (int64_t i = k + 1; i < a.rows; ++i)
            add_multiple(a.row(i) + k + 1, -a.row(i)[k], row + k + 1, a.columns - k - 1);
    }
}

/// One Householder reflection, which leaves the first row with its whole length in its first cell.
void reflect_by_loops(MatrixBlock a, const Guard& guard) {
    double* mirror = a.cells;
    const double length = std::copysign(norm({mirror, static_cast<size_t>(a.columns)}), mirror[0]);
    if (length == 0) return;
    mirror[0] += length;
    for (int64_t i = 1; i < a.rows; ++i) {
        guard.poll();
        add_multiple(a.row(i), -dot_product(mirror, a.row(i), a.columns) / length / mirror[0], mirror,
                     a.columns);
    }
    mirror[0] = -length;
}

constexpr int reflections_at_once = 64;

void reflect_by_blas(const Blas& blas, MatrixBlock a, int count, const Guard& guard) {
    const int rows_at_once = 2 * count;
    // Enough for LAPACK's blocked code: a line for each row, and a triangle.
    constexpr int work_size = (3 * reflections_at_once + 1) * reflections_at_once;
    double factors[reflections_at_once];
    double work[work_size];
    const int length = blas_int(a.columns);
    const int stride = blas_int(a.stride);
    int info = 0;
    blas.geqrf(&length, &count, a.cells, &stride, factors, work, &work_size, &info);
    for (int64_t first = count; first < a.rows; first += rows_at_once) {
        guard.poll();
        const int rows = blas_int(std::min<int64_t>(rows_at_once, a.rows - first));
        blas.ormqr("L", "T", &length, &rows, &count, a.cells, &stride, factors, a.row(first), &stride, work,
                   &work_size, &info, 1, 1);
    }
}

}  // namespace

Kernels::Kernels(const Guard& guard, MatrixShape a, int64_t other_columns)
    : Kernels(guard, nullptr, loop_piece) {
    if (volume(a.rows, a.columns, other_columns) < least_for_blas) return;
    if (std::max({a.rows, a.columns, other_columns}) <= INT_MAX) blas_ = Blas::load();
    if (blas_ != nullptr) piece_ = blas_piece;
}

bool Kernels::is_too_long(int64_t a, int64_t b, int64_t c) const {
    guard_.poll();
    return volume(a, b, c) > piece_;
}

void Kernels::accumulate(double sign, MatrixBlock a, MatrixBlock b, bool keep, MatrixBlock c) const {
    if (is_too_long(a.rows, a.columns, b.columns)) {
        const int64_t longest = std::max({a.rows, a.columns, b.columns});
        const int64_t cut = longest / 2;
        if (longest == a.rows) {
            accumulate(sign, a.top(cut), b, keep, c.top(cut));
            accumulate(sign, a.below(cut), b, keep, c.below(cut));
        } else if (longest == a.columns) {
            accumulate(sign, a.left(cut), b.top(cut), keep, c);
            accumulate(sign, a.right_of(cut), b.below(cut), true, c);
        } else {
            accumulate(sign, a, b.left(cut), keep, c.left(cut));
            accumulate(sign, a, b.right_of(cut), keep, c.right_of(cut));
        }
    } else if (blas_ == nullptr) {
        for (int64_t i = 0; i < a.rows; ++i) {
            if (!keep) std::fill_n(c.row(i), c.columns, 0.0);
            for (int64_t k = 0; k < a.columns; ++k)
                add_multiple(c.row(i), sign * a.row(i)[k], b.row(k), c.columns);
        }
    } else if (b.columns == 1) {
        // Told to drop the old cells, gemv multiplies them by 0, which on some processors keeps a NaN.
        for (int64_t i = 0; !keep && i < c.rows; ++i) *c.row(i) = 0;
        blas_->gemv(Blas::RowMajor, Blas::Plain, blas_int(a.rows), blas_int(a.columns), sign, a.cells,
                    blas_int(a.stride), b.cells, blas_int(b.stride), 1, c.cells, blas_int(c.stride));
    } else {
        blas_->gemm(Blas::RowMajor, Blas::Plain, Blas::Plain, blas_int(c.rows), blas_int(c.columns),
                    blas_int(a.columns), sign, a.cells, blas_int(a.stride), b.cells, blas_int(b.stride),
                    keep ? 1 : 0, c.cells, blas_int(c.stride));
    }
}

void Kernels::divide_left(MatrixBlock t, Triangle half, MatrixBlock b) const {
    if (b.size() == 0) return;
    const int64_t cut = t.rows / 2;
    if (!is_too_long(t.rows, cut, b.columns)) {
        if (blas_ == nullptr) return divide_left_by_loops(t, half, b);
        return divide_by_blas(*blas_, Blas::Left, t, half, b);
    }
    const MatrixBlock first = t.top(cut).left(cut);
    const MatrixBlock second = t.below(cut).right_of(cut);
    if (half == Triangle::Lower) {
        divide_left(first, half, b.top(cut));
        accumulate(-1, t.below(cut).left(cut), b.top(cut), true, b.below(cut));
        divide_left(second, half, b.below(cut));
    } else {
        divide_left(second, half, b.below(cut));
        accumulate(-1, t.top(cut).right_of(cut), b.below(cut), true, b.top(cut));
        divide_left(first, half, b.top(cut));
    }
}

void Kernels::divide_right(MatrixBlock t, Triangle half, MatrixBlock b) const {
    if (b.size() == 0) return;
    const int64_t cut = t.rows / 2;
    if (!is_too_long(t.rows, cut, b.rows)) {
        if (blas_ == nullptr) return divide_right_by_loops(t, half, b);
        return divide_by_blas(*blas_, Blas::Right, t, half, b);
    }
    const MatrixBlock first = t.top(cut).left(cut);
    const MatrixBlock second = t.below(cut).right_of(cut);
    if (half == Triangle::Lower) {
        divide_right(second, half, b.right_of(cut));
        accumulate(-1, b.right_of(cut), t.below(cut).left(cut), true, b.left(cut));
        divide_right(first, half, b.left(cut));
    } else {
        divide_right(first, half, b.left(cut));
        accumulate(-1, b.left(cut), t.top(cut).right_of(cut), true, b.right_of(cut));
        divide_right(second, half, b.right_of(cut));
    }
}

void Kernels::factor(MatrixBlock a, int* swaps) const {
    if (is_too_long(a.rows, a.rows / 2, a.columns)) {
        const int64_t cut = a.rows / 2;
        const MatrixBlock top = a.top(cut);
        const MatrixBlock rest = a.below(cut);
        factor(top, swaps);
        swap_columns(rest, swaps, 0, cut);
        divide_right(top.left(cut), Triangle::UnitUpper, rest.left(cut));
        accumulate(-1, rest.left(cut), top.right_of(cut), true, rest.right_of(cut));
        factor(rest.right_of(cut), swaps + cut);
        for (int64_t i = cut; i < a.rows; ++i) swaps[i] += blas_int(cut);
        swap_columns(top, swaps, cut, a.rows);
    } else if (blas_ == nullptr) {
        factor_by_loops(a, swaps);
    } else {
        const int rows = blas_int(a.rows);
        const int columns = blas_int(a.columns);
        const int stride = blas_int(a.stride);
        int info = 0;
        blas_->getrf(&columns, &rows, a.cells, &stride, swaps, &info);
        for (int i = 0; i < rows; ++i) --swaps[i];  // LAPACK counts from 1
    }
}

void Kernels::reflect(MatrixBlock a, int64_t count) const {
    // LAPACK works on a few long rows at the speed of memory, far below that of a product.
    constexpr int slowness = 16;
    int64_t step = blas_ == nullptr ? 1 : reflections_at_once;
    while (step > 1 && is_too_long(step * slowness, step, a.columns)) step /= 2;
    for (int64_t done = 0; done < count; done += step) {
        guard_.poll();
        const MatrixBlock rest = a.below(done).right_of(done);
        if (blas_ == nullptr)
            reflect_by_loops(rest, guard_);
        else
            reflect_by_blas(*blas_, rest, blas_int(std::min(step, count - done)), guard_);
    }
}

}  // namespace rk
