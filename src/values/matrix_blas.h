#pragma once

#include <cstddef>

namespace rk {

/// The routines of OpenBLAS that large matrices use. BLAS is called through its C interface, which takes rows
/// as they lie. LAPACK takes columns, so it sees each of our matrices transposed.
struct Blas {
    enum Flag : int {
        RowMajor = 101,
        Plain = 111,
        Transposed = 112,
        Upper = 121,
        Lower = 122,
        NonUnit = 131,
        Unit = 132,
        Left = 141,
        Right = 142,
    };

    void (*gemm)(Flag order, Flag a_form, Flag b_form, int m, int n, int k, double alpha, const double* a,
                 int a_stride, const double* b, int b_stride, double beta, double* c, int c_stride);
    void (*gemv)(Flag order, Flag form, int m, int n, double alpha, const double* a, int a_stride,
                 const double* x, int x_stride, double beta, double* y, int y_stride);
    void (*trsm)(Flag order, Flag side, Flag half, Flag form, Flag diagonal, int m, int n, double alpha,
                 const double* a, int a_stride, double* b, int b_stride);
    void (*trsv)(Flag order, Flag half, Flag form, Flag diagonal, int n, const double* a, int a_stride,
                 double* x, int x_stride);
    void (*getrf)(const int* m, const int* n, double* a, const int* a_stride, int* pivots, int* info);
    void (*geqrf)(const int* m, const int* n, double* a, const int* a_stride, double* factors, double* work,
                  const int* work_size, int* info);
    void (*ormqr)(const char* side, const char* form, const int* m, const int* n, const int* k, double* a,
                  const int* a_stride, const double* factors, double* c, const int* c_stride, double* work,
                  const int* work_size, int* info, size_t side_length, size_t form_length);

    /// Loads the library at the first call. Null if it is not installed or would not have room to work.
    static const Blas* load();
};

}  // namespace rk
