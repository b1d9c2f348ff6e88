find_path(NLOPT_INCLUDE_DIR nlopt.h REQUIRED)
find_library(NLOPT_LIBRARY nlopt REQUIRED)
target_include_directories(canal SYSTEM PRIVATE ${NLOPT_INCLUDE_DIR})
target_link_libraries(canal PRIVATE ${NLOPT_LIBRARY})
