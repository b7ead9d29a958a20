# Runs PROGRAM. CTest lets a skip pattern win over the exit status, so matching cmocka's own output
# would hide a failure behind a skipped case. The pattern is printed here only when nothing failed.
execute_process(COMMAND ${EMULATOR} "${PROGRAM}"
    RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output
    ECHO_OUTPUT_VARIABLE ECHO_ERROR_VARIABLE)

if(status EQUAL 77 OR (status EQUAL 0 AND output MATCHES "\\[  SKIPPED \\]"))
    message(STATUS "Skipped in whole or in part")
elseif(NOT status EQUAL 0)
    message(FATAL_ERROR "${PROGRAM} failed: ${status}")
endif()
