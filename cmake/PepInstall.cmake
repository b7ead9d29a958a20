# Install rules, the CMake package and the pkg-config files. All work wherever the tree is moved.
include(CMakePackageConfigHelpers)

set(pep_package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/pep")

# Sets <result> to an install directory as a pkg-config file names it.
function(_pep_pkg_config_path result directory)
    cmake_path(ABSOLUTE_PATH directory BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
    cmake_path(RELATIVE_PATH directory BASE_DIRECTORY "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig")
    set(${result} "\${pcfiledir}/${directory}" PARENT_SCOPE)
endfunction()

function(_pep_install_pkg_config name description requires)
    get_target_property(module ${name}_static OUTPUT_NAME)
    get_target_property(libraries ${name}_static PEP_LINK)
    set(private_modules "")
    set(private_libraries "")
    foreach(library IN LISTS libraries PEP_MATH_LIBRARY)
        if("${pep_module_of_${library}}" MATCHES "^-l")
            string(APPEND private_libraries " ${pep_module_of_${library}}")
        elseif(DEFINED pep_module_of_${library})
            string(APPEND private_modules " ${pep_module_of_${library}}")
        elseif(TARGET ${library})
            message(FATAL_ERROR "Name the pkg-config module of ${library} in PepDependencies.cmake")
        elseif(IS_ABSOLUTE "${library}")
            string(APPEND private_libraries " ${library}")
        else()
            string(APPEND private_libraries " -l${library}")
        endif()
    endforeach()
    _pep_pkg_config_path(libdir "${CMAKE_INSTALL_LIBDIR}")
    _pep_pkg_config_path(includedir "${CMAKE_INSTALL_INCLUDEDIR}")
    configure_file(cmake/pep.pc.in ${module}.pc @ONLY)
    install(FILES "${PROJECT_BINARY_DIR}/${module}.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
        COMPONENT development)
endfunction()

# Each library is an export of its own, so that a user of the core needs nothing of pep::io's.
function(_pep_install_library name description)
    if(NOT TARGET ${name}_static)
        return()
    endif()
    get_target_property(base ${name}_static PEP_BASE)
    set(requires "")
    if(base)
        string(REPLACE "_" "-" requires "${base} = ${PROJECT_VERSION}")
    endif()
    if(base AND TARGET ${name}_shared AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
        # A program's own run path is not searched for what its libraries need.
        set_property(TARGET ${name}_shared APPEND PROPERTY INSTALL_RPATH "$ORIGIN")
    endif()
    foreach(target ${name}_static ${name}_shared)
        if(TARGET ${target})
            install(TARGETS ${target} EXPORT ${name}
                ARCHIVE COMPONENT development
                LIBRARY NAMELINK_COMPONENT development
                INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
        endif()
    endforeach()
    install(EXPORT ${name} NAMESPACE pep:: FILE ${name}-targets.cmake DESTINATION ${pep_package_dir}
        COMPONENT development)
    _pep_install_pkg_config(${name} "${description}" "${requires}")
endfunction()

_pep_install_library(pep "${PROJECT_DESCRIPTION}")
_pep_install_library(pep_io "Reads recordings from files for libpep")
_pep_install_library(pep_analysis "Analyses whole recordings and studies with libpep")
_pep_install_library(pep_report "Writes libpep's results as HTML pages")
if(PEP_COMMAND)
    install(TARGETS ${PEP_COMMAND})
endif()
install(DIRECTORY include/pep TYPE INCLUDE COMPONENT development FILES_MATCHING PATTERN "*.h")
include(cmake/PepDocuments.cmake)
# The browser's program, if `make page` has written it.
install(FILES "${PROJECT_BINARY_DIR}/pep.html" DESTINATION ${CMAKE_INSTALL_DATADIR}/libpep OPTIONAL)

configure_file(cmake/pep-config.cmake.in package/pep-config.cmake @ONLY)
write_basic_package_version_file(package/pep-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
    "${PROJECT_BINARY_DIR}/package/pep-config.cmake"
    "${PROJECT_BINARY_DIR}/package/pep-config-version.cmake"
    cmake/PepFind.cmake
    DESTINATION ${pep_package_dir} COMPONENT development)
