#include "beat_columns.h"

#include "diagnostics.h"
#include "output.h"
#include "pep/intervals.h"

#include <string.h>

enum {
    BCG = SENSOR_BIT(PEP_SENSOR_BCG),
    SCG = SENSOR_BIT(PEP_SENSOR_SCG),
    ICG = SENSOR_BIT(PEP_SENSOR_ICG),
    PPG = SENSOR_BIT(PEP_SENSOR_PPG)
};

static double r_time(const beat_row *row, int unused) {
    (void)unused;
    return row->t_r_s;
}

static double field(const beat_row *row, int offset) {
    float value;
    memcpy(&value, (const char *)row + offset, sizeof value);
    return (double)value;
}

static double interval(const beat_row *row, int offset) {
    const pep_intervals intervals = pep_beat_intervals(&row->beat);
    float value;
    memcpy(&value, (const char *)&intervals + offset, sizeof value);
    return (double)value;
}

static double transit(const beat_row *row, int unused) {
    (void)unused;
    return (double)(row->pat_ms - row->beat.pep_ms);
}

static void write_pulse_status(FILE *stream, const beat_row *row) {
    fputs(pep_beat_status_string(row->pulse.status), stream);
}

static double constant(const beat_row *row, int value) {
    (void)row;
    return value;
}

static void write_status(FILE *stream, const beat_row *row) {
    fputs(pep_beat_status_string(row->beat.status), stream);
}

static void write_flags(FILE *stream, const beat_row *row) {
    static const char *const WORDS[] = {"relearned", "search_back", "upside_down", "ectopic"};
    const char *separator = "";
    for (size_t bit = 0; bit < COUNT_OF(WORDS); bit++) {
        if (row->beat.flags >> bit & 1U) {
            fprintf(stream, "%s%s", separator, WORDS[bit]);
            separator = "+";
        }
    }
}

#define FIELD(member) field, (int)offsetof(beat_row, member), NULL
#define LANDMARK(name) FIELD(beat.landmark_ms[PEP_LANDMARK_##name])
#define INTERVAL(member) interval, (int)offsetof(pep_intervals, member), NULL
#define PULSE_POINT(name) FIELD(pulse.landmark_ms[PEP_LANDMARK_##name])

static const beat_column COLUMNS[] = {
    {"t_r_s", 0, 5, r_time, 0, NULL},
    {"rr_ms", 0, 2, FIELD(beat.rr_ms)},
    {"qrs_onset_ms", 0, 2, FIELD(beat.qrs_onset_ms)},
    {"pep_ms", 0, 2, FIELD(beat.pep_ms)},
    {"u95_ms", 0, 2, FIELD(beat.u95_ms)},
    {"bound_ms", 0, 2, FIELD(beat.bound_ms)},
    {"status", 0, 0, NULL, 0, write_status},
    {"flags", 0, 0, NULL, 0, write_flags},
    {"quality", 0, 3, FIELD(beat.quality)},
    {"ensemble_ms", 0, 2, FIELD(beat.ensemble_ms)},
    {"qrs_end_ms", 0, 2, FIELD(beat.qrs_end_ms)},
    {"s_ms", 0, 2, FIELD(beat.s_ms)},
    {"i_ms", BCG, 2, LANDMARK(I)},
    {"j_ms", BCG, 2, LANDMARK(J)},
    {"mc_ms", SCG, 2, LANDMARK(MC)},
    {"ao_ms", SCG, 2, LANDMARK(AO)},
    {"ma_ms", SCG, 2, LANDMARK(MA)},
    {"re_ms", SCG, 2, LANDMARK(RE)},
    {"ac_ms", SCG, 2, LANDMARK(AC)},
    {"mo_ms", SCG, 2, LANDMARK(MO)},
    {"b_ms", ICG, 2, LANDMARK(B)},
    {"c_ms", ICG, 2, LANDMARK(C)},
    {"x_ms", ICG, 2, LANDMARK(X)},
    {"rj_ms", BCG, 2, INTERVAL(rj_ms)},
    {"ij_ms", BCG, 2, INTERVAL(ij_ms)},
    {"ivct_ms", SCG, 2, INTERVAL(ivct_ms)},
    {"lvet_ms", SCG | ICG, 2, INTERVAL(lvet_ms)},
    {"ivrt_ms", SCG, 2, INTERVAL(ivrt_ms)},
    {"pep_over_lvet", SCG | ICG, 4, INTERVAL(pep_over_lvet)},
    {"pat_ms", PPG, 2, FIELD(pat_ms)},
    {"ptt_ms", TRANSIT_BIT, 2, transit, 0, NULL},
    {"pulse_status", PPG, 0, NULL, 0, write_pulse_status},
    {"pulse_u95_ms", PPG, 2, FIELD(pulse.u95_ms)},
    {"tangent_ms", PPG, 2, PULSE_POINT(TANGENT)},
    {"bend_ms", PPG, 2, PULSE_POINT(BEND)},
    {"steepest_ms", PPG, 2, PULSE_POINT(STEEPEST)},
    {"peak_ms", PPG, 2, PULSE_POINT(PEAK)},
    {"format_version", 0, 0, constant, BEATS_FORMAT_VERSION, NULL},
};

static bool is_present(const beat_column *column, unsigned sensors) {
    return !column->sensors || column->sensors & sensors;
}

const beat_column *beat_column_at(unsigned sensors, size_t index) {
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        if (is_present(&COLUMNS[i], sensors) && index-- == 0) {
            return &COLUMNS[i];
        }
    }
    return NULL;
}

const beat_column *beat_column_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        if (!strcmp(COLUMNS[i].name, name)) {
            return &COLUMNS[i];
        }
    }
    fail(EXIT_WRONG_CALL, "the beats table has no column '%s'", name);
}

void beat_table_header(FILE *stream, unsigned sensors) {
    for (size_t i = 0; beat_column_at(sensors, i); i++) {
        fprintf(stream, "%s%s", i ? "," : "", beat_column_at(sensors, i)->name);
    }
    fputc('\n', stream);
}

void beat_table_row(FILE *stream, unsigned sensors, const beat_row *row) {
    for (const beat_column *column = COLUMNS; column < COLUMNS + COUNT_OF(COLUMNS); column++) {
        if (!is_present(column, sensors)) {
            continue;
        }
        if (column > COLUMNS) {
            fputc(',', stream);
        }
        if (column->write) {
            column->write(stream, row);
        } else {
            csv_number(stream, column->value(row, column->argument), column->decimals);
        }
    }
    fputc('\n', stream);
}
