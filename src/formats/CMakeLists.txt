# Linked statically: every shared library adds to each start of the program.
find_library(PUGIXML_ARCHIVE libpugixml.a REQUIRED)
reckon_layer(formats USES base values LIBRARIES ${PUGIXML_ARCHIVE})
