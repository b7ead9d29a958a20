# Debian packages no library for WebAssembly. These are built from their sources, which lie in
# PEP_SOURCES, each in a folder of its name.
function(_pep_source_library target folder)
    list(TRANSFORM ARGN PREPEND "${PEP_SOURCES}/${folder}/" OUTPUT_VARIABLE files)
    list(GET files 0 first)
    if(NOT EXISTS "${first}")
        message(FATAL_ERROR "The page needs the source of ${folder} in ${PEP_SOURCES}/${folder}")
    endif()
    add_library(${target} STATIC ${files})
    target_include_directories(${target} SYSTEM PUBLIC "${PEP_SOURCES}" "${PEP_SOURCES}/${folder}")
    pep_exact_arithmetic(${target})
endfunction()

_pep_source_library(cjson cjson cJSON.c)
_pep_source_library(kissfft kissfft kiss_fft.c)
add_library(kissfft::kissfft-float ALIAS kissfft)
_pep_source_library(zlib zlib adler32.c crc32.c inffast.c inflate.c inftrees.c zutil.c)
add_library(ZLIB::ZLIB ALIAS zlib)
