# The papers' examples, for `canal reproduce`. They register themselves, so every object must be linked.
canal_sources(reproduce_sources reproduce)
add_library(canal_reproduce OBJECT ${reproduce_sources})
canal_configure(canal_reproduce)
target_link_libraries(canal_reproduce PRIVATE canal fmt::fmt)
target_link_libraries(canal_program PRIVATE canal_reproduce)
