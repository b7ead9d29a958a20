# Somebody else's project. WAY says how it gets libpep, and FROM where.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C)

function(describe_settings result)
    get_directory_property(options COMPILE_OPTIONS)
    get_directory_property(definitions COMPILE_DEFINITIONS)
    set(${result} "${CMAKE_BUILD_TYPE}|${CMAKE_C_FLAGS}|${CMAKE_C_STANDARD}|${BUILD_SHARED_LIBS}\
|${CMAKE_EXPORT_COMPILE_COMMANDS}|${CMAKE_INSTALL_LIBDIR}|${options}|${definitions}" PARENT_SCOPE)
endfunction()

describe_settings(before)
if(WAY STREQUAL "find_package")
    find_package(pep 1.0 REQUIRED)
    find_package(pep 1.0 REQUIRED COMPONENTS ${COMPONENTS}) # a second search must be harmless
elseif(WAY STREQUAL "add_subdirectory")
    add_subdirectory("${FROM}" pep)
else()
    include(FetchContent)
    FetchContent_Declare(pep GIT_REPOSITORY "${FROM}" GIT_TAG snapshot)
    FetchContent_MakeAvailable(pep)
endif()
describe_settings(after)

if(NOT before STREQUAL after)
    message(FATAL_ERROR "libpep changed our settings from ${before} to ${after}")
endif()
if(NOT WAY STREQUAL "find_package"
        AND (TARGET pep::io OR TARGET pep::analysis OR TARGET example_filter
            OR DEFINED PEP_CMOCKA_LIBRARY))
    message(FATAL_ERROR "As a subproject, libpep must bring the core alone")
endif()
if(ALSO_FIND_KISSFFT) # which fails if libpep has already asked for the same components
    find_package(kissfft CONFIG REQUIRED COMPONENTS SHARED float)
endif()

foreach(kind "" _static _shared)
    add_executable(core${kind} core.c)
    target_link_libraries(core${kind} PRIVATE pep::pep${kind})
    foreach(component IN LISTS COMPONENTS)
        add_executable(${component}${kind} ${component}.c)
        target_link_libraries(${component}${kind} PRIVATE pep::${component}${kind})
    endforeach()
endforeach()
