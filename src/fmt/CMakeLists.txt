reckon_layer(fmt USES syntax dialects)
