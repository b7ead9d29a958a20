# With "fuzzer-no-link" in PEP_SANITIZE, these are libFuzzer programs. In any other build they
# replay their seeds as tests, and so keep compiling.
if(NOT TARGET pep_io_static OR NOT TARGET pep_analysis_static)
    return()
endif()

add_library(pep_fuzz_support STATIC client.c fuzz.c)
target_link_libraries(pep_fuzz_support PUBLIC pep_host_board pep::io_static)
pep_warnings(pep_fuzz_support)
add_custom_target(pep_fuzzers)

function(pep_add_fuzzer name source)
    add_executable(fuzz_${name} ${source})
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
endfunction()

# A target for recordings whose files have the names that follow. They start with "./", so that a
# header cannot name a file from the root.
function(pep_add_reader_fuzzer name)
    pep_add_fuzzer(${name} fuzz_recording.c)
    list(JOIN ARGN "\",\"./" names)
    target_compile_definitions(fuzz_${name} PRIVATE "FILE_NAMES=\"./${names}\"")
endfunction()

foreach(name messages receiver device table image_outline profile profile_file)
    pep_add_fuzzer(${name} fuzz_${name}.c)
endforeach()
target_link_libraries(fuzz_profile_file PRIVATE pep::analysis_static)

pep_add_reader_fuzzer(recording first second.dat)
pep_add_reader_fuzzer(wfdb r.hea r.dat s.hea s.dat t.hea)
pep_add_reader_fuzzer(bids sub-1_physio.tsv sub-1_physio.json sub-1_events.tsv physio.json)
pep_add_reader_fuzzer(brainvision r.vhdr r.eeg r.vmrk)
foreach(name acq edf mat xdf)
    pep_add_reader_fuzzer(${name} r.${name})
    target_compile_definitions(fuzz_${name} PRIVATE RECOGNISER=pep_${name}_recognise)
endforeach()
