target_compile_definitions(${bench} PRIVATE CANAL_PROGRAM="$<TARGET_FILE:canal_program>")
add_dependencies(${bench} canal_program)
