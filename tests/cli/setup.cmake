target_compile_definitions(${test} PRIVATE CANAL_PROGRAM="$<TARGET_FILE:canal_program>")
