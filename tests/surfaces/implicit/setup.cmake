target_link_libraries(${test} PRIVATE canal_checker nlohmann_json::nlohmann_json)
