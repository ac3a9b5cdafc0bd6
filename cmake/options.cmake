# What can be chosen when configuring, and the compiler flags that follow from it.

string(REGEX MATCH "^(x86_64|AMD64)$" is_x86_64 "${CMAKE_SYSTEM_PROCESSOR}")
include(CMakeDependentOption)
cmake_dependent_option(RECKON_NATIVE "Build the native back end" ON is_x86_64 OFF)
option(RECKON_TOOLS "Build and install the `reckon` command, not only the library" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(RECKON_WORKBENCH "Build `reckon ui`" ON RECKON_TOOLS OFF)
cmake_dependent_option(RECKON_TESTS "Build the tests" ON RECKON_TOOLS OFF)
option(RECKON_SANITIZE "Build with AddressSanitizer, LeakSanitizer and UBSan" OFF)
option(RECKON_FUZZ "Build the fuzzers; needs Clang" OFF)
option(RECKON_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Fused multiply-adds would make the back ends round differently.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off
                    -ffunction-sections -fdata-sections $<$<BOOL:${RECKON_WERROR}>:-Werror>)
# GCC 12 raises these on correct uses of std::string and std::vector.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-stringop-overflow>")

if(RECKON_SANITIZE)
    # -Og compiles far sooner than -O2 does under the sanitizers, and assertions stay in.
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
                        -Og -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()
if(RECKON_FUZZ)
    # The fuzzers are given the words that they need, so tracing each comparison would only slow them.
    add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,stack-depth -O1)
endif()

include(GNUInstallDirs)
# Links to `reckon` that choose a dialect by their name.
set(RECKON_COMPATIBILITY_COMMANDS interpret interpreter simpl_demo)
