# Finds the libraries that ours link to. The build and the installed package share this file.
# Each function may be called again, and before or after a user's own search for the same library.

# Defines kissfft::kissfft-float, if it is installed.
function(pep_find_fft)
    # The component "float" is not asked for: it defines kissfft::kissfft too, and the package
    # stops with an error when that happens twice.
    foreach(linkage SHARED STATIC)
        if(NOT TARGET kissfft::kissfft-float)
            find_package(kissfft CONFIG QUIET COMPONENTS ${linkage})
        endif()
    endforeach()
endfunction()

# Defines <name>::<name> for a compiled library that comes with no CMake package, if it is installed.
function(pep_find_plain_library name header)
    string(TOUPPER ${name} upper)
    find_path(PEP_${upper}_INCLUDE_DIR ${header} PATH_SUFFIXES ${name})
    find_library(PEP_${upper}_LIBRARY ${name})
    if(PEP_${upper}_INCLUDE_DIR AND PEP_${upper}_LIBRARY AND NOT TARGET ${name}::${name})
        add_library(${name}::${name} UNKNOWN IMPORTED)
        set_target_properties(${name}::${name} PROPERTIES
            IMPORTED_LOCATION "${PEP_${upper}_LIBRARY}"
            INTERFACE_INCLUDE_DIRECTORIES "${PEP_${upper}_INCLUDE_DIR}")
    endif()
endfunction()

# Defines the targets that pep::io may link to, and lists in <missing> those of <wanted...> that are
# not installed.
function(pep_find_io_dependencies missing)
    find_package(ZLIB QUIET)
    if(NOT TARGET cjson)
        find_package(cJSON CONFIG QUIET)
    endif()
    pep_find_plain_library(expat expat.h)
    pep_find_plain_library(stb stb_image.h)
    set(absent "")
    foreach(wanted IN LISTS ARGN)
        if(NOT TARGET ${wanted})
            string(REGEX REPLACE "::.*" "" name ${wanted})
            list(APPEND absent ${name})
        endif()
    endforeach()
    list(JOIN absent ", " absent)
    set(${missing} "${absent}" PARENT_SCOPE)
endfunction()
