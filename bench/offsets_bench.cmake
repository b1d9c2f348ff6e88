find_path(CANAL_OCCT_INCLUDE_DIR GeomFill_Pipe.hxx PATH_SUFFIXES opencascade REQUIRED)
target_include_directories(${bench} SYSTEM PRIVATE ${CANAL_OCCT_INCLUDE_DIR})
target_link_libraries(${bench} PRIVATE TKGeomBase TKG3d TKMath TKernel)
