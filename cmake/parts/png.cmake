find_package(PNG REQUIRED)
target_link_libraries(canal PRIVATE PNG::PNG)
