# What a report needs to read a job's results. None of it is exported, so the shared pep::report
# has a copy.
set(readers
    doppler/readers.c
    job/outcome.c
    job/pool.c
    job/settings.c
    job/spool.c
    job/system.c
    job/text.c
    recording/beat_columns.c
    recording/beat_store.c
    recording/sample_store.c
    review/measure_list.c)

set(sources
    api.c
    hrv/hrv.c
    hrv/hrv_periods.c
    hrv/rr_doubts.c
    hrv/rr_series.c
    hrv/variability.c
    job/facts.c
    job/rows.c
    match.c
    physiology.c
    profile/profile.c
    profile/read_file.c
    profile/record.c
    recording/alignment.c
    recording/analysis.c
    recording/analyze.c
    recording/beats_line.c
    recording/channels.c
    recording/derivative.c
    recording/event_epochs.c
    recording/event_periods.c
    recording/events.c
    recording/feed_rates.c
    recording/file_options.c
    recording/doubts.c
    recording/feed.c
    recording/identity.c
    recording/impedance.c
    recording/method_classic.c
    recording/method_tracked.c
    recording/ohms.c
    recording/passes.c
    recording/period_doubts.c
    recording/period_plan.c
    recording/periods.c
    recording/pulse.c
    recording/raw_beats.c
    recording/sampling.c
    recording/summary.c
    recording/period_table.c
    recording/trigger.c
    recording/trigger_levels.c
    recording/trigger_trace.c
    recording/velocity.c
    review/edits.c
    review/ensemble.c
    review/figures.c
    review/fingerprint.c
    review/measures.c
    review/record.c
    review/doubts.c
    review/other_places.c
    rules.c
    without_json.c)

if(PEP_BUILD_IO)
    list(APPEND sources
        compare/compare.c
        compare/doubts.c
        compare/pairs.c
        compare/period_pairs.c
        compare/raters.c
        doppler/doppler.c
        doppler/label_judging.c
        doppler/label_rows.c
        doppler/label_set.c
        doppler/labelled_picture.c
        doppler/labels.c
        doppler/paired_beats.c
        doppler/placement.c
        doppler/refusals.c
        doppler/screenshot.c
        doppler/sync.c
        hrv/rr_list.c
        hrv/rr_stamps.c
        hrv/rr_table.c
        job/input.c
        job/json_file.c
        job/producer.c
        pressure/calibration.c
        pressure/pressure.c
        pressure/rj_table.c
        profile/echo.c
        profile/file.c
        recording/epochs.c
        recording/feed_files.c
        recording/info.c
        recording/read_ahead.c
        review/corrections.c
        study/baselines.c
        study/changes.c
        study/clauses.c
        study/digest.c
        study/doubts.c
        study/group.c
        study/methods.c
        study/names.c
        study/people.c
        study/plan.c
        study/review.c
        study/study.c
        study/table.c)
    set(base BASE pep_io)
else()
    list(APPEND sources without_io.c)
    set(base BASE pep)
endif()

set(libraries "")
if(PEP_WITH_CJSON)
    set(libraries cjson)
endif()
pep_add_library(pep_analysis SOURCES ${readers} ${sources} ${base} LINK ${libraries} ${PEP_THREAD_LIBRARY})

# pep::io has these too, but does not export them.
set(os_files ../io/os_file_posix.c ../io/os_file_windows.c)
list(APPEND readers ${os_files})
if(NOT PEP_BUILD_IO)
    target_sources(pep_analysis_static PRIVATE ${os_files})
endif()
if(TARGET pep_analysis_shared)
    target_sources(pep_analysis_shared PRIVATE ${os_files})
endif()

list(TRANSFORM readers PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
set(PEP_ANALYSIS_READERS ${readers} PARENT_SCOPE)
