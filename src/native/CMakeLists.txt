if(NOT RECKON_NATIVE)
    return()
endif()

find_package(asmjit CONFIG REQUIRED)
reckon_layer(native USES ir runtime LIBRARIES asmjit::asmjit)
