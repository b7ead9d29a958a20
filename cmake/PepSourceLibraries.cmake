# Debian packages few libraries for Windows and none for WebAssembly. These are built from their
# sources, which lie in PEP_SOURCES, each in a folder of its name.
function(_pep_source_library target folder)
    list(TRANSFORM ARGN PREPEND "${PEP_SOURCES}/${folder}/" OUTPUT_VARIABLE files)
    list(GET files 0 first)
    if(NOT EXISTS "${first}")
        message(FATAL_ERROR "This build needs the source of ${folder} in ${PEP_SOURCES}/${folder}")
    endif()
    add_library(${target} STATIC ${files})
    target_include_directories(${target} SYSTEM PUBLIC "${PEP_SOURCES}" "${PEP_SOURCES}/${folder}")
    pep_exact_arithmetic(${target})
endfunction()

_pep_source_library(cjson cjson cJSON.c)
_pep_source_library(kissfft kissfft kiss_fft.c)
add_library(kissfft::kissfft-float ALIAS kissfft)
if(WIN32)
    target_compile_definitions(cjson PUBLIC CJSON_HIDE_SYMBOLS) # or our DLLs would export them
else()
    _pep_source_library(zlib zlib adler32.c crc32.c inffast.c inflate.c inftrees.c zutil.c)
    add_library(ZLIB::ZLIB ALIAS zlib)
endif()

if(PEP_BUILD_TESTS)
    _pep_source_library(cmocka cmocka src/cmocka.c)
    set(PEP_CMOCKA_INCLUDE_DIR "${PEP_SOURCES}/cmocka/include")
    set(PEP_CMOCKA_LIBRARY cmocka)
    target_include_directories(cmocka PRIVATE "${PEP_CMOCKA_INCLUDE_DIR}")
    target_compile_definitions(cmocka PRIVATE
        HAVE_INTTYPES_H HAVE_MALLOC_H HAVE_SIGNAL_H HAVE_STRINGS_H HAVE_SNPRINTF HAVE_VSNPRINTF)
endif()
