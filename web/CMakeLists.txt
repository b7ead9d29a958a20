# The monitor's WebAssembly module. `make monitor` configures it with cmake/Wasi.cmake.
# Other builds get the layer as a target that nothing needs, so that clang-tidy knows its flags.
add_library(pep_web OBJECT EXCLUDE_FROM_ALL
    wasm/engine.c wasm/json.c wasm/link.c wasm/playback.c wasm/simulation.c wasm/table.c)
target_include_directories(pep_web PUBLIC wasm ..)
target_compile_definitions(pep_web PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(pep_web PUBLIC pep::pep_static)
pep_warnings(pep_web)
pep_exact_arithmetic(pep_web)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL "wasm32")
    add_library(cjson INTERFACE) # the browser's JSON parser stands in: see wasm/cjson/cJSON.h
    target_include_directories(cjson INTERFACE wasm)

    add_executable(pep_wasm ../cli/beat_columns.c ../firmware/device_config.c)
    set_target_properties(pep_wasm PROPERTIES OUTPUT_NAME pep SUFFIX .wasm)
    target_link_libraries(pep_wasm PRIVATE pep_web pep::io_static)
    # With the stack first, an overflow traps and does not run into the data.
    target_link_options(pep_wasm PRIVATE -mexec-model=reactor
        LINKER:--strip-all,--stack-first,-z,stack-size=1048576,--export=malloc,--export=free)
    pep_warnings(pep_wasm)
    pep_exact_arithmetic(pep_wasm)
endif()
