if(PEP_WITH_FFT)
    set(fft_library kissfft::kissfft-float)
else()
    set(fft_library "")
endif()

pep_add_library(pep
    SOURCES
        base.c
        beat/beat.c
        dsp/curve.c
        dsp/fft.c
        dsp/fir_block.c
        dsp/fir_design.c
        dsp/fir_stream.c
        dsp/kernels.c
        dsp/noise.c
        dsp/peaks.c
        dsp/terrain.c
        sim/anatomy.c
        sim/simulator.c
        sim/simulator_config.c
        stats/agreement.c
        stats/student.c
        stats/summary.c
        stats/uncertainty.c
        timing/classic.c
        timing/classic_config.c
        timing/classic_search.c
        timing/classic_segment.c
    LINK ${fft_library})
