reckon_layer(vm USES ir runtime)
# These would merge the interpreter's many indirect jumps, or keep values alive across them.
target_compile_options(reckon_vm PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-fno-gcse;-fno-crossjumping;-fno-tree-vectorize>")
# With the sanitizers' checks in it, an interpreter that is one function takes minutes to compile.
target_compile_options(reckon_vm PRIVATE $<$<BOOL:${RECKON_SANITIZE}>:-fno-inline>)
