# The shared library against SciPy, through ctypes.
if(NOT PEP_PYTHON)
    return()
endif()
if(PEP_SANITIZE OR CMAKE_CROSSCOMPILING OR NOT TARGET pep_shared)
    message(STATUS "pep: leaving out the comparisons with SciPy: "
        "Python needs a native shared library without sanitizers")
    return()
endif()

# Without install rules, nothing else builds the shared library.
add_custom_target(pep_oracle_library ALL)
add_dependencies(pep_oracle_library pep_shared)

function(add_oracle name module)
    pep_add_python_test(${name} ${module}
        LABEL oracle ENVIRONMENT "PEP_LIBRARY=$<TARGET_FILE:pep_shared>")
endfunction()

add_oracle(filters_agree_with_scipy test_fir)
add_oracle(peaks_agree_with_scipy test_peaks)
add_oracle(spline_and_correlation_agree_with_scipy test_correlation)
add_oracle(statistics_agree_with_scipy test_statistics)
add_oracle(classic_method_agrees_with_scipy_on_simulations test_classic)
