# tests/examples runs these and checks what they print.
foreach(example agreement classic filter streaming)
    add_executable(example_${example} ${example}.c)
    target_link_libraries(example_${example} PRIVATE pep::pep ${PEP_MATH_LIBRARY})
    pep_warnings(example_${example})
endforeach()
