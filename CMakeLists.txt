cmake_minimum_required(VERSION 3.25)
project(reckon VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A language for calculations with money, dates, matrices and vectors")

include(cmake/options.cmake)
include(cmake/layers.cmake)

# Lowest first. Each folder's CMakeLists.txt says which layers it may use.
set(layers base values formats syntax ir runtime check dialects vm native engine)
if(RECKON_TOOLS)
    add_custom_target(tools)              # each executable that users run
    add_custom_target(generated_sources)  # what the linter needs to have been made
    list(APPEND layers fmt repl lsp cli)
endif()
if(RECKON_WORKBENCH)
    list(APPEND layers ui)
endif()
foreach(layer ${layers})
    if(EXISTS ${PROJECT_SOURCE_DIR}/src/${layer}/CMakeLists.txt)
        add_subdirectory(src/${layer})
    endif()
endforeach()

# What a host links to: the public headers, and no others.
add_library(reckon_public INTERFACE)
add_library(reckon::reckon ALIAS reckon_public)
target_include_directories(reckon_public INTERFACE include)
target_compile_features(reckon_public INTERFACE cxx_std_20)
target_link_libraries(reckon_public INTERFACE $<LINK_ONLY:reckon_engine>)

if(RECKON_TOOLS)
    include(packaging/install.cmake)
endif()
if(RECKON_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(RECKON_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
