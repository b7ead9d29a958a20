# pep::io through its public headers, on files that the tests write.
if(NOT PEP_HAVE_CMOCKA OR NOT TARGET pep::io_static)
    return()
endif()

set(topics clocks misuse table wfdb)
if(PEP_WITH_IMAGES)
    list(APPEND topics images)
endif()
foreach(topic IN LISTS topics)
    set(name test_io_${topic})
    pep_add_unit_test(${name} SOURCES test_${topic}.c files.c LINK pep::io pep_test_support)
    target_compile_definitions(${name} PRIVATE
        _XOPEN_SOURCE=700 "PEP_SCRATCH=\"${CMAKE_CURRENT_BINARY_DIR}/${topic}_\"")
    # A reader that walks through a gap of a year runs into this limit.
    set_tests_properties(${name} PROPERTIES LABELS io TIMEOUT 120)
endforeach()

if(PEP_WITH_IMAGES)
    target_link_libraries(test_io_images PRIVATE stb::stb) # to write the pictures
endif()
