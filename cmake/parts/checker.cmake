# The checker behind `canal verify`. It links nothing of the library, so that they cannot share a mistake.
find_package(Boost 1.74 REQUIRED CONFIG)

canal_sources(checker_sources checker)
add_library(canal_checker ${checker_sources})
add_library(canal::checker ALIAS canal_checker)
canal_configure(canal_checker)
target_include_directories(canal_checker PUBLIC $<BUILD_INTERFACE:${CANAL_INCLUDE_DIR}>)
target_link_libraries(canal_checker PRIVATE Boost::headers nlohmann_json::nlohmann_json Threads::Threads)

target_link_libraries(canal_program PRIVATE canal_checker)
