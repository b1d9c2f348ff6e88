find_package(doctest REQUIRED)

canal_sources(support_sources tests/support)
add_library(canal_test_support STATIC ${support_sources})
canal_configure(canal_test_support)
target_include_directories(canal_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(canal_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           PRIVATE CANAL_PROGRAM="$<TARGET_FILE:canal_program>"
                                   CANAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(canal_test_support PUBLIC -O0)  # the time goes into the library, so compile fast
target_link_libraries(canal_test_support PUBLIC canal doctest::doctest fmt::fmt)

# scripts/test-install builds this outside the project. As a target, it is linted.
add_executable(outside_program EXCLUDE_FROM_ALL install/main.cpp)
canal_configure(outside_program)
target_link_libraries(outside_program PRIVATE canal::canal canal::checker)

# Each folder of *_test.cpp files is one program: tests/surfaces/canal gives build/tests/test_surfaces_canal.
# A folder that needs more libraries says so in its own setup.cmake, where `test` names the target; it may
# set `skip` to leave the folder out.
file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  string(REPLACE "/" "_" test "test_${folder}")
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${test} ${sources})
  canal_configure(${test})
  target_link_libraries(${test} PRIVATE canal_test_support)
  set(skip OFF)
  include(${folder}/setup.cmake OPTIONAL)
  if(skip)
    set_target_properties(${test} PROPERTIES EXCLUDE_FROM_ALL ON)
  else()
    add_test(NAME ${folder} COMMAND ${test})
  endif()
endforeach()
