# One libFuzzer executable holds every target. The harness gives no coverage, so that only the engine steers it.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fuzzer ${sources})
target_compile_options(fuzzer PRIVATE -fno-sanitize=fuzzer-no-link -O0)
target_link_libraries(fuzzer PRIVATE reckon_engine reckon_fmt)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
