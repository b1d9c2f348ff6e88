# Each *_bench.cpp is one program. One that needs a peer links it in a .cmake file of the same name, where
# `bench` names the target.
find_package(benchmark REQUIRED)
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM bench)
  add_executable(${bench} EXCLUDE_FROM_ALL ${source})
  canal_configure(${bench})
  target_link_libraries(${bench} PRIVATE canal::canal fmt::fmt benchmark::benchmark)
  include(${CMAKE_CURRENT_SOURCE_DIR}/${bench}.cmake OPTIONAL)
  add_dependencies(benchmarks ${bench})
endforeach()
