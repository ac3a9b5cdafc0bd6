find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_library(HTTPLIB_LIBRARY cpp-httplib REQUIRED)
find_path(CODEMIRROR_FOLDER lib/codemirror.js PATH_SUFFIXES share/javascript/codemirror REQUIRED)

reckon_layer(ui USES cli LIBRARIES nlohmann_json::nlohmann_json ${HTTPLIB_LIBRARY} Threads::Threads)
# The layout of cpp-httplib's classes depends on these, so they are those that Debian compiles it with.
target_compile_definitions(reckon_ui PRIVATE CPPHTTPLIB_OPENSSL_SUPPORT CPPHTTPLIB_ZLIB_SUPPORT
                                             CPPHTTPLIB_BROTLI_SUPPORT)

# What the executable carries, as NAME=FILE.
set(embedded)
function(embed prefix folder)
    foreach(name ${ARGN})
        list(APPEND embedded ${prefix}/${name}=${folder}/${name})
    endforeach()
    set(embedded ${embedded} PARENT_SCOPE)
endfunction()

file(GLOB page RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/page CONFIGURE_DEPENDS
     page/*.html page/*.css page/*.js page/*.svg)
embed(page ${CMAKE_CURRENT_SOURCE_DIR}/page ${page})
embed(page/codemirror ${CODEMIRROR_FOLDER} lib/codemirror.js lib/codemirror.css
      addon/dialog/dialog.js addon/dialog/dialog.css addon/edit/closebrackets.js addon/edit/matchbrackets.js
      addon/search/search.js addon/search/searchcursor.js addon/selection/active-line.js)
file(GLOB_RECURSE examples RELATIVE ${PROJECT_SOURCE_DIR}/examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*)
list(FILTER examples EXCLUDE REGEX "^host/|\\.svg$")
embed(examples ${PROJECT_SOURCE_DIR}/examples ${examples})

list(TRANSFORM embedded REPLACE "^[^=]*=(.*)" "\\1" OUTPUT_VARIABLE embedded_files)
add_custom_command(OUTPUT embedded.cpp DEPENDS embed.cmake ${embedded_files} VERBATIM
                   COMMAND ${CMAKE_COMMAND} "-Dembedded=${embedded}" -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)
add_custom_target(embedded_source DEPENDS embedded.cpp)
add_dependencies(generated_sources embedded_source)

add_executable(reckon-ui main.cpp ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_link_libraries(reckon-ui PRIVATE reckon_ui)
target_link_options(reckon-ui PRIVATE LINKER:--gc-sections)
add_dependencies(reckon-ui embedded_source)
add_dependencies(tools reckon-ui)
