# The reports' plots by themselves. The pages are tested in tests/browser.
if(NOT PEP_HAVE_CMOCKA OR NOT TARGET pep::report)
    return()
endif()

pep_add_unit_test(test_plot SOURCES test_plot.c LINK pep::report_static pep_test_support)
target_include_directories(test_plot PRIVATE "${PROJECT_SOURCE_DIR}/src")
