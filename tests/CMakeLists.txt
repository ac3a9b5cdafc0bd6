find_package(GTest REQUIRED)

# One executable for each folder named after a layer: tests/values is build/tests/values_test.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
file(GLOB folders RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *)
foreach(layer ${folders})
    file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    if(NOT TARGET reckon_${layer} OR NOT sources)
        continue()
    endif()
    add_executable(${layer}_test ${sources})
    target_include_directories(${layer}_test PRIVATE .)
    target_compile_definitions(${layer}_test PRIVATE RECKON_ROOT="${PROJECT_SOURCE_DIR}")
    # Tests are many and run once, so compiling them quickly matters more than running them quickly.
    target_compile_options(${layer}_test PRIVATE -O0)
    target_link_libraries(${layer}_test PRIVATE reckon_${layer} GTest::gtest_main)
    add_test(NAME ${layer} COMMAND ${layer}_test --gtest_brief=1)
    include(${layer}/extra.cmake OPTIONAL)
endforeach()
