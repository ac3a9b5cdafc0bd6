#include "values/matrix.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "base/diagnostic.h"
#include "values/matrix_kernels.h"
#include "values/matrix_scratch.h"

namespace rk {
namespace {

constexpr size_t cells_between_polls = size_t{1} << 20;

/// A number that stands for a matrix full of it.
struct EveryCell {
    double value;
    double operator[](size_t /*index*/) const { return value; }
};

template <typename A, typename B>
void combine_cells(CellOperation operation, A a, B b, MatrixSpan out, const Guard& guard) {
    const size_t size = out.size();
    const auto each = [a, b, size, cells = out.cells, &guard](auto combine) {
        for (size_t first = 0; first < size; first += cells_between_polls) {
            guard.poll();
            const size_t end = std::min(first + cells_between_polls, size);
#pragma omp simd
            for (size_t i = first; i < end; ++i) cells[i] = combine(a[i], b[i]);
        }
    };
    switch (operation) {
        case CellOperation::Add: return each(std::plus<>());
        case CellOperation::Subtract: return each(std::minus<>());
        case CellOperation::Multiply: return each(std::multiplies<>());
        case CellOperation::Divide:
            for (size_t i = 0; i < size; ++i) {
                if (b[i] == 0) raise(Code::matrix_divided_by_zero, to_string(out));
            }
            return each(std::divides<>());
    }
}

/// A square matrix times one of `columns` columns, unrolled.
template <size_t order, size_t columns>
void multiply_fixed(const double* __restrict a, const double* __restrict b, double* __restrict out) {
#pragma GCC unroll 4
    for (size_t i = 0; i < order; ++i) {
#pragma GCC unroll 4
        for (size_t j = 0; j < columns; ++j) {
            double sum = 0;
#pragma GCC unroll 4
            for (size_t k = 0; k < order; ++k) sum += a[i * order + k] * b[k * columns + j];
            out[i * columns + j] = sum;
        }
    }
}

using FixedProduct = void (*)(const double*, const double*, double*);

/// By order from 2, for a square right side and for a vector.
constexpr FixedProduct fixed_products[][2] = {{multiply_fixed<2, 2>, multiply_fixed<2, 1>},
                                              {multiply_fixed<3, 3>, multiply_fixed<3, 1>},
                                              {multiply_fixed<4, 4>, multiply_fixed<4, 1>}};

}  // namespace

std::string to_string(MatrixShape shape) {
    return fmt::format("{}x{}", shape.rows, shape.columns);
}

MatrixShape elementwise_shape(CellOperation operation, MatrixShape a, MatrixShape b) {
    static constexpr std::string_view symbols[] = {"+", "-", ".*", "/"};
    if (a != b)
        raise(Code::matrix_shapes_differ, symbols[static_cast<size_t>(operation)], to_string(a),
              to_string(b));
    return a;
}

void elementwise(CellOperation operation, MatrixView a, MatrixView b, MatrixSpan out, const Guard& guard) {
    combine_cells(operation, a.cells, b.cells, out, guard);
}

void elementwise(CellOperation operation, MatrixView a, double b, MatrixSpan out, const Guard& guard) {
    combine_cells(operation, a.cells, EveryCell{b}, out, guard);
}

void elementwise(CellOperation operation, double a, MatrixView b, MatrixSpan out, const Guard& guard) {
    combine_cells(operation, EveryCell{a}, b.cells, out, guard);
}

void fill(MatrixSpan out, double value, const Guard& guard) {
    for (size_t first = 0; first < out.size(); first += cells_between_polls) {
        guard.poll();
        std::fill_n(out.cells + first, std::min(cells_between_polls, out.size() - first), value);
    }
}

void set_identity(MatrixSpan out, const Guard& guard) {
    fill(out, 0, guard);
    for (int64_t i = 0; i < std::min(out.rows, out.columns); ++i) out.row(i)[i] = 1;
}

void transpose(MatrixView a, MatrixSpan out, const Guard& guard) {
    // A band of rows at a time, so that each cache line is read and written once.
    constexpr int64_t band = 32;
    if (a.size() == 0) return;
    for (int64_t first = 0; first < a.rows; first += band) {
        const int64_t end = std::min(first + band, a.rows);
        for (int64_t j = 0; j < a.columns; ++j) {
            guard.poll();
            for (int64_t i = first; i < end; ++i) out.row(j)[i] = a.row(i)[j];
        }
    }
}

void refuse_product(MatrixShape a, MatrixShape b) {
    raise(Code::matrix_product_shapes, to_string(a), to_string(b));
}

void multiply(const MatrixView& a, const MatrixView& b, const MatrixSpan& out, const Guard& guard) {
    if (a.is_square() && a.rows >= 2 && a.rows <= 4 && (b.is_square() || b.columns == 1))
        return fixed_products[a.rows - 2][b.columns == 1 ? 1 : 0](a.cells, b.cells, out.cells);
    if (out.size() != 0) Kernels(guard, a, b.columns).multiply(a, b, out);
}

void power(MatrixView a, int64_t exponent, MatrixSpan out, Guard& guard) {
    if (!a.is_square()) raise(Code::matrix_not_square, "`^`", to_string(a));
    if (exponent == 0) return set_identity(out, guard);

    const ScratchMatrix inverse(guard, exponent < 0 ? a : MatrixShape{0, 0});
    if (exponent < 0) {
        invert(a, inverse, guard, "a negative power");
        a = inverse;
    }
    const uint64_t times =
        exponent < 0 ? 0 - static_cast<uint64_t>(exponent) : static_cast<uint64_t>(exponent);

    // Square and multiply, from the highest bit down. The products alternate between two places.
    const ScratchMatrix spare(guard, a);
    MatrixView reached = a;
    const auto multiply_by = [&](MatrixView factor) {
        const MatrixSpan next{a, reached.cells == out.cells ? spare.cells : out.cells};
        multiply(reached, factor, next, guard);
        reached = next;
    };
    for (uint64_t bit = std::bit_floor(times) / 2; bit != 0; bit /= 2) {
        multiply_by(reached);
        if ((times & bit) != 0) multiply_by(a);
    }
    if (reached.cells != out.cells) std::copy_n(reached.cells, out.size(), out.cells);
}

double norm(std::span<const double> vector) {
    double squares = 0;
    for (const double x : vector) squares += x * x;
    if (squares > 0x1p-900 && squares < 0x1p900) return std::sqrt(squares);
    double length = 0;
    for (const double x : vector) length = std::hypot(length, x);
    return length;
}

}  // namespace rk
