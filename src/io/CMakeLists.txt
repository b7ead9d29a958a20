if(PEP_IO_REDUCED)
    set(optional_sources source_edf_absent.c)
    set(libraries cjson)
    add_compile_definitions(PEP_IO_WITHOUT_ZLIB)
else()
    set(optional_sources image_file.c image_outline.c source_edf.c)
    set(libraries ZLIB::ZLIB cjson edf::edf stb::stb)
endif()

pep_add_library(pep_io
    SOURCES
        binary.c
        cell.c
        cell_time.c
        dialect.c
        export.c
        message.c
        names.c
        packets.c
        placing.c
        recording.c
        source.c
        source_biopac.c
        source_labchart.c
        source_opensignals.c
        source_table.c
        source_titled.c
        source_wfdb.c
        span.c
        stamps.c
        table.c
        table_times.c
        text_file.c
        time_column.c
        time_survey.c
        track.c
        ${optional_sources}
    BASE pep
    LINK ${libraries})
