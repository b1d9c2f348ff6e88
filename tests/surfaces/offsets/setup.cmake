# Open CASCADE reads the solids back, and results go through the checker, as for any patchwork.
include(${CMAKE_CURRENT_SOURCE_DIR}/surfaces/patchwork/setup.cmake)
