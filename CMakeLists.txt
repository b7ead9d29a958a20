cmake_minimum_required(VERSION 3.21...3.25)

include(cmake/PepVersion.cmake)
project(pep
    VERSION ${PEP_VERSION}
    DESCRIPTION "Measures the heart's pre-ejection period"
    LANGUAGES C)

option(PEP_BUILD_IO "Build pep::io, which reads recordings from files" ${PROJECT_IS_TOP_LEVEL})
option(PEP_BUILD_CLI "Build the pep command (needs PEP_BUILD_IO)" ${PROJECT_IS_TOP_LEVEL})
option(PEP_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(PEP_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PEP_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(PEP_WERROR "Treat compiler warnings as errors" OFF)
set(PEP_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=; ON means address,undefined")

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

# Plain variables, so a parent project does not see them.
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)

if(PEP_INSTALL)
    include(GNUInstallDirs)
endif()
include(cmake/PepFlags.cmake)
include(cmake/PepDependencies.cmake)
include(cmake/PepLibrary.cmake)

add_subdirectory(src)
if(PEP_BUILD_IO)
    add_subdirectory(src/io)
endif()
if(PEP_BUILD_IO AND PEP_BUILD_CLI)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}") # the command is build/pep
    add_subdirectory(cli)
    unset(CMAKE_RUNTIME_OUTPUT_DIRECTORY)
    pep_find_executable(PEP_COMMAND cli)
endif()
pep_add_products_target()
if(PEP_INSTALL)
    include(cmake/PepInstall.cmake)
endif()
if(PEP_INSTALL AND PROJECT_IS_TOP_LEVEL)
    include(cmake/PepPackage.cmake)
endif()
if(PEP_BUILD_EXAMPLES)
    add_subdirectory(examples)
endif()
if(PEP_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
