reckon_layer(vm USES ir runtime)
