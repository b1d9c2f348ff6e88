# Every example is built, and run as a test.
file(GLOB examples CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS examples)
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  canal_configure(example_${name})
  target_link_libraries(example_${name} PRIVATE canal::canal)
  add_test(NAME examples/${name} COMMAND example_${name})
endforeach()
