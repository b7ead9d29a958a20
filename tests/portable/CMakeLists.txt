# The same samples must give the same beats, bit for bit, on every processor.
add_executable(trace_beats trace_beats.c)
target_link_libraries(trace_beats PRIVATE pep::pep_static)
pep_warnings(trace_beats)

if(NOT CMAKE_CROSSCOMPILING_EMULATOR)
    return()
endif()
if(NOT PEP_HAVE_CMOCKA)
    message(FATAL_ERROR "The emulated tests need cmocka for the target: see docs/building.md")
endif()

set(PEP_NATIVE_BUILD "" CACHE PATH "A native build folder, whose beats an emulated one must match")
if(NOT PEP_NATIVE_BUILD)
    message(STATUS "pep: leaving out the comparison with native beats: PEP_NATIVE_BUILD is not set")
    return()
endif()
add_test(NAME beats_have_the_same_bits_as_native_ones COMMAND "${CMAKE_COMMAND}"
    "-DNATIVE=${PEP_NATIVE_BUILD}/tests/portable/trace_beats"
    "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" "-DPROGRAM=$<TARGET_FILE:trace_beats>"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/CompareBeats.cmake")
set_tests_properties(beats_have_the_same_bits_as_native_ones PROPERTIES LABELS portable)
