# NATIVE simulates a recording, and both it and PROGRAM, under EMULATOR, must trace the same beats.
# The traces stay in the working folder, to be compared by eye after a failure.
set(least_timed_beats 100) # of 4 sensors and some 70 beats; an empty trace would match too

foreach(rate_hz 250 360 1000 4000)
    set(samples samples_${rate_hz}.int16)
    set(native native_${rate_hz}.txt)
    set(emulated emulated_${rate_hz}.txt)
    execute_process(COMMAND "${NATIVE}" simulate ${rate_hz}
        OUTPUT_FILE ${samples} COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND "${NATIVE}" analyze ${rate_hz}
        INPUT_FILE ${samples} OUTPUT_FILE ${native} COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND ${EMULATOR} "${PROGRAM}" analyze ${rate_hz}
        INPUT_FILE ${samples} OUTPUT_FILE ${emulated} COMMAND_ERROR_IS_FATAL ANY)

    file(STRINGS ${native} timed REGEX " ok ")
    list(LENGTH timed timed_count)
    if(timed_count LESS least_timed_beats)
        message(SEND_ERROR "${native} has only ${timed_count} timed beats")
    endif()
    execute_process(COMMAND "${CMAKE_COMMAND}" -E compare_files ${native} ${emulated}
        RESULT_VARIABLE differ)
    if(differ)
        message(SEND_ERROR "${CMAKE_CURRENT_BINARY_DIR}: ${native} and ${emulated} differ")
    endif()
endforeach()
