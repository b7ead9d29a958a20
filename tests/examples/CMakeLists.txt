if(NOT PEP_BUILD_EXAMPLES)
    return()
endif()

# add_example_test(<example> <regular expression for one line of its output>...)
function(add_example_test example)
    list(JOIN ARGN "\n" expected)
    add_test(NAME example_${example} COMMAND "${CMAKE_COMMAND}"
        "-DPROGRAM=$<TARGET_FILE:example_${example}>" "-DEXPECTED=^${expected}\n$"
        "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}"
        -P "${CMAKE_CURRENT_SOURCE_DIR}/ExpectOutput.cmake")
    set_tests_properties(example_${example} PROPERTIES LABELS examples)
endfunction()

# From SciPy's firwin and convolve.
add_example_test(filter
    "latency: 50 samples"
    "greatest difference from the clean wave: 0[.]0055")

# From SciPy's t.interval and linregress.
add_example_test(agreement
    "bias: 5[.]50 ms, 95 % interval 3[.]45 to 7[.]55"
    "limits of agreement: 0[.]70 to 10[.]30 ms"
    "proportional bias: p = 0[.]42")

# The planted truth: 70 beats a minute, and a PEP of 80 ms that varies with an SD of 1.7 ms.
add_example_test(classic
    "(69|70|71) beats, PEP from R to I: (79|80)[.][0-9] ms, SD [12][.][0-9] ms")

# The planted truth: a PEP of 80 ms, once the first beats have made a template.
add_example_test(streaming
    "( +[0-9.]+ s  learning\n)+( +[0-9.]+ s  ok  PEP (79|80|81) [+]- [01][.][0-9] ms\n?)+")
