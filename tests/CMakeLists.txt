find_package(GTest REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
# Tests are many and run once, so compiling them quickly matters more than running them quickly.
add_compile_options(-O0)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC RECKON_ROOT="${PROJECT_SOURCE_DIR}"
                                               RECKON_BUILD="${PROJECT_BINARY_DIR}")

# One executable for each folder that has sources: tests/values is build/tests/values_test, linked to the layer
# of that name if there is one. A folder's extra.cmake may add to it, and one that is no layer needs that file.
file(GLOB folders RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *)
foreach(layer ${folders})
    file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    if(NOT sources OR NOT (TARGET reckon_${layer} OR EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${layer}/extra.cmake))
        continue()
    endif()
    add_executable(${layer}_test ${sources})
    target_link_libraries(${layer}_test PRIVATE $<TARGET_NAME_IF_EXISTS:reckon_${layer}> test_support
                                                GTest::gtest_main)
    add_test(NAME ${layer} COMMAND ${layer}_test --gtest_brief=1)
    include(${layer}/extra.cmake OPTIONAL)
endforeach()

if(TARGET reckon-ui)
    add_subdirectory(ui)
endif()
