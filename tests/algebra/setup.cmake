# Root counts are compared with FLINT's Sturm sequences.
target_include_directories(${test} SYSTEM PRIVATE ${FLINT_INCLUDE_DIR})
target_link_libraries(${test} PRIVATE ${CANAL_PLAIN_LIBRARIES})
