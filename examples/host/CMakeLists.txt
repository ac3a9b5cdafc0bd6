# A C++ program that uses Reckon. It takes an installed Reckon, or one from git with -DRECKON_GIT_URL=...
cmake_minimum_required(VERSION 3.25)
project(late_fees LANGUAGES CXX)

if(RECKON_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(reckon GIT_REPOSITORY ${RECKON_GIT_URL} GIT_TAG HEAD)
    FetchContent_MakeAvailable(reckon)
else()
    find_package(reckon REQUIRED)
endif()

add_executable(late_fees late_fees.cpp)
add_executable(run_script run_script.cpp)
target_link_libraries(late_fees PRIVATE reckon::reckon)
target_link_libraries(run_script PRIVATE reckon::reckon)
