# These use only the core, cmocka and libc, so that they also run on an emulated target.
if(NOT PEP_HAVE_CMOCKA)
    return()
endif()

set(support "${PROJECT_SOURCE_DIR}/tests/support")
add_library(pep_test_support STATIC
    "${support}/beats.c"
    "${support}/cases.c"
    "${support}/check.c"
    "${support}/estimate.c"
    "${support}/guarded.c"
    "${support}/interference.c"
    "${support}/profiles.c"
    "${support}/published.c"
    "${support}/recording.c"
    "${support}/two_waves.c")
target_include_directories(pep_test_support PUBLIC "${support}")
target_include_directories(pep_test_support SYSTEM PRIVATE "${PEP_CMOCKA_INCLUDE_DIR}")
target_compile_definitions(pep_test_support PRIVATE "PEP_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
target_link_libraries(pep_test_support PUBLIC pep::pep_static)
pep_warnings(pep_test_support)

foreach(topic
        axes
        classic
        curve
        doppler_read
        estimator_faults
        estimator_properties
        estimator_tones
        estimator_tracking
        fir
        hrv
        intervals
        kernels
        labellers
        learner
        misuse
        noise
        peaks
        picture
        pressure
        profile_bytes
        published
        simulator
        statistics
        sync
        wave_choice)
    pep_add_unit_test(test_${topic} SOURCES test_${topic}.c LINK pep_test_support)
endforeach()

# A search that has become quadratic runs into this limit.
if(NOT CMAKE_CROSSCOMPILING)
    set_tests_properties(test_peaks PROPERTIES TIMEOUT 120)
endif()

# The kernels are internal.
target_include_directories(test_kernels PRIVATE "${PROJECT_SOURCE_DIR}/src")
