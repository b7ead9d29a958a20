# Compiler flags. All are set on this project's directories or targets, never on a parent's.

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    set(PEP_GNU_FLAGS ON)
else()
    set(PEP_GNU_FLAGS OFF)
endif()

if(PEP_SANITIZE)
    if(PEP_SANITIZE MATCHES "^(ON|TRUE|YES|1)$")
        set(PEP_SANITIZE "address,undefined")
    endif()
    # GCC leaves this check out of "undefined", and a NaN cast to an index is a typical fault here.
    string(REPLACE "undefined" "undefined,float-cast-overflow" pep_sanitizers "${PEP_SANITIZE}")
    add_compile_options(
        -fsanitize=${pep_sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${pep_sanitizers})
endif()

# pep_warnings(<target>)
function(pep_warnings target)
    if(PEP_GNU_FLAGS)
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wpedantic -Wconversion -Wdouble-promotion -Wvla -Wshadow
            -Wstrict-prototypes -Wmissing-prototypes $<$<BOOL:${PEP_WERROR}>:-Werror>)
        if(MINGW) # whose isnan() and isfinite() of a double warn of a branch that is not taken
            target_compile_options(${target} PRIVATE -Wno-float-conversion)
        endif()
    elseif(MSVC)
        target_compile_options(${target} PRIVATE /W4 $<$<BOOL:${PEP_WERROR}>:/WX>)
    endif()
endfunction()

# pep_exact_arithmetic(<target>)
# A fused multiply-add rounds once where two operations round twice, so targets that have one would
# give other bits. Without errno, a square root is one instruction and touches no global.
function(pep_exact_arithmetic target)
    if(PEP_GNU_FLAGS)
        target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno)
    endif()
endfunction()
