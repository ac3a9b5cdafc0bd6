reckon_layer(check USES syntax ir runtime)
