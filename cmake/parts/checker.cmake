# The checker behind `canal verify`. It links nothing of the library, so that they cannot share a mistake.
canal_sources(checker_sources checker)
add_library(canal_checker ${checker_sources})
add_library(canal::checker ALIAS canal_checker)
canal_configure(canal_checker)
target_include_directories(canal_checker PUBLIC $<BUILD_INTERFACE:${CANAL_INCLUDE_DIR}>)
target_link_libraries(canal_checker PRIVATE Threads::Threads $<BUILD_INTERFACE:Boost::headers>
                                            $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

target_link_libraries(canal_program PRIVATE canal_checker)
