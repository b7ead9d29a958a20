# Sets PEP_VERSION from include/pep/base.h, which only CITATION.cff repeats.
set(pep_version_header "${CMAKE_CURRENT_LIST_DIR}/../include/pep/base.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${pep_version_header}")
file(READ "${pep_version_header}" pep_version_text)

set(PEP_VERSION "")
foreach(part MAJOR MINOR PATCH)
    if(NOT pep_version_text MATCHES "#define PEP_VERSION_${part} +([0-9]+)")
        message(FATAL_ERROR "${pep_version_header} does not define PEP_VERSION_${part}")
    endif()
    list(APPEND PEP_VERSION ${CMAKE_MATCH_1})
endforeach()
list(JOIN PEP_VERSION "." PEP_VERSION)
