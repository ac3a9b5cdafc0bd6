# What `cmake --install` puts in place, and the .deb that CPack makes of it.

include(CMakePackageConfigHelpers)
find_package(Threads REQUIRED)
set(libexec ${CMAKE_INSTALL_LIBEXECDIR}/reckon)
set(data ${CMAKE_INSTALL_DATADIR})

install(TARGETS reckon)
if(TARGET reckon-ui)
    install(TARGETS reckon-ui DESTINATION ${libexec})
endif()
file(RELATIVE_PATH link_target ${CMAKE_INSTALL_FULL_LIBEXECDIR}/reckon ${CMAKE_INSTALL_FULL_BINDIR}/reckon)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/packaging)
foreach(command ${RECKON_COMPATIBILITY_COMMANDS})
    file(CREATE_LINK ${link_target} ${PROJECT_BINARY_DIR}/packaging/${command} SYMBOLIC)
    install(FILES ${PROJECT_BINARY_DIR}/packaging/${command} DESTINATION ${libexec})
endforeach()

file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/packaging/reckon.1.gz
     PATHS ${PROJECT_SOURCE_DIR}/packaging/reckon.1
     FORMAT raw COMPRESSION GZip COMPRESSION_LEVEL 9)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS packaging/reckon.1)
install(FILES ${PROJECT_BINARY_DIR}/packaging/reckon.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/reckon.bash DESTINATION ${data}/bash-completion/completions RENAME reckon)
install(FILES packaging/reckon.zsh DESTINATION ${data}/zsh/vendor-completions RENAME _reckon)
install(FILES packaging/reckon.fish DESTINATION ${data}/fish/vendor_completions.d)
install(DIRECTORY editors DESTINATION ${data}/reckon PATTERN node_modules EXCLUDE)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)

# The licences of the libraries that are linked in go with ours.
file(READ LICENSE copyright)
foreach(package libfmt-dev libasmjit-dev libpugixml-dev nlohmann-json3-dev libjs-codemirror)
    if(EXISTS /usr/share/doc/${package}/copyright)
        file(READ /usr/share/doc/${package}/copyright notice)
        string(APPEND copyright "\n\nIncluded from ${package}:\n\n${notice}")
    endif()
endforeach()
file(WRITE ${PROJECT_BINARY_DIR}/packaging/copyright "${copyright}")
install(FILES ${PROJECT_BINARY_DIR}/packaging/copyright TYPE DOC)

# libreckon.a is the engine's layers and the libraries that they use, linked into one object, so that a host needs
# nothing else.
set(archives)
foreach(layer base values formats syntax ir runtime check dialects vm native engine)
    if(TARGET reckon_${layer})
        list(APPEND archives $<TARGET_FILE:reckon_${layer}>)
    endif()
endforeach()
find_library(PUGIXML_ARCHIVE libpugixml.a REQUIRED)
set(used_archives ${PUGIXML_ARCHIVE})
if(TARGET reckon_native)
    find_package(asmjit CONFIG REQUIRED)
    list(APPEND used_archives $<TARGET_FILE:asmjit::asmjit>)
endif()
add_custom_command(OUTPUT packaging/reckon.o DEPENDS ${archives} VERBATIM
                   COMMAND ${CMAKE_LINKER} -r -o packaging/reckon.o --whole-archive ${archives} --no-whole-archive
                           ${used_archives})
add_library(reckon_archive STATIC ${PROJECT_BINARY_DIR}/packaging/reckon.o)
set_target_properties(reckon_archive PROPERTIES LINKER_LANGUAGE CXX OUTPUT_NAME reckon EXPORT_NAME reckon)
target_compile_features(reckon_archive INTERFACE cxx_std_20)
target_link_libraries(reckon_archive INTERFACE Threads::Threads ${CMAKE_DL_LIBS})

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/reckon)
install(TARGETS reckon_archive EXPORT reckon-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/reckon TYPE INCLUDE)
install(EXPORT reckon-targets NAMESPACE reckon:: DESTINATION ${cmake_folder})
write_basic_package_version_file(packaging/reckon-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES packaging/reckon-config.cmake ${PROJECT_BINARY_DIR}/packaging/reckon-config-version.cmake
        DESTINATION ${cmake_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Reckon project")
set(CPACK_PACKAGE_DESCRIPTION
    "Reckon is statically typed, with exact decimals and currencies as types. This
package has the command, its REPL and editor tools, and the C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded on first use, so dpkg-shlibdeps does not see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libedit2, libopenblas0-pthread | libopenblas0")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "xdg-utils")
include(CPack)
