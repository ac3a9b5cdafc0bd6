#pragma once

#include <optional>

#include "values/matrix.h"

/// Linear algebra without rounding, for matrices of integers.
namespace rk {

/// Doubles hold every integer up to this.
constexpr double largest_exact_integer = 0x1p53;

/// Whether each cell is an integer, up to largest_exact_integer.
bool holds_integers(MatrixView a);

/// The determinant of a square matrix of integers, rounded only if a double cannot hold it. Gives nothing for
/// one that is not 0 and would take more than some seconds.
std::optional<double> exact_determinant(MatrixView a, Guard& guard);

/// Solves a small, regular, square system of integers, rounding only in a last division. Returns false, with
/// `out` untouched, for any other system. `out` may be `b`.
bool solve_exactly(MatrixView a, MatrixView b, MatrixSpan out);

}  // namespace rk
