# The bridge to Open CASCADE, built if that is installed: the program canal-occt, which reads STEP and IGES for
# the library, and the library canal::occt for those who use Open CASCADE themselves.
option(CANAL_OCCT "Build the bridge to Open CASCADE if it is found" ON)
set_property(SOURCE ${PROJECT_SOURCE_DIR}/io/detail/readers/cad.cpp
             PROPERTY COMPILE_DEFINITIONS CANAL_BUILD_DIR="${PROJECT_BINARY_DIR}"
                      CANAL_LIBEXEC_DIR="${CMAKE_INSTALL_FULL_LIBEXECDIR}/canal")

# Debian's package file for Open CASCADE asks for parts that are not needed here, so it is not used.
find_path(CANAL_OCCT_INCLUDE_DIR Standard_Version.hxx PATH_SUFFIXES opencascade)
if(NOT CANAL_OCCT OR NOT CANAL_OCCT_INCLUDE_DIR)
  message(STATUS "Without Open CASCADE: STEP and IGES files will not be read")
  return()
endif()
add_library(canal_opencascade INTERFACE IMPORTED GLOBAL)
target_include_directories(canal_opencascade INTERFACE ${CANAL_OCCT_INCLUDE_DIR})
foreach(name STEP STEPBase IGES XSBase TopAlgo BRep GeomBase G3d Math ernel)
  # Version 7.8 merged and renamed the libraries for STEP and IGES.
  string(SUBSTRING ${name} 0 4 format)
  find_library(CANAL_LIBRARY_TK${name} NAMES TK${name} TKDE${format} HINTS ${CANAL_OCCT_INCLUDE_DIR}/../../lib)
  if(NOT CANAL_LIBRARY_TK${name})
    message(STATUS "Without Open CASCADE's TK${name}: STEP and IGES files will not be read")
    return()
  endif()
  list(APPEND occt_libraries ${CANAL_LIBRARY_TK${name}})
endforeach()
target_link_libraries(canal_opencascade INTERFACE ${occt_libraries})

add_library(canal_occt_describe OBJECT ${PROJECT_SOURCE_DIR}/io/occt/detail/describe.cpp)
add_executable(canal_occt_program ${PROJECT_SOURCE_DIR}/io/occt/detail/main.cpp $<TARGET_OBJECTS:canal_occt_describe>)
foreach(target canal_occt_describe canal_occt_program)
  canal_configure(${target})
  target_include_directories(${target} PRIVATE ${CANAL_INCLUDE_DIR})
  target_compile_definitions(${target} PRIVATE OCC_CONVERT_SIGNALS)
  target_link_libraries(${target} PRIVATE canal_opencascade fmt::fmt)
endforeach()
set_target_properties(canal_occt_program PROPERTIES OUTPUT_NAME canal-occt
                                                    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(canal_program canal_occt_program)

add_library(canal_occt ${PROJECT_SOURCE_DIR}/io/occt/bridge.cpp $<TARGET_OBJECTS:canal_occt_describe>)
add_library(canal::occt ALIAS canal_occt)
canal_configure(canal_occt)
target_include_directories(canal_occt SYSTEM PUBLIC ${CANAL_OCCT_INCLUDE_DIR})
target_link_libraries(canal_occt PUBLIC canal ${occt_libraries} PRIVATE fmt::fmt)
