add_executable(pep_command
    analysis.c
    analysis_summary.c
    arguments.c
    batch_folder.c
    batch_names.c
    batch_plan.c
    batch_study.c
    beat_columns.c
    beat_store.c
    calibration.c
    channels.c
    command_analyze.c
    command_batch.c
    command_compare.c
    command_doppler.c
    command_fir.c
    command_hrv.c
    command_info.c
    command_pressure.c
    command_record.c
    command_pwv.c
    command_simulate.c
    command_sync.c
    device_link.c
    diagnostics.c
    growing_file.c
    help.c
    input.c
    json.c
    live_line.c
    label_set.c
    labels.c
    main.c
    manual.c
    manual_completion.c
    manual_page.c
    method_classic.c
    method_tracked.c
    output.c
    paired_beats.c
    pairs.c
    periods.c
    png.c
    progress.c
    pulse.c
    record_files.c
    rj_table.c
    rr_source.c
    serial_port.c
    screenshot.c
    simulated_screenshot.c
    study_table.c
    variability.c
    workers.c
    simulation.c)
set_target_properties(pep_command PROPERTIES OUTPUT_NAME pep)
target_include_directories(pep_command PRIVATE .)
target_compile_definitions(pep_command PRIVATE _XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
target_link_libraries(pep_command PRIVATE pep::io_static cjson stb::stb ${PEP_MATH_LIBRARY})
pep_warnings(pep_command)
include("${PROJECT_SOURCE_DIR}/cmake/PepManual.cmake")

add_subdirectory(report)
target_link_libraries(pep_command PRIVATE pep_report)
