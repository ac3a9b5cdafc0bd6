find_package(Threads REQUIRED)
reckon_layer(engine USES base values formats syntax ir runtime check dialects
             LIBRARIES reckon_vm $<TARGET_NAME_IF_EXISTS:reckon_native> Threads::Threads)
target_include_directories(reckon_engine PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_definitions(reckon_engine PUBLIC $<BUILD_INTERFACE:RECKON_NATIVE=$<TARGET_EXISTS:reckon_native>>
                           PRIVATE RECKON_VERSION="${PROJECT_VERSION}")
