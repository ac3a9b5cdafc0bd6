# The VM is the reference.
target_link_libraries(native_test PRIVATE reckon_vm)
