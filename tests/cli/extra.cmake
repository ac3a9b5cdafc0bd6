# The example host is built too, so that it cannot fall behind the API.
foreach(program late_fees run_script)
    add_executable(${program} ${PROJECT_SOURCE_DIR}/examples/host/${program}.cpp)
    target_link_libraries(${program} PRIVATE reckon::reckon)
endforeach()
add_dependencies(cli_test reckon late_fees run_script)
