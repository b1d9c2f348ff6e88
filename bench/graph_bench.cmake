# The peer is built only where it is installed: scripts/install-packages peers
find_path(CGAL_HEADERS CGAL/Algebraic_kernel_d_2.h)
find_library(MPFI_LIBRARY mpfi)
if(CGAL_HEADERS AND MPFI_LIBRARY)
  target_sources(${bench} PRIVATE graph_cgal_peer.cpp)
  target_include_directories(${bench} SYSTEM PRIVATE ${CGAL_HEADERS})
  target_link_libraries(${bench} PRIVATE ${MPFI_LIBRARY} ${CANAL_LIBRARY_mpfr} ${CANAL_LIBRARY_gmp})
  target_compile_definitions(${bench} PRIVATE CANAL_WITH_CGAL)
  set_source_files_properties(graph_cgal_peer.cpp PROPERTIES COMPILE_OPTIONS
                              "-frounding-math;-w;-DCGAL_USE_MPFI;-DCGAL_USE_CORE=1")
endif()
