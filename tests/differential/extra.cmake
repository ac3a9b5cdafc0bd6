target_link_libraries(differential_test PRIVATE reckon_engine)
# Unoptimised, writing a program takes longer than compiling and running it four times.
target_compile_options(differential_test PRIVATE -O1)
