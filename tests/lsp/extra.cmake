find_package(nlohmann_json REQUIRED)
target_link_libraries(lsp_test PRIVATE nlohmann_json::nlohmann_json)
add_dependencies(lsp_test reckon)

add_test(NAME lsp_grammar COMMAND python3 ${CMAKE_CURRENT_LIST_DIR}/grammar_test.py)
add_test(NAME lsp_neovim COMMAND nvim --headless --clean -n -u ${PROJECT_SOURCE_DIR}/editors/neovim.lua
                                 -S ${CMAKE_CURRENT_LIST_DIR}/neovim_test.lua)
set(neovim_home ${CMAKE_CURRENT_BINARY_DIR}/neovim)
set_tests_properties(lsp_neovim PROPERTIES TIMEOUT 120
                     ENVIRONMENT "XDG_CACHE_HOME=${neovim_home};XDG_STATE_HOME=${neovim_home}"
                     ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${PROJECT_BINARY_DIR})
