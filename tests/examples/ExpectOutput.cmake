# Runs PROGRAM and matches its output. CTest's own matching would ignore the exit status.
execute_process(COMMAND ${EMULATOR} "${PROGRAM}" ${ARGUMENTS}
    OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
if(NOT output MATCHES "${EXPECTED}")
    message(FATAL_ERROR "Expected:\n${EXPECTED}\nPrinted:\n${output}")
endif()
