# The nRF52840 image under the emulator. `make test-firmware` turns these on.
option(PEP_TEST_FIRMWARE "Cross-compile the nRF52840 image and test it" OFF)
if(NOT TARGET pep_emulator OR NOT PEP_HAVE_CMOCKA OR NOT PEP_PYTHON)
    if(PEP_TEST_FIRMWARE)
        message(FATAL_ERROR "PEP_TEST_FIRMWARE needs the emulator, cmocka and Python")
    endif()
    return()
endif()

set(images "${PROJECT_BINARY_DIR}/firmware")
foreach(topic beats commands model)
    set(name test_firmware_${topic})
    pep_add_unit_test(${name} SOURCES test_${topic}.c rig.c LINK pep_emulation pep_test_support)
    target_compile_definitions(${name} PRIVATE "PEP_IMAGE=\"${images}/pep-xiao-ble.elf\"")
    list(APPEND programs ${name})
endforeach()

add_test(NAME test_firmware_tools COMMAND "${PEP_PYTHON}" -B -m unittest -v test_tools
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(test_firmware_tools PROPERTIES ENVIRONMENT "PEP_IMAGE_DIR=${images}")
set_tests_properties(${programs} test_firmware_tools PROPERTIES LABELS firmware TIMEOUT 300)

if(PEP_TEST_FIRMWARE)
    add_custom_target(pep_firmware_tests ALL)
    add_dependencies(pep_firmware_tests pep_image pep_emulator ${PEP_COMMAND} ${programs})
else()
    set_tests_properties(${programs} test_firmware_tools PROPERTIES DISABLED ON)
endif()
