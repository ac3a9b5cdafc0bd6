cmake_minimum_required(VERSION 3.25)
project(reckon VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A language for calculations with money, dates, matrices and vectors")

include(cmake/options.cmake)
include(cmake/layers.cmake)

# Lowest first. Each folder's CMakeLists.txt says which layers it may use.
foreach(layer base values formats syntax ir runtime check dialects vm native engine fmt repl lsp ui cli)
    if(EXISTS ${PROJECT_SOURCE_DIR}/src/${layer}/CMakeLists.txt)
        add_subdirectory(src/${layer})
    endif()
endforeach()

if(RECKON_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
