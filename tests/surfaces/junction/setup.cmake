# It needs the same readers and checker.
include(${CMAKE_CURRENT_SOURCE_DIR}/surfaces/patchwork/setup.cmake)
