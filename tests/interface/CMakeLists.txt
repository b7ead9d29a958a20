# The other checks here need a build of their own: `make test-interface`.
if(PEP_PYTHON AND PEP_COMMAND AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME stored_formats_still_open COMMAND "${PEP_PYTHON}" -B -m unittest -v test_stored
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    set_tests_properties(stored_formats_still_open PROPERTIES
        LABELS interface
        ENVIRONMENT "PEP=$<TARGET_FILE:${PEP_COMMAND}>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
endif()
