# With "fuzzer-no-link" in PEP_SANITIZE, these are libFuzzer programs. In any other build they
# replay their seeds as tests, and so keep compiling.
if(NOT TARGET pep_io_static OR NOT TARGET pep_analysis_static)
    return()
endif()

add_library(pep_fuzz_support STATIC client.c fuzz.c)
target_link_libraries(pep_fuzz_support PUBLIC pep_host_board pep::io_static)
pep_warnings(pep_fuzz_support)
add_custom_target(pep_fuzzers)

foreach(name messages receiver device table recording image_outline profile profile_file)
    add_executable(fuzz_${name} fuzz_${name}.c)
    target_include_directories(fuzz_${name} PRIVATE "${PROJECT_SOURCE_DIR}/src")
    target_link_libraries(fuzz_${name} PRIVATE pep_fuzz_support ${PEP_MATH_LIBRARY})
    pep_warnings(fuzz_${name})
    add_dependencies(pep_fuzzers fuzz_${name})
    if(PEP_SANITIZE MATCHES "fuzzer")
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    else()
        target_sources(fuzz_${name} PRIVATE replay.c)
    endif()
    if(PEP_PYTHON AND NOT CMAKE_CROSSCOMPILING)
        add_test(NAME test_fuzz_${name} COMMAND "${PEP_PYTHON}" -B
            "${CMAKE_CURRENT_SOURCE_DIR}/run.py" "${CMAKE_CURRENT_BINARY_DIR}" ${name})
        set_tests_properties(test_fuzz_${name} PROPERTIES LABELS fuzz)
    endif()
endforeach()
target_link_libraries(fuzz_profile_file PRIVATE pep::analysis_static)
