set(loader "")
if(PEP_WITH_MATIO)
    set(loader ${CMAKE_DL_LIBS})
    include_directories(SYSTEM "${PEP_MATIO_INCLUDE_DIR}")
    set_source_files_properties(formats/mat_library.c PROPERTIES
        COMPILE_DEFINITIONS "PEP_MATIO_SONAME=\"${PEP_MATIO_SONAME}\"")
endif()

pep_add_library(pep_io
    SOURCES
        binary.c
        byte_file.c
        cell.c
        cell_time.c
        dialect.c
        events.c
        export.c
        formats/acq.c
        formats/acq_markers.c
        formats/acq_text.c
        formats/bids.c
        formats/brainvision.c
        formats/edf.c
        formats/edf_annotations.c
        formats/formats.c
        formats/labchart.c
        formats/mat.c
        formats/mat_library.c
        formats/mat_outline.c
        formats/opensignals.c
        formats/signatures.c
        formats/titled.c
        formats/wfdb.c
        formats/wfdb_codes.c
        formats/wfdb_header.c
        formats/xdf.c
        formats/xdf_chunks.c
        formats/xdf_clock.c
        formats/xdf_header.c
        formats/xdf_timing.c
        image_file.c
        image_file_absent.c
        image_outline.c
        inflater.c
        message.c
        names.c
        os_file_posix.c
        os_file_windows.c
        packets.c
        placing.c
        recording.c
        source.c
        source_binary.c
        source_table.c
        span.c
        stamps.c
        survey.c
        table.c
        table_times.c
        text_file.c
        time_column.c
        time_survey.c
        track.c
    BASE pep
    LINK ${PEP_IO_LIBRARIES} ${loader})
