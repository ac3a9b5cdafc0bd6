# Each NAME.cpp here is a libFuzzer entry point, built as NAME_fuzzer.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
    cmake_path(GET source STEM name)
    add_executable(${name}_fuzzer ${source})
    target_link_libraries(${name}_fuzzer PRIVATE reckon_engine $<TARGET_NAME_IF_EXISTS:reckon_fmt>)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
endforeach()
