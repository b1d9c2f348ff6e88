cmake_minimum_required(VERSION 3.21)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Compiler flags of a release build")
project(canal VERSION 0.1.0 DESCRIPTION "Exact geometry of tubes" LANGUAGES CXX)

option(CANAL_WERROR "Treat compiler warnings as errors" OFF)
option(CANAL_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(CANAL_BENCH "Build the benchmarks" OFF)
option(CANAL_INSTALL "Make the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(CANAL_UNITY "Compile the sources of each folder as one unit, which makes a full build faster" ON)
option(CANAL_FUZZ "Build the libFuzzer targets; see the preset sanitize" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/targets.cmake)
include(cmake/dependencies.cmake)

canal_sources(library_sources core algebra surfaces io)
list(FILTER library_sources EXCLUDE REGEX "/io/occt/")
add_library(canal ${library_sources})
add_library(canal::canal ALIAS canal)
canal_configure(canal)
target_include_directories(canal PUBLIC $<BUILD_INTERFACE:${CANAL_INCLUDE_DIR}>)
target_include_directories(canal SYSTEM PRIVATE ${FLINT_INCLUDE_DIR} ${NLOPT_INCLUDE_DIR})
target_link_libraries(canal PRIVATE ${CANAL_PLAIN_LIBRARIES} fmt::fmt PNG::PNG pugixml::pugixml Threads::Threads
                      $<BUILD_INTERFACE:Eigen3::Eigen>)

if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND fmt_VERSION VERSION_LESS 10)
  # Clang and GCC mangle one of its templates differently, so it is missing from a library that GCC built.
  target_compile_definitions(canal PRIVATE FMT_HEADER_ONLY)
endif()

# The checker, the examples of the papers and the bridge to Open CASCADE each have a file in cmake/parts/.
canal_sources(program_sources cli)
add_executable(canal_program ${program_sources})
canal_configure(canal_program)
set_target_properties(canal_program PROPERTIES OUTPUT_NAME canal RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(canal_program PRIVATE CANAL_VERSION="${PROJECT_VERSION}")
target_link_libraries(canal_program PRIVATE canal fmt::fmt CLI11::CLI11)

file(GLOB parts CONFIGURE_DEPENDS cmake/parts/*.cmake)
foreach(part IN LISTS parts)
  include(${part})
endforeach()

if(CANAL_INSTALL)
  include(cmake/install.cmake)
endif()
if(CANAL_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
endif()
if(CANAL_BENCH)
  add_subdirectory(bench)
endif()
