# `cpack` makes a tarball and, where Debian's tools are installed, two .deb files.
set(CPACK_PACKAGE_NAME libpep)
set(CPACK_PACKAGE_VENDOR "The libpep authors")
set(CPACK_PACKAGE_CONTACT "${CPACK_PACKAGE_VENDOR}")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
set(CPACK_PACKAGE_FILE_NAME
    libpep-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_SOURCE_GENERATOR "") # `git archive` does that, and leaves build folders out

set(CPACK_GENERATOR TGZ)
find_program(PEP_DPKG_SHLIBDEPS dpkg-shlibdeps)
if(PEP_DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# The shared libraries stay in the package whose name the programs built with 1.0 depend on.
set(CPACK_DEBIAN_RUNTIME_PACKAGE_NAME libpep)
set(CPACK_DEBIAN_RUNTIME_PACKAGE_SECTION science)
set(CPACK_DEBIAN_RUNTIME_PACKAGE_SUGGESTS libpep-dev)
set(CPACK_DEBIAN_RUNTIME_DESCRIPTION
    "The pep command and the shared libraries, with the manual and example recordings.")

set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libpep-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION
    "The headers, static libraries, CMake and pkg-config files, and example programs.")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_REPLACES "libpep (<< 1.1.0)") # which held these files too
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_BREAKS "${CPACK_DEBIAN_DEVELOPMENT_PACKAGE_REPLACES}")

# dpkg-shlibdeps finds what is needed to run. Linking to the archives needs these as well.
set(pep_debian_depends "libpep (= ${PROJECT_VERSION})" libc6-dev)
foreach(target pep_static pep_io_static)
    if(TARGET ${target})
        get_target_property(libraries ${target} PEP_LINK)
        foreach(library IN LISTS libraries)
            list(APPEND pep_debian_depends ${pep_debian_package_of_${library}})
        endforeach()
    endif()
endforeach()
list(JOIN pep_debian_depends ", " CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS)
if(PEP_WITH_MATIO) # which is loaded at first use, unseen by dpkg-shlibdeps
    string(REPLACE ".so." "" CPACK_DEBIAN_RUNTIME_PACKAGE_RECOMMENDS "${PEP_MATIO_SONAME}")
endif()

include(CPack)
