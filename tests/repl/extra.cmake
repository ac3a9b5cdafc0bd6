add_dependencies(repl_test reckon)
