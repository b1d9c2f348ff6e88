target_link_libraries(${bench} PRIVATE canal::checker)
