# The command's own option parser reads `args:`.
target_link_libraries(programs_test PRIVATE reckon_cli)
