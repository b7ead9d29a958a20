add_library(pep_report OBJECT
    agreement.c
    analysis_excerpts.c
    analysis_gaps.c
    analysis_median_beat.c
    analysis_report.c
    analysis_samples.c
    analysis_signals.c
    analysis_strips.c
    analysis_timeline.c
    analysis_trends.c
    analysis_words.c
    doppler.c
    hrv.c
    page.c
    plot.c
    pressure.c
    plot_axis.c)
target_include_directories(pep_report PRIVATE ..)
target_link_libraries(pep_report PRIVATE pep::io_static)
pep_warnings(pep_report)

# Each becomes a string named after it: page.css is PAGE_CSS.
foreach(asset
        analysis.css
        marking.css
        marking.js
        page.css)
    string(MAKE_C_IDENTIFIER ${asset} name)
    string(TOUPPER ${name} symbol)
    set(script "${PROJECT_SOURCE_DIR}/cmake/EmbedFile.cmake")
    add_custom_command(OUTPUT ${name}.c
        COMMAND "${CMAKE_COMMAND}" -D NAME=${symbol} -D "INPUT=${CMAKE_CURRENT_SOURCE_DIR}/${asset}"
            -D OUTPUT=${name}.c -P "${script}"
        DEPENDS ${asset} "${script}"
        VERBATIM)
    target_sources(pep_report PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/${name}.c")
endforeach()
