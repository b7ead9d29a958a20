# What tests are made with. Sets PEP_HAVE_CMOCKA, and PEP_PYTHON to a Python that has SciPy.

find_path(PEP_CMOCKA_INCLUDE_DIR cmocka.h)
find_library(PEP_CMOCKA_LIBRARY cmocka)
if(PEP_CMOCKA_INCLUDE_DIR AND PEP_CMOCKA_LIBRARY)
    set(PEP_HAVE_CMOCKA ON)
else()
    message(STATUS "pep: leaving out the unit tests: cmocka not found (Debian: libcmocka-dev)")
endif()

if(NOT PEP_PYTHON)
    # The system's comes first: a version manager's Python does not see the system's packages.
    find_program(PEP_PYTHON_ON_PATH NAMES python3 python NO_CACHE)
    foreach(candidate /usr/bin/python3 "${PEP_PYTHON_ON_PATH}")
        execute_process(COMMAND "${candidate}" -c "import scipy"
            RESULT_VARIABLE import_status OUTPUT_QUIET ERROR_QUIET)
        if(import_status EQUAL 0)
            set(PEP_PYTHON "${candidate}" CACHE FILEPATH "A Python 3 that has SciPy" FORCE)
            break()
        endif()
    endforeach()
endif()
if(NOT PEP_PYTHON)
    message(STATUS "pep: leaving out the Python tests: SciPy not found (Debian: python3-scipy)")
endif()

# pep_add_unit_test(<name> [SOURCES] <file>... [LINK <library>...])
#
# A cmocka program, linked to the static core, that sees the private headers and the macros
# PEP_SOURCE_DIR and PEP_WITH_FFT. It counts as skipped if it exits with 77, or if it skips a case
# and fails none.
function(pep_add_unit_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
    if(NOT PEP_HAVE_CMOCKA)
        return()
    endif()
    add_executable(${name} ${arg_UNPARSED_ARGUMENTS} ${arg_SOURCES})
    target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}/src")
    target_include_directories(${name} SYSTEM PRIVATE "${PEP_CMOCKA_INCLUDE_DIR}")
    target_compile_definitions(${name} PRIVATE
        "PEP_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"" PEP_WITH_FFT=$<BOOL:${PEP_WITH_FFT}>)
    list(TRANSFORM arg_LINK REPLACE "^pep::(pep|io)$" "pep::\\1_static")
    target_link_libraries(${name} PRIVATE
        ${arg_LINK} pep::pep_static "${PEP_CMOCKA_LIBRARY}" ${PEP_MATH_LIBRARY})
    pep_warnings(${name})
    pep_exact_arithmetic(${name})
    if(MINGW) # cmocka.h has its formats checked as Microsoft's, which lack %zu
        target_compile_options(${name} PRIVATE -Wno-format)
    endif()

    add_test(NAME ${name} COMMAND "${CMAKE_COMMAND}"
        "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" "-DPROGRAM=$<TARGET_FILE:${name}>"
        -P "${PROJECT_SOURCE_DIR}/cmake/RunUnitTest.cmake")
    set_tests_properties(${name} PROPERTIES
        LABELS unit SKIP_REGULAR_EXPRESSION "-- Skipped in whole or in part")
endfunction()

# pep_add_python_test(<name> <module> LABEL <label> [ENVIRONMENT <variable>=<value>...])
#
# A unittest module of the current folder. It counts as skipped if it skips a case and fails none.
function(pep_add_python_test name module)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "LABEL" "ENVIRONMENT")
    list(APPEND arg_ENVIRONMENT OPENBLAS_NUM_THREADS=1)
    add_test(NAME ${name} COMMAND "${PEP_PYTHON}" -B -m unittest -v ${module}
        WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    # Only unittest's last line after a success matches, so a skip cannot hide a failure.
    set_tests_properties(${name} PROPERTIES
        LABELS ${arg_LABEL}
        ENVIRONMENT "${arg_ENVIRONMENT}"
        SKIP_REGULAR_EXPRESSION "\nOK \\(skipped=")
endfunction()
