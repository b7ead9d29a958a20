/* A period's ensemble: the average of its sound beats, aligned at R, with its marks. */
#ifndef PEP_ANALYSIS_ENSEMBLE_H
#define PEP_ANALYSIS_ENSEMBLE_H

#include "analysis/recording/analysis.h"

enum { ENSEMBLE_START_MS = -200, ENSEMBLE_STEP_MS = 2, ENSEMBLE_POINTS = 401 };

/* The ejection mark is B, AO or I. Only an ICG has the last two, though X stands for an SCG's AC.
 */
typedef enum { MARK_Q, MARK_EJECTION, MARK_C, MARK_X, MARK_COUNT } pep_mark;

typedef struct {
    pep_beat_range rows; /* all the period's beats */
    size_t beats;        /* those in the average; without any, the rest is NaN */
    /* In the channels' units. The wave is upright, and has the skew taken out. */
    float ecg[ENSEMBLE_POINTS], wave[ENSEMBLE_POINTS], wave_sd[ENSEMBLE_POINTS];
    double marks_ms[MARK_COUNT]; /* after R, as the program places them */
} pep_ensemble;

/* Of more sound beats than `most`, it takes that many, evenly spread. More would add nothing. */
enum { MOST_ENSEMBLE_BEATS = 1024 };

void pep_ensemble_of_some(const pep_analysis *of, pep_beat_range rows, size_t most,
                          pep_ensemble *ensemble);

static inline void pep_ensemble_make(const pep_analysis *of, pep_beat_range rows,
                                     pep_ensemble *ensemble) {
    pep_ensemble_of_some(of, rows, MOST_ENSEMBLE_BEATS, ensemble);
}

double pep_ensemble_wave_at(const pep_ensemble *ensemble, double after_ms);

/* "q", "b", "c", "x", "ao" or "i"; null if the sensor has no such mark. */
const char *pep_mark_name(const pep_analysis *of, pep_mark mark);

/* A beat's own mark, after R. */
double pep_beat_mark_ms(const pep_beat_row *row, pep_mark mark);

/* The upright wave of one beat, so long after its R. NaN where it is missing. */
double pep_wave_at(const pep_analysis *of, double t_r_s, double after_ms);

/* The ensemble's nearest point. `ms` must not be NaN. */
int pep_point_at(double ms);

typedef struct {
    double after_x_ms;
    double height; /* over X, as a share of C's */
} pep_trough;

/* The deepest other trough near X; NaN if there is none. Needs the marks C and X. */
pep_trough pep_ensemble_rival_of_x(const pep_ensemble *ensemble);

#endif
