file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set(has_occt OFF)
if(TARGET canal_occt)
  set(has_occt ON)
  target_link_libraries(${test} PRIVATE canal::occt)
endif()
set(blocks ${CMAKE_CURRENT_BINARY_DIR}/blocks_of_docs.cpp)
add_custom_command(OUTPUT ${blocks} DEPENDS ${pages} docs/extract.cmake VERBATIM
                   COMMAND ${CMAKE_COMMAND} "-DPAGES=${pages}" -DOUT=${blocks} -DHAS_OCCT=${has_occt}
                           -P ${CMAKE_CURRENT_LIST_DIR}/extract.cmake)
target_sources(${test} PRIVATE ${blocks})
set_source_files_properties(${blocks} PROPERTIES COMPILE_OPTIONS -Wno-unused SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(${test} PRIVATE canal::checker)
target_compile_definitions(${test} PRIVATE CANAL_PROGRAM_DIR="$<TARGET_FILE_DIR:canal_program>")
