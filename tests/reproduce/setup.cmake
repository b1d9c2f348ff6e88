target_sources(${test} PRIVATE ${PROJECT_SOURCE_DIR}/reproduce/example.cpp)
