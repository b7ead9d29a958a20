# The command NATIVE, and run_job as PROGRAM under EMULATOR, must print the same for each of these.
set(recordings data/recordings)
set(stored tests/interface/stored)
foreach(job
        "analyze ${recordings}/ectopic_icg.csv"
        "analyze ${recordings}/exercise_scg.csv"
        "analyze ${recordings}/rest_bcg.csv --method classic"
        "analyze ${recordings}/rest_bcg.csv --profile ${stored}/profile.json"
        "analyze tests/cli/traps/unit.edf.gz"
        "hrv ${recordings}/exercise_scg.csv"
        "compare data/published/paired_pep.csv --a wearable_ms --b doppler_detected_ms"
        "pressure ${stored}/beats.csv --calibration ${stored}/calibration.json")
    separate_arguments(words UNIX_COMMAND "${job}")
    execute_process(COMMAND "${NATIVE}" ${words} OUTPUT_VARIABLE native COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND ${EMULATOR} "${PROGRAM}" ${words} OUTPUT_VARIABLE emulated)
    if(NOT native STREQUAL emulated)
        message(SEND_ERROR "${job} gives\n${emulated}\nand not\n${native}")
    endif()
endforeach()
