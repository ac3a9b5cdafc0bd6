find_package(nlohmann_json 3.11 REQUIRED)
reckon_layer(lsp USES engine fmt LIBRARIES nlohmann_json::nlohmann_json)
# The time goes into checking, so this layer is better small: it is part of every script's executable.
target_compile_options(reckon_lsp PRIVATE $<$<CONFIG:Release>:-Os>)
target_compile_definitions(reckon_lsp PRIVATE JSON_NO_IO JSON_HAS_FILESYSTEM=0)
