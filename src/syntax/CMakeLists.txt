reckon_layer(syntax USES base values)
