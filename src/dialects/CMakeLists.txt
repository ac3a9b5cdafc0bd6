reckon_layer(dialects USES syntax check runtime)
