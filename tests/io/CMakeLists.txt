# pep::io through its public headers, on files that the tests write.
if(NOT PEP_HAVE_CMOCKA OR NOT TARGET pep::io_static)
    return()
endif()

set(topics clocks edflib events misuse table wfdb)
if(PEP_WITH_IMAGES)
    list(APPEND topics images)
endif()
if(PEP_WITH_MATIO)
    list(APPEND topics matlab)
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
if(PEP_WITH_MATIO)
    target_link_libraries(test_io_matlab PRIVATE matio::matio) # to write the files
endif()

pep_find_plain_library(edf edflib.h)
target_compile_definitions(test_io_edflib PRIVATE HAVE_EDFLIB=$<TARGET_EXISTS:edf::edf>)
target_link_libraries(test_io_edflib PRIVATE $<TARGET_NAME_IF_EXISTS:edf::edf>)
