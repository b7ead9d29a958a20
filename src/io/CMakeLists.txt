pep_add_library(pep_io
    SOURCES
        cell.c
        cell_time.c
        dialect.c
        export.c
        image_file.c
        image_outline.c
        message.c
        names.c
        recording.c
        source.c
        source_biopac.c
        source_edf.c
        source_labchart.c
        source_opensignals.c
        source_table.c
        source_titled.c
        source_wfdb.c
        span.c
        stamps.c
        table.c
        text_file.c
        time_column.c
        track.c
    LINK ZLIB::ZLIB cjson edf::edf stb::stb)

foreach(target IN ITEMS pep_io_static pep_io_shared)
    if(TARGET ${target})
        target_compile_definitions(${target} PRIVATE _POSIX_C_SOURCE=200809L _FILE_OFFSET_BITS=64)
    endif()
endforeach()
