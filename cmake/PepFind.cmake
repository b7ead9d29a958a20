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
    list(JOIN absent ", " absent)
    set(${missing} "${absent}" PARENT_SCOPE)
endfunction()
