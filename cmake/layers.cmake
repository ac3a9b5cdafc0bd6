# reckon_layer(NAME [USES layer...] [LIBRARIES target...])
#
# Makes the library reckon_NAME from the sources in and below the current folder. A layer's headers are
# reached through a link in a folder of their own, so including a layer that USES does not lead to fails.
function(reckon_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;LIBRARIES")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    if(NOT sources)
        file(CONFIGURE OUTPUT empty.cpp CONTENT "")
        set(sources ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
    endif()
    add_library(reckon_${name} STATIC ${sources})

    set(headers ${PROJECT_BINARY_DIR}/layers/${name})
    file(MAKE_DIRECTORY ${headers})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${headers}/${name} SYMBOLIC)
    target_include_directories(reckon_${name} PUBLIC $<BUILD_INTERFACE:${headers}>)

    list(TRANSFORM layer_USES PREPEND reckon_)
    target_link_libraries(reckon_${name} PUBLIC ${layer_USES} PRIVATE ${layer_LIBRARIES})
endfunction()
