# libedit is loaded when the REPL starts, so only its header is needed here.
find_path(RECKON_LIBEDIT_HEADERS histedit.h REQUIRED)
reckon_layer(repl USES engine LIBRARIES ${CMAKE_DL_LIBS})
target_include_directories(reckon_repl SYSTEM PRIVATE ${RECKON_LIBEDIT_HEADERS})
