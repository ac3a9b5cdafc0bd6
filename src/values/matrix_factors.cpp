#include "values/matrix_factors.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

namespace rk {
namespace {

constexpr double endless_condition = std::numeric_limits<double>::infinity();

/// `x * 2^shift`, which std::ldexp is too slow to do for every cell.
double shifted(double x, int shift) {
    constexpr int bias = 1023;
    if (shift <= -bias || shift > bias) [[unlikely]]
        return std::ldexp(x, shift);
    return x * std::bit_cast<double>(static_cast<uint64_t>(shift + bias) << 52);
}

/// The shift that brings a finite `x` between 1 and 2.
int shift_to_one(double x) {
    return x == 0 ? 0 : -std::ilogb(x);
}

/// Folds the cells' magnitudes in several lanes at once, which compilers vectorise and processors overlap.
template <typename Fold>
double fold_magnitudes(const double* cells, int64_t count, Fold fold) {
    constexpr int lane_count = 8;
    double lanes[lane_count] = {};
    int64_t i = 0;
    for (; i + lane_count <= count; i += lane_count) {
#pragma GCC unroll lane_count
        for (int k = 0; k < lane_count; ++k) lanes[k] = fold(lanes[k], std::abs(cells[i + k]));
    }
    double result = std::accumulate(lanes, lanes + lane_count, 0.0, fold);
    for (; i < count; ++i) result = fold(result, std::abs(cells[i]));
    return result;
}

/// A NaN is overlooked.
double largest_magnitude(const double* cells, int64_t count) {
    return fold_magnitudes(cells, count, [](double largest, double x) { return x > largest ? x : largest; });
}

double sum_of_magnitudes(const double* cells, int64_t count) {
    return fold_magnitudes(cells, count, [](double sum, double x) { return sum + x; });
}

/// One step of Hager's estimate of the largest row sum of the inverse of `t`: of its Lower, times its
/// UnitUpper if `has_upper`. It starts from an irregular vector, to which no matrix with a pattern is
/// orthogonal.
double inverse_norm(MatrixBlock t, bool has_upper, const Kernels& kernels, Guard& guard) {
    const int64_t n = t.rows;
    for (int64_t i = 0; i < n; ++i) {
        if (t.row(i)[i] == 0) return endless_condition;
    }
    const ScratchMatrix row(guard, {1, n});
    const MatrixSpan column{{n, 1}, row.cells};
    for (int64_t i = 0; i < n; ++i) {
        const double turns = static_cast<double>(i + 1) * 0.6180339887498949;
        row.cells[i] = turns - std::floor(turns) - 0.4;
    }

    // The signs of a mixture of the inverse's rows are nearly those of its largest row.
    if (has_upper) kernels.divide_right(t, Triangle::UnitUpper, row);
    kernels.divide_right(t, Triangle::Lower, row);
    if (!std::isfinite(sum_of_magnitudes(row.cells, n))) return endless_condition;
    for (double& x : column.all()) x = std::copysign(1.0, x);
    kernels.divide_left(t, Triangle::Lower, column);
    if (has_upper) kernels.divide_left(t, Triangle::UnitUpper, column);
    if (!std::isfinite(sum_of_magnitudes(column.cells, n))) return endless_condition;
    return largest_magnitude(column.cells, n);
}

}  // namespace

LuFactors::LuFactors(MatrixView a, Scaling scaling, Guard& guard)
    : guard_(guard),
      kernels_(guard, a, a.rows / 3),
      factors_(guard, a),
      swaps_(guard, static_cast<size_t>(a.rows)),
      row_shifts_(guard, static_cast<size_t>(a.rows)),
      column_shifts_(guard, static_cast<size_t>(a.rows)) {
    // Below this, scaling the rows may have rounded a column's cells away.
    constexpr double faintest = 0x1p-500;
    const Scratch<double> peaks(guard, static_cast<size_t>(a.rows));
    std::fill(row_shifts_.begin(), row_shifts_.end(), 0);
    std::fill(column_shifts_.begin(), column_shifts_.end(), 0);
    if (scaling == Scaling::Quick) scale_rows(a, peaks.begin());
    if (!finite_) return;
    if (scaling == Scaling::Thorough || *std::min_element(peaks.begin(), peaks.end()) < faintest) {
        even_out(a);
        scale_rows(factors_, peaks.begin());
    }
    if (!finite_) return;
    scale_columns(peaks.begin());
    kernels_.factor(factors_, swaps_.begin());
}

/// Shifts rows and columns in turn, until the exponents in each are 0 on average.
void LuFactors::even_out(MatrixView a) {
    constexpr int most_sweeps = 64;
    const int64_t n = a.rows;
    const auto sweep = [&](int* shifts, int64_t line_stride, const int* across, int64_t cell_stride) {
        bool changed = false;
        for (int64_t line = 0; line < n; ++line) {
            guard_.poll();
            int64_t sum = 0;
            int64_t count = 0;
            for (int64_t k = 0; k < n; ++k) {
                const double x = a.cells[line * line_stride + k * cell_stride];
                if (x == 0 || !std::isfinite(x)) continue;
                sum += std::ilogb(x) + shifts[line] + across[k];
                ++count;
            }
            const auto mean = static_cast<int>(count == 0 ? 0 : sum / count);
            shifts[line] -= mean;
            changed |= mean != 0;
        }
        return changed;
    };
    for (int i = 0; i < most_sweeps; ++i) {
        sweep(row_shifts_.begin(), n, column_shifts_.begin(), 1);
        if (!sweep(column_shifts_.begin(), 1, row_shifts_.begin(), n)) break;
    }
    for (int64_t i = 0; i < n; ++i) {
        for (int64_t j = 0; j < n; ++j)
            factors_.row(i)[j] = shifted(a.row(i)[j], row_shifts_[i] + column_shifts_[j]);
    }
}

/// Copies `a`, which may be the factors' own cells, and finds the largest magnitude in each column of the
/// copy.
void LuFactors::scale_rows(MatrixView a, double* peaks) {
    const int64_t n = a.rows;
    std::fill_n(peaks, n, 0.0);
    norm_ = 0;
    for (int64_t i = 0; i < n && finite_; ++i) {
        guard_.poll();
        const double* from = a.row(i);
        double* row = factors_.row(i);
        const double largest = std::min(largest_magnitude(from, n), std::numeric_limits<double>::max());
        const int shift = std::min(shift_to_one(largest), std::numeric_limits<double>::max_exponent - 1);
        const double scale = shifted(1, shift);
#pragma omp simd
        for (int64_t j = 0; j < n; ++j) {
            row[j] = from[j] * scale;
            const double magnitude = std::abs(row[j]);
            peaks[j] = magnitude > peaks[j] ? magnitude : peaks[j];
        }
        row_shifts_[i] += shift;
        const double sum = sum_of_magnitudes(row, n);
        finite_ = std::isfinite(sum);
        norm_ = std::max(norm_, sum);
    }
}

void LuFactors::scale_columns(const double* peaks) {
    // Columns that are nearly alike are not worth another pass over the matrix.
    constexpr double near_one = 0.25;
    const int64_t n = factors_.rows;
    if (*std::min_element(peaks, peaks + n) >= near_one) return;
    const Scratch<int> shifts(guard_, static_cast<size_t>(n));
    for (int64_t j = 0; j < n; ++j) {
        shifts[j] = shift_to_one(peaks[j]);
        column_shifts_[j] += shifts[j];
    }
    for (int64_t i = 0; i < n; ++i) {
        guard_.poll();
        double* row = factors_.row(i);
        for (int64_t j = 0; j < n; ++j) row[j] = shifted(row[j], shifts[j]);
        norm_ = std::max(norm_, sum_of_magnitudes(row, n));
    }
}

double LuFactors::determinant() const {
    // The exponent is kept apart, so that only the result itself can overflow.
    double fraction = 1;
    int64_t exponent = 0;
    for (int64_t i = 0; i < factors_.rows; ++i) {
        int shift = 0;
        fraction = std::frexp((swaps_[i] == i ? fraction : -fraction) * factors_.row(i)[i], &shift);
        exponent += shift - row_shifts_[i] - column_shifts_[i];
    }
    constexpr int64_t beyond_doubles = 4096;
    return std::ldexp(fraction, static_cast<int>(std::clamp(exponent, -beyond_doubles, beyond_doubles))) +
           0.0;
}

double LuFactors::condition() const {
    const double inverse = inverse_norm(factors_, true, kernels_, guard_);
    return inverse == endless_condition ? inverse : norm_ * inverse;
}

double LuFactors::growth() const {
    double largest = 1;
    for (int64_t i = 0; i < factors_.rows; ++i)
        largest = std::max(largest, largest_magnitude(factors_.row(i), i + 1));
    return largest;
}

void LuFactors::solve(MatrixView b, MatrixSpan out) const {
    const auto shift_rows = [&](MatrixView from, const Scratch<int>& shifts) {
        for (int64_t i = 0; i < out.rows; ++i) {
            guard_.poll();
            // Adding 0 turns -0 into 0.
            for (int64_t j = 0; j < out.columns; ++j)
                out.row(i)[j] = shifted(from.row(i)[j], shifts[i]) + 0.0;
        }
    };
    shift_rows(b, row_shifts_);
    kernels_.divide_left(factors_, Triangle::Lower, out);
    kernels_.divide_left(factors_, Triangle::UnitUpper, out);
    for (int64_t i = out.rows - 1; i >= 0; --i) {
        if (swaps_[i] != i) std::swap_ranges(out.row(i), out.row(i + 1), out.row(swaps_[i]));
    }
    shift_rows(out, column_shifts_);
}

QrFactors::QrFactors(MatrixView a, MatrixView b, Guard& guard)
    : guard_(guard),
      kernels_(guard, a, a.columns + b.columns),
      unknowns_(a.columns),
      columns_(guard, {a.columns + b.columns, a.rows}),
      shifts_(guard, static_cast<size_t>(columns_.rows)) {
    transpose(a, {{a.columns, a.rows}, columns_.cells}, guard);
    transpose(b, {{b.columns, b.rows}, columns_.row(unknowns_)}, guard);
    for (int64_t i = 0; i < columns_.rows; ++i) {
        guard.poll();
        double* column = columns_.row(i);
        shifts_[i] = shift_to_one(largest_magnitude(column, a.rows));
        for (int64_t k = 0; k < a.rows; ++k) column[k] = shifted(column[k], shifts_[i]);
    }
    kernels_.reflect(columns_, unknowns_);
}

MatrixBlock QrFactors::triangle() const {
    return MatrixBlock(columns_).top(unknowns_).left(unknowns_);
}

double QrFactors::condition() const {
    double largest_sum = 0;
    for (int64_t i = 0; i < unknowns_; ++i)
        largest_sum = std::max(largest_sum, sum_of_magnitudes(columns_.row(i), i + 1));
    const double inverse = inverse_norm(triangle(), false, kernels_, guard_);
    return inverse == endless_condition ? inverse : largest_sum * inverse;
}

void QrFactors::solve(MatrixSpan out) {
    const MatrixBlock solutions = MatrixBlock(columns_).below(unknowns_).left(unknowns_);
    kernels_.divide_right(triangle(), Triangle::Lower, solutions);
    for (int64_t i = 0; i < out.rows; ++i) {
        guard_.poll();
        for (int64_t j = 0; j < out.columns; ++j)
            out.row(i)[j] = shifted(solutions.row(j)[i], shifts_[i] - shifts_[unknowns_ + j]) + 0.0;
    }
}

}  // namespace rk
