# The reports' plots by themselves. The pages are tested in tests/browser.
if(NOT PEP_HAVE_CMOCKA OR NOT PEP_COMMAND OR CMAKE_CROSSCOMPILING)
    return()
endif()

set(cli "${PROJECT_SOURCE_DIR}/cli")
add_library(pep_plot_alone STATIC "${cli}/diagnostics.c" "${cli}/output.c" "${cli}/progress.c"
    "${cli}/report/page.c" "${cli}/report/plot.c" "${cli}/report/plot_axis.c")
target_include_directories(pep_plot_alone PUBLIC "${cli}")
target_compile_definitions(pep_plot_alone PUBLIC _XOPEN_SOURCE=700)
target_link_libraries(pep_plot_alone PUBLIC pep::pep_static)
# clang-tidy 14 misjudges va_list in a file that it reads twice.
set_target_properties(pep_plot_alone PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

pep_add_unit_test(test_plot SOURCES test_plot.c LINK pep_plot_alone pep_test_support)
