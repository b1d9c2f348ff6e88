target_link_libraries(${test} PRIVATE canal::checker)

# One libFuzzer target for each folder of seeds. They are one program under several names.
if(CANAL_FUZZ)
  add_executable(fuzzers fuzz/entry.cpp fuzz/parsers.cpp)
  canal_configure(fuzzers)
  target_link_libraries(fuzzers PRIVATE canal::canal canal::checker -fsanitize=fuzzer)
  file(GLOB parsers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_LIST_DIR}/seeds ${CMAKE_CURRENT_LIST_DIR}/seeds/*)
  foreach(parser IN LISTS parsers)
    file(CREATE_LINK fuzzers ${CMAKE_CURRENT_BINARY_DIR}/fuzz_${parser} SYMBOLIC)
  endforeach()
endif()
