reckon_layer(cli USES engine fmt repl lsp)

add_executable(reckon main.cpp)
target_link_libraries(reckon PRIVATE reckon_cli)
add_dependencies(tools reckon)
if(NOT RECKON_SANITIZE)
    # Loading libstdc++ would double the start-up time.
    target_link_options(reckon PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections LINKER:--as-needed)
endif()

foreach(command ${RECKON_COMPATIBILITY_COMMANDS})
    file(CREATE_LINK reckon ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${command} SYMBOLIC)
endforeach()

file(RELATIVE_PATH libexec_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/reckon)
target_compile_definitions(reckon_cli PRIVATE RECKON_LIBEXEC_FROM_BIN="${libexec_from_bin}")
