reckon_layer(values USES base LIBRARIES ${CMAKE_DL_LIBS})
# Lets `#pragma omp simd` vectorise the matrix loops. It brings in no OpenMP runtime.
target_compile_options(reckon_values PRIVATE -fopenmp-simd)
