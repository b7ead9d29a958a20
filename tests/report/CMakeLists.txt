# The reports' plots by themselves. The pages are tested in tests/browser.
if(NOT PEP_HAVE_CMOCKA OR NOT PEP_COMMAND OR CMAKE_CROSSCOMPILING)
    return()
endif()

set(cli "${PROJECT_SOURCE_DIR}/cli")
pep_add_unit_test(test_plot
    SOURCES test_plot.c "${cli}/diagnostics.c" "${cli}/output.c" "${cli}/report/page.c"
        "${cli}/report/plot.c" "${cli}/report/plot_axis.c"
    LINK pep_test_support)
target_include_directories(test_plot PRIVATE "${cli}")
target_compile_definitions(test_plot PRIVATE _XOPEN_SOURCE=700)
