reckon_layer(values USES base LIBRARIES ${CMAKE_DL_LIBS})
