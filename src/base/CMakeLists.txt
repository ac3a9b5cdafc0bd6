find_package(fmt REQUIRED)
reckon_layer(base)
