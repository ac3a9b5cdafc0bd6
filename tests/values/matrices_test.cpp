#include <cmath>
#include <random>

#include "support/errors.h"
#include "values/matrix_kernels.h"

namespace rk {
namespace {

struct Grid : MatrixShape {
    Grid(MatrixShape shape) : MatrixShape(shape), cells(size(), NAN) {}
    Grid(int64_t height, int64_t width, std::vector<double> all)
        : MatrixShape{height, width}, cells(std::move(all)) {}

    MatrixView view() const { return {*this, cells.data()}; }
    MatrixSpan span() { return {*this, cells.data()}; }
    double& at(int64_t i, int64_t j) { return cells[size_t(i * columns + j)]; }

    std::vector<double> cells;
};

class Matrices : public testing::Test {
protected:
    Grid random_grid(int64_t rows, int64_t columns) {
        Grid grid({rows, columns});
        for (double& x : grid.cells) x = std::uniform_real_distribution(-1.0, 1.0)(random);
        return grid;
    }
    Grid random_digits(int64_t rows, int64_t columns) {
        Grid grid({rows, columns});
        for (double& x : grid.cells) x = int(random() % 19) - 9;
        return grid;
    }
    Grid product(const Grid& a, const Grid& b) {
        Grid out(product_shape(a, b));
        multiply(a.view(), b.view(), out.span(), guard);
        return out;
    }
    Grid solution(const Grid& a, const Grid& b) {
        Grid out(solution_shape(a, b));
        solve(a.view(), b.view(), out.span(), guard);
        return out;
    }
    Grid quotient(const Grid& a, const Grid& b) {
        Grid out(quotient_shape(a, b));
        divide(a.view(), b.view(), out.span(), guard);
        return out;
    }
    Grid inverse(const Grid& a) {
        Grid out = a;
        invert(a.view(), out.span(), guard);
        return out;
    }
    Grid raised(const Grid& a, int64_t exponent) {
        Grid out = a;
        power(a.view(), exponent, out.span(), guard);
        return out;
    }
    Grid flipped(const Grid& a) {
        Grid out({a.columns, a.rows});
        transpose(a.view(), out.span(), guard);
        return out;
    }
    Grid unit(int64_t n) {
        Grid out({n, n});
        set_identity(out.span(), guard);
        return out;
    }
    double det(const Grid& a) { return determinant(a.view(), guard); }
    void TearDown() override { EXPECT_EQ(guard.memory_used(), 0U); }

    Guard guard;
    std::mt19937 random{5};
};

using Cells = std::vector<double>;

double largest_gap(const Grid& a, const Grid& b) {
    double gap = 0;
    for (size_t i = 0; i < a.size(); ++i) gap = std::fmax(gap, std::abs(a.cells[i] - b.cells[i]));
    const auto has_nan = [](const Grid& grid) { return std::isnan(norm(grid.cells)); };
    return a.size() != b.size() || has_nan(a) || has_nan(b) ? INFINITY : gap;
}

TEST_F(Matrices, CombineCellByCell) {
    const Grid a(1, 3, {1, 2, 4});
    Grid out({1, 3});
    const auto result = [&](CellOperation operation, auto left, auto right) {
        elementwise(operation, left, right, out.span(), guard);
        return out.cells;
    };
    EXPECT_EQ(result(CellOperation::Add, a.view(), a.view()), (Cells{2, 4, 8}));
    EXPECT_EQ(result(CellOperation::Multiply, out.view(), a.view()), (Cells{2, 8, 32}));
    EXPECT_EQ(result(CellOperation::Subtract, 1.0, a.view()), (Cells{0, -1, -3}));
    EXPECT_EQ(result(CellOperation::Divide, a.view(), 4.0), (Cells{0.25, 0.5, 1}));
    EXPECT_RAISES(result(CellOperation::Divide, a.view(), 0.0), Code::matrix_divided_by_zero);
}

TEST_F(Matrices, RefuseShapesThatDoNotFit) {
    const Grid wide = random_grid(2, 3);
    EXPECT_RAISES(elementwise_shape(CellOperation::Add, {2, 3}, {3, 2}), Code::matrix_shapes_differ);
    EXPECT_RAISES(product(wide, wide), Code::matrix_product_shapes);
    EXPECT_RAISES(quotient(wide, wide), Code::matrix_quotient_shapes);
    EXPECT_RAISES(solution(unit(3), wide), Code::solve_shapes);
    EXPECT_RAISES(solution(wide, wide), Code::solve_underdetermined);
    EXPECT_RAISES(det(wide), Code::matrix_not_square);
    EXPECT_RAISES(inverse(wide), Code::matrix_not_square);
    EXPECT_RAISES(raised(wide, 0), Code::matrix_not_square);
}

TEST_F(Matrices, MayBeEmpty) {
    EXPECT_EQ(det(unit(0)), 1);
    EXPECT_EQ(raised(unit(0), -3).size(), 0U);
    EXPECT_EQ(product(Grid({2, 0}), Grid({0, 2})).cells, Cells(4, 0.0));
    EXPECT_EQ(flipped(Grid({INT64_MAX, 0})).columns, INT64_MAX);
    EXPECT_EQ(product(Grid({INT64_MAX, 0}), unit(0)).rows, INT64_MAX);
    EXPECT_EQ(solution(random_grid(60, 60), Grid({60, 0})).rows, 60);
    EXPECT_EQ(solution(random_grid(90, 60), Grid({90, 0})).rows, 60);
}

TEST_F(Matrices, MultiplyAsDefinedAtEverySize) {
    for (const int rows : {1, 2, 3, 4, 5, 190}) {
        for (const int inner : {1, 2, 3, 4, 180}) {
            for (const int columns : {1, 2, 3, 4, 9}) {
                Grid a = random_digits(rows, inner);
                Grid b = random_digits(inner, columns);
                Grid expected(rows, columns, Cells(size_t(rows * columns)));
                for (int i = 0; i < rows; ++i) {
                    for (int j = 0; j < columns; ++j) {
                        for (int k = 0; k < inner; ++k) expected.at(i, j) += a.at(i, k) * b.at(k, j);
                    }
                }
                ASSERT_EQ(product(a, b).cells, expected.cells) << rows << " " << inner << " " << columns;
            }
        }
    }
}

TEST_F(Matrices, RaiseToAnyInteger) {
    const Grid shear(2, 2, {1, 1, 0, 1});
    for (int n = -9; n <= 9; ++n) EXPECT_EQ(raised(shear, n).cells, (Cells{1, double(n), 0, 1}));
    EXPECT_EQ(raised(shear, INT64_MIN).cells, (Cells{1, -0x1p63, 0, 1}));
    EXPECT_RAISES(raised({2, 2, {1, 2, 2, 4}}, -1), Code::matrix_singular);
}

TEST_F(Matrices, DeterminantsOfIntegersAreExact) {
    EXPECT_EQ(det({2, 2, {0, 3, 5, 1}}), -15);
    EXPECT_EQ(det({2, 2, {1e15 + 1, 1e15, 1e15, 1e15 - 1}}), -1);
    EXPECT_EQ(det({2, 2, {0x1p50, 0x1p49, 0x1p50, -0x1p49}}), -0x1p100);
    for (const int n : {2, 3, 7, 12, 13, 32, 33, 70, 150}) {
        // Two triangles of digits make a product that rounding cannot tell from singular.
        Grid lower = random_digits(n, n);
        Grid upper = random_digits(n, n);
        for (int i = 0; i < n; ++i) {
            for (int j = 0; j <= i; ++j) lower.at(j, i) = upper.at(i, j) = i == j ? 1 : 0;
        }
        upper.at(n - 1, n - 1) = 987'654'321;
        Grid a = product(lower, upper);
        std::swap_ranges(&a.at(0, 0), &a.at(1, 0), &a.at(n - 1, 0));
        EXPECT_EQ(det(a), -987'654'321) << n;
        EXPECT_EQ(det(product(random_digits(n, n - 1), random_digits(n - 1, n))), 0) << n;

        Grid chain(n, n, Cells(size_t(n * n)));
        for (int i = 0; i < n; ++i) chain.at(i, i) = 2;
        for (int i = 1; i < n; ++i) chain.at(i, i - 1) = chain.at(i - 1, i) = -1;
        EXPECT_EQ(det(chain), n + 1);
    }
}

TEST_F(Matrices, DeterminantsOfFloatsAgreeWithExactOnes) {
    for (const int n : {2, 5, 20, 32, 60}) {
        Grid a = random_digits(n, n);
        const double whole = det(a);
        a.at(0, 0) += 1;
        const double next = det(a);
        a.at(0, 0) -= 0.5;
        EXPECT_NEAR(det(a) / (whole + next), 0.5, 1e-10) << n;
    }
    EXPECT_DOUBLE_EQ(det({4, 4, {1e300, 0, 0, 0, 0, 1e300, 0, 0, 0, 0, 0, 1e-300, 0, 0, 1e-300, 0}}), -1);
    EXPECT_NEAR(det({2, 2, {1e200, 1e-200, 1e200, 2e-200}}), 1, 1e-14);
    EXPECT_TRUE(std::isnan(det({2, 2, {1, 0, 0, NAN}})));
}

TEST_F(Matrices, SmallSystemsOfIntegersRoundOnlyOnce) {
    EXPECT_EQ(inverse({2, 2, {1, 2, 3, 4}}).cells, (Cells{-2, 1, 1.5, -0.5}));
    EXPECT_EQ(solution({2, 2, {0, 3, 7, 1}}, {2, 1, {1, 0}}).cells, (Cells{-1.0 / 21, 1.0 / 3}));
    for (int n = 3; n <= 9; ++n) {
        const Grid a = random_digits(n, n);
        const Grid x = random_digits(3, n);
        EXPECT_EQ(quotient(product(x, a), a).cells, x.cells);
    }
}

TEST_F(Matrices, SolveInvertAndDivide) {
    for (const int n : {1, 2, 3, 8, 40, 130}) {
        const Grid a = random_grid(n, n);
        EXPECT_LT(largest_gap(product(a, inverse(a)), unit(n)), 1e-10);
        for (const int sides : {1, 4}) {
            const Grid x = random_grid(n, sides);
            EXPECT_LT(largest_gap(solution(a, product(a, x)), x), 1e-10);
            EXPECT_LT(largest_gap(quotient(product(flipped(x), a), a), flipped(x)), 1e-10);
        }
    }
}

TEST_F(Matrices, LeastSquaresLeaveAResidualAtRightAngles) {
    for (const auto& [rows, columns] : {std::pair(2, 1), {9, 3}, {400, 20}, {300, 210}}) {
        Grid a = random_grid(rows, columns);
        const Grid b = random_grid(rows, 2);
        const Grid fitted = product(a, solution(a, b));
        EXPECT_LT(largest_gap(product(flipped(a), fitted), product(flipped(a), b)), 1e-11);
        for (int i = 0; i < rows; ++i)
            a.at(i, columns - 1) = columns == 1 ? 0 : 0.3 * a.at(i, 0) - a.at(i, 1);
        EXPECT_RAISES(solution(a, b), Code::matrix_rank_deficient);
    }
    const Grid line = solution({3, 2, {1e-200, 0, 1e-200, 1e200, 1e-200, 2e200}}, {3, 1, {1, 3, 5}});
    EXPECT_NEAR(line.cells[0] * 1e-200, 1, 1e-14);
    EXPECT_NEAR(line.cells[1] * 1e200, 2, 1e-14);
}

TEST_F(Matrices, RoundingDoesNotHideSingularity) {
    for (const int n : {2, 3, 4, 6, 10, 50}) {
        for (int trial = 0; trial < 2000 / n; ++trial)
            EXPECT_RAISES(inverse(product(random_grid(n, n - 1), random_grid(n - 1, n))),
                          Code::matrix_singular);
    }
    const auto hilbert = [](int n) {
        Grid a({n, n});
        for (int row = 0; row < n; ++row)
            for (int column = 0; column < n; ++column) a.cells[row * n + column] = 1.0 / (row + column + 1);
        return a;
    };
    EXPECT_NEAR(inverse(hilbert(10)).cells[0], 100, 0.01);
    EXPECT_RAISES(inverse(hilbert(13)), Code::matrix_singular);
    EXPECT_RAISES(inverse({1, 1, {0}}), Code::matrix_singular);
}

TEST_F(Matrices, BadScalingIsNotSingularity) {
    EXPECT_EQ(inverse({2, 2, {0x1p-900, 0, 0, 0x1p900}}).cells, (Cells{0x1p900, 0, 0, 0x1p-900}));
    for (int trial = 0; trial < 200; ++trial) {
        const int n = 2 + trial % 6;
        Grid a = random_grid(n, n);
        for (int i = 0; i < n; ++i) a.at(i, i) += n;
        for (int i = 0; i < n * trial / 50; ++i) {
            const auto row = int64_t(random() % unsigned(n));
            a.at(row, (row + 1 + int64_t(random() % unsigned(n - 1))) % n) = 0;
        }
        std::vector<int> shifts(size_t(2 * n));
        for (int& shift : shifts) shift = int(random() % 600) - 300;
        const auto rescale = [&](Grid grid) {
            for (int i = 0; i < n * n; ++i) {
                double& cell = grid.cells[size_t(i)];
                cell = std::ldexp(cell, shifts[i / n] + shifts[n + i % n]);
            }
            return grid;
        };
        EXPECT_LT(largest_gap(flipped(rescale(flipped(inverse(rescale(a))))), inverse(a)), 1e-9) << trial;
    }
}

TEST_F(Matrices, GrowthInEliminationDoesNotSpoilASolution) {
    const int n = 70;
    Grid a = unit(n);
    for (int i = 0; i < n; ++i) {
        a.at(i, n - 1) = 1;
        for (int j = 0; j < i; ++j) a.at(i, j) = -1;
    }
    const Grid x = random_grid(n, 1);
    for (const Grid& system : {a, flipped(a)}) {
        EXPECT_LT(largest_gap(solution(system, product(system, x)), x), 1e-11);
        EXPECT_EQ(det(system), 0x1p69);
    }
}

TEST_F(Matrices, RefuseWhatIsNotFinite) {
    for (const double bad : {double(NAN), double(INFINITY)}) {
        const Grid spoilt(2, 2, {1, 2, bad, 4});
        EXPECT_RAISES(inverse(spoilt), Code::matrix_not_finite);
        EXPECT_RAISES(solution(unit(2), spoilt), Code::matrix_not_finite);
        EXPECT_RAISES(quotient(unit(2), spoilt), Code::matrix_not_finite);
        EXPECT_RAISES(solution({2, 1, {1, bad}}, unit(2)), Code::matrix_not_finite);
    }
    EXPECT_RAISES(inverse({1, 1, {1e-320}}), Code::matrix_overflow);
}

TEST_F(Matrices, KernelsAgreeHoweverTheWorkIsCutAndDone) {
    const Grid a = random_grid(75, 75);
    const Grid b = random_grid(75, 90);
    const auto results = [&](const Kernels& kernels) {
        std::vector<Grid> out{b, a, b, flipped(b), b};
        std::vector<int> swaps(75);
        kernels.multiply(a.view(), b.view(), out[0].span());
        kernels.factor(out[1].span(), swaps.data());
        for (const Triangle half : {Triangle::Lower, Triangle::UnitUpper}) {
            kernels.divide_left(out[1].view(), half, out[2].span());
            kernels.divide_right(out[1].view(), half, out[3].span());
        }
        kernels.reflect(out[4].span(), 70);
        for (int i = 0; i < 70; ++i) std::fill(&out[4].at(i, i + 1), &out[4].at(i + 1, 0), 0.0);
        return out;
    };
    ASSERT_NE(Blas::load(), nullptr) << "libopenblas0-pthread is not installed";
    const std::vector<Grid> expected = results(Kernels(guard, Blas::load(), 1e12));
    for (const Kernels& kernels :
         {Kernels(guard, Blas::load(), 500), Kernels(guard, nullptr, 500), Kernels(guard, nullptr, 1e12)}) {
        const std::vector<Grid> found = results(kernels);
        for (size_t i = 0; i < found.size(); ++i) EXPECT_LT(largest_gap(found[i], expected[i]), 1e-9) << i;
    }
}

TEST_F(Matrices, HeedTheGuard) {
    const Grid a = random_grid(50, 50);
    const Grid digits = random_digits(20, 20);
    guard.limit_memory(1000);
    EXPECT_RAISES(det(a), Code::out_of_memory);
    EXPECT_RAISES(det(digits), Code::out_of_memory);
    EXPECT_RAISES(raised(a, 5), Code::out_of_memory);
    guard.limit_memory(SIZE_MAX);
    guard.stop(Guard::Reason::Cancelled);
    EXPECT_RAISES(product(a, a), Code::cancelled);
    EXPECT_RAISES(solution(a, a), Code::cancelled);
    EXPECT_RAISES(det(digits), Code::cancelled);
}

TEST(Norm, NeitherOverflowsNorUnderflows) {
    for (const double unit : {0.0, 1.0, 0x1p1000, 0x1p-1060})
        EXPECT_EQ(norm(Cells{3 * unit, -4 * unit}), 5 * unit);
}

}  // namespace
}  // namespace rk
