# The files are read back as those of tubes are, and results go through the checker.
include(${CMAKE_CURRENT_SOURCE_DIR}/surfaces/solid/setup.cmake)
target_sources(${test} PRIVATE surfaces/solid/read_back.cpp surfaces/solid/read_cad.cpp)
target_link_libraries(${test} PRIVATE canal_checker nlohmann_json::nlohmann_json)
