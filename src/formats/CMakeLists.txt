reckon_layer(formats USES base values)
