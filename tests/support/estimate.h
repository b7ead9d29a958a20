/* Runs the estimator on a simulated recording, and compares its beats with the true ones. */
#ifndef PEP_TESTS_ESTIMATE_H
#define PEP_TESTS_ESTIMATE_H

#include "cases.h"
#include "pep/estimator.h"
#include "recording.h"

#define LEARNING_S 12 /* what an estimator that was not primed may take, at rest */

const char *sensor_name(pep_sensor sensor);

/* The simulator's defaults, with so little noise that every beat can be timed within 2 ms. */
pep_simulator_config quiet_config(float rate_hz);

/* A resting adult with those settings. */
recording quiet_recording(float rate_hz, double seconds);

size_t sample_at(const recording *of, double time_s);

/* An estimator in guarded memory of exactly the size that it asks for, and what it has reported. */
typedef struct {
    pep_estimator *estimator;
    pep_sensor sensor;
    void *memory;
    beat_list beats;
} stream;

stream stream_open(const pep_config *config);

/* Pushes samples `first` up to `end`. */
void stream_push(stream *into, const recording *from, size_t first, size_t end);

/* Flushes, frees the estimator and hands over the beats. */
beat_list stream_close(stream *open);

/* The two ways to use the estimator. */
typedef enum { PRIMED, LIVE, MODES } mode;

const char *mode_name(mode how);

beat_list estimate(const pep_config *config, const recording *of, mode how);

/* The same with the default settings. */
beat_list estimate_default(pep_sensor sensor, const recording *of, mode how);

/* How the beats of a stretch of time compare with the truth. */
typedef struct {
    size_t normal;   /* true beats that have a PEP */
    size_t missed;   /* true beats with no report within 50 ms */
    size_t invented; /* reports with no true beat within 50 ms */
    size_t timed;    /* normal beats that were given a PEP */
    size_t covered;  /* those whose error is within u95_ms */
    double worst_r_ms;
    double worst_ms, bias_ms, rms_ms; /* of PEP */
} score;

/* Leaves out the recording's last 0.6 s, where a beat may be cut short. */
score score_between(const beat_list *beats, const recording *of, double first_s, double end_s);

score score_from(const beat_list *beats, const recording *of, double first_s);

/* The greatest error of a quiet beat's PEP. The simulator's B is the bottom of a notch, and the
 * foot of the rise, which the estimator times, comes a little after it. */
double tolerance_ms(pep_sensor sensor);

/* No beat is missed or invented, and no PEP is wrong; beats may be declined. */
void expect_nothing_wrong(score result, pep_sensor sensor);

/* The same, and every normal beat has a PEP. */
void expect_all_timed(score result, pep_sensor sensor);

/* `changed` has the beats and statuses of `plain`, and each PEP is `later_ms` longer. */
void expect_same_beats(const beat_list *changed, const beat_list *plain, double later_ms,
                       double within_ms);

size_t beats_with_flag(const beat_list *list, pep_beat_flag flag);

#endif
