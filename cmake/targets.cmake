# What all targets of the project share.

find_program(CANAL_CCACHE ccache)
if(CANAL_CCACHE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CANAL_CCACHE})
endif()

# Headers stand beside their sources and are included as <canal/layer/name.hpp>.
set(CANAL_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${CANAL_INCLUDE_DIR}/canal)
foreach(entry core algebra surfaces io checker reproduce canal.hpp)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${entry} ${CANAL_INCLUDE_DIR}/canal/${entry} SYMBOLIC)
endforeach()

# Sets `result` to the C++ sources below the given folders of the project.
function(canal_sources result)
  list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/\\1/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

function(canal_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CANAL_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "^/.*\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  # Error bounds on doubles assume that each operation is rounded by itself.
  target_compile_options(${target} PRIVATE -Wall -Wextra -ffp-contract=off -fno-math-errno
                                           -fno-semantic-interposition $<$<BOOL:${CANAL_WERROR}>:-Werror>)
endfunction()
