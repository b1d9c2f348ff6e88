# The program allocates with jemalloc if that is installed; see cli/allocator.cpp. The library leaves the choice
# to its user, and a sanitizer brings an allocator of its own.
option(CANAL_JEMALLOC "Link the program with jemalloc if it is found" ON)
find_library(CANAL_LIBRARY_jemalloc jemalloc)
if(CANAL_JEMALLOC AND CANAL_LIBRARY_jemalloc AND CMAKE_SYSTEM_NAME STREQUAL "Linux"
   AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_libraries(canal_program PRIVATE ${CANAL_LIBRARY_jemalloc})
endif()
