reckon_layer(ir USES base values)
