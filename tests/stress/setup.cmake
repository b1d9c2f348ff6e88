target_link_libraries(${test} PRIVATE canal::checker)
