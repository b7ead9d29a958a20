# The monitor's WebAssembly module. `make monitor` configures it with cmake/Wasi.cmake.
# Other builds get the layer as a target that nothing needs, so that clang-tidy knows its flags.
add_library(pep_web OBJECT EXCLUDE_FROM_ALL
    wasm/engine.c wasm/link.c wasm/playback.c wasm/simulation.c wasm/table.c)
target_include_directories(pep_web PUBLIC wasm ..)
target_link_libraries(pep_web PUBLIC pep::pep_static)
pep_warnings(pep_web)
pep_exact_arithmetic(pep_web)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL "wasm32")
    # Debian has no cJSON for WebAssembly, so it is built from its source.
    if(NOT EXISTS "${PEP_CJSON_SOURCE}/cJSON.c")
        message(FATAL_ERROR "Set PEP_CJSON_SOURCE to the source of cJSON, in a folder named cjson")
    endif()
    add_library(cjson STATIC "${PEP_CJSON_SOURCE}/cJSON.c")
    target_include_directories(cjson SYSTEM INTERFACE "${PEP_CJSON_SOURCE}/..")

    add_executable(pep_wasm ../firmware/device_config.c)
    set_target_properties(pep_wasm PROPERTIES OUTPUT_NAME pep SUFFIX .wasm)
    target_link_libraries(pep_wasm PRIVATE pep_web pep::analysis_static)
    # With the stack first, an overflow traps and does not run into the data.
    target_link_options(pep_wasm PRIVATE -mexec-model=reactor
        LINKER:--strip-all,--stack-first,-z,stack-size=1048576,--export=malloc,--export=free)
    pep_warnings(pep_wasm)
    pep_exact_arithmetic(pep_wasm)
endif()
