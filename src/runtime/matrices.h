#pragma once

#include "runtime/call.h"
#include "values/matrix.h"

/// Matrix objects as values/matrix.h sees them.
namespace rk::runtime {

inline MatrixView view_of(const Object* matrix) {
    return {{matrix->rows(), matrix->columns()}, matrix->cells()};
}

inline MatrixView view_of(View matrix) {
    return view_of(matrix.object());
}

inline MatrixSpan span_of(Object* matrix) {
    return {{matrix->rows(), matrix->columns()}, matrix->cells()};
}

/// Makes a matrix the call's result. The caller sets its cells.
inline MatrixSpan give_matrix(Call& call, MatrixShape shape) {
    if (shape.rows < 0 || shape.columns < 0) raise(Code::matrix_size_negative, shape.rows, shape.columns);
    Object* matrix = call.heap().make_matrix(shape.rows, shape.columns);
    call.give.object(matrix);
    return {shape, matrix->cells()};
}

}  // namespace rk::runtime
