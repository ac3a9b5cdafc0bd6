reckon_layer(runtime USES base values formats ir)
