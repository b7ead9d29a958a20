# Decides from the installed libraries what this build holds, and says what it leaves out.
include("${CMAKE_CURRENT_LIST_DIR}/PepFind.cmake")

# What pkg-config and Debian call each imported target that a library of ours may LINK to.
macro(_pep_dependency target module debian_package)
    set(pep_module_of_${target} ${module})
    set(pep_debian_package_of_${target} ${debian_package})
endmacro()
_pep_dependency(kissfft::kissfft-float kissfft-float libkissfft-dev)
_pep_dependency(ZLIB::ZLIB zlib zlib1g-dev)
_pep_dependency(cjson libcjson libcjson-dev)
_pep_dependency(stb::stb stb libstb-dev)
_pep_dependency(edf::edf -ledf libedf-dev) # it has no pkg-config module

if(UNIX OR CMAKE_SYSTEM_NAME STREQUAL "Generic")
    set(PEP_MATH_LIBRARY m)
endif()

# AUTO stays in the cache, so that KISS FFT is picked up when it is installed later.
set(PEP_WITH_FFT AUTO CACHE STRING "Use KISS FFT: ON, OFF, or AUTO for wherever it is found")
set_property(CACHE PEP_WITH_FFT PROPERTY STRINGS AUTO ON OFF)
if(PEP_WITH_FFT)
    pep_find_fft()
    if(TARGET kissfft::kissfft-float)
        set(PEP_WITH_FFT ON)
    elseif(PEP_WITH_FFT STREQUAL "AUTO")
        message(STATUS "pep: leaving out the FFT: KISS FFT not found (Debian: libkissfft-dev)")
        set(PEP_WITH_FFT OFF)
    else()
        message(FATAL_ERROR "PEP_WITH_FFT is on, but KISS FFT is not found (Debian: libkissfft-dev)")
    endif()
endif()

# For WebAssembly, where those libraries are not packaged; web/ supplies the target cjson.
if(PEP_BUILD_IO AND CMAKE_SYSTEM_PROCESSOR STREQUAL "wasm32")
    message(STATUS "pep: pep::io leaves out gzip, EDF, BDF and images")
    set(PEP_IO_REDUCED ON)
elseif(PEP_BUILD_IO)
    pep_find_io_dependencies(pep_missing)
    if(pep_missing)
        message(STATUS "pep: leaving out pep::io and the pep command: ${pep_missing} not found")
        set(PEP_BUILD_IO OFF)
    else()
        set(PEP_WITH_IMAGES ON)
    endif()
endif()
