if(NOT CONFIG_PEP)
    return()
endif()

set(pep_root "${ZEPHYR_CURRENT_MODULE_DIR}")

zephyr_library_named(pep)
zephyr_include_directories("${pep_root}/include")
zephyr_library_include_directories("${pep_root}/src")
zephyr_library_compile_definitions(PEP_WITH_FFT=0)

include("${pep_root}/cmake/PepFlags.cmake")
pep_exact_arithmetic(pep)

# The sources are listed once, in src/CMakeLists.txt. This takes the place of the function it calls.
function(pep_add_library name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
    list(TRANSFORM arg_SOURCES PREPEND "${pep_root}/src/")
    zephyr_library_sources(${arg_SOURCES})
endfunction()
include("${pep_root}/src/CMakeLists.txt")

if(CONFIG_PEP_DEVICE)
    # Whatever belongs to a board is in a folder below this one.
    file(GLOB device_sources CONFIGURE_DEPENDS "${pep_root}/firmware/*.c")
    zephyr_library_sources(${device_sources})
    zephyr_include_directories("${pep_root}/firmware")
    zephyr_compile_definitions(PEP_DEVICE_ESTIMATOR_BYTES=${CONFIG_PEP_DEVICE_ESTIMATOR_BYTES})
endif()
