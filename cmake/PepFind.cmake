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

# Defines stb::stb, if stb is installed as a compiled library. It comes with no CMake package.
function(pep_find_stb)
    find_path(PEP_STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb)
    find_library(PEP_STB_LIBRARY stb)
    if(PEP_STB_INCLUDE_DIR AND PEP_STB_LIBRARY AND NOT TARGET stb::stb)
        add_library(stb::stb UNKNOWN IMPORTED)
        set_target_properties(stb::stb PROPERTIES
            IMPORTED_LOCATION "${PEP_STB_LIBRARY}"
            INTERFACE_INCLUDE_DIRECTORIES "${PEP_STB_INCLUDE_DIR}")
    endif()
endfunction()

# Defines the targets that pep::io links to, and lists in <missing> the libraries not found.
function(pep_find_io_dependencies missing)
    set(absent "")
    find_package(ZLIB QUIET)
    if(NOT TARGET ZLIB::ZLIB)
        list(APPEND absent zlib)
    endif()
    if(NOT TARGET cjson)
        find_package(cJSON CONFIG QUIET)
    endif()
    if(NOT TARGET cjson)
        list(APPEND absent cJSON)
    endif()
    pep_find_stb()
    if(NOT TARGET stb::stb)
        list(APPEND absent stb)
    endif()
    list(JOIN absent ", " absent)
    set(${missing} "${absent}" PARENT_SCOPE)
endfunction()
