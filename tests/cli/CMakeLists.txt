# The command, run as its users run it. Each test_*.py is one test.
if(NOT PEP_PYTHON OR NOT PEP_COMMAND OR CMAKE_CROSSCOMPILING)
    return()
endif()

add_executable(host_device host_device.c)
target_link_libraries(host_device PRIVATE pep_host_board)
pep_warnings(host_device)

file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
    cmake_path(GET file STEM module)
    string(REPLACE "test_" "test_cli_" name ${module})
    add_test(NAME ${name} COMMAND "${PEP_PYTHON}" -B -m unittest -v ${module}
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    # Only unittest's last line after a success matches, so a skip cannot hide a failure.
    set_tests_properties(${name} PROPERTIES
        LABELS cli
        ENVIRONMENT "PEP=$<TARGET_FILE:${PEP_COMMAND}>;OPENBLAS_NUM_THREADS=1"
        SKIP_REGULAR_EXPRESSION "\nOK \\(skipped=")
endforeach()
