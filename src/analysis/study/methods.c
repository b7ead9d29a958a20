/* Whoever changes how a figure is made changes its sentence here. Each sentence starts with its
 * space. */
#include "methods.h"

#include "analysis/review/ensemble.h"
#include "clauses.h"
#include "outcome.h"

enum { MOST_PERIODS_NAMED = 8 };

static const struct {
    const char *key, *signal, *mark, *landmark;
} SENSORS[] = {
    {"icg", "impedance cardiogram (ICG)", "B",
     "the B point of dZ/dt, low-passed at 22 Hz: the start of the rise to C, where its slope "
     "passes a tenth of the steepest, or else a notch or shelf in that rise"},
    {"scg", "seismocardiogram (SCG)", "AO",
     "the aortic opening (AO) peak, which follows the isovolumic trough, at 9 to 45 Hz"},
    {"bcg", "ballistocardiogram (BCG)", "I",
     "the I wave, the trough between H and J, at 9 to 45 Hz"}};

/* Those that move a figure, and that no sentence tells of. */
static const char *const FURTHER_SETTINGS[] = {"from",       "to",     "skew",    "invert",
                                               "near",       "axes",   "max-u95", "comb",
                                               "keep-mains", "cutoff", "refine"};

static bool fact_is(const pep_study_item *item, const char *path, const char *text) {
    return same_text(text_at(item->outcome, path), text);
}

static bool was_measured(const pep_group *group, const char *sensor, pep_measure_index measure) {
    for (size_t i = 0; i < group->count; i++) {
        if ((!sensor || same_text(group->conditions[i].sensor, sensor)) &&
            group->conditions[i].values[measure].people) {
            return true;
        }
    }
    return false;
}

static size_t count_recordings(const pep_prose *prose) {
    size_t count = 0;
    for (size_t i = 0; i < prose->study->count; i++) {
        count += pep_prose_covers(prose, &prose->study->items[i]);
    }
    return count;
}

static void tell_sample(pep_prose *prose) {
    const pep_study_items *study = prose->study;
    const size_t count = count_recordings(prose);
    bool *seen = pep_allocate(prose->text.job, study->count, sizeof *seen);
    size_t people = 0, unnamed = 0;
    for (const pep_study_item *item = study->items; seen && item < study->items + study->count;
         item++) {
        if (pep_prose_covers(prose, item)) {
            people += !seen[item->subject];
            unnamed += !item->person;
            seen[item->subject] = true;
        }
    }
    pep_text_add(&prose->text, "We analysed %zu recording%s", count, plural(count));
    if (unnamed < count) {
        pep_text_add(&prose->text, " of %zu %s", people, people == 1 ? "person" : "people");
    }
    pep_text_add(&prose->text, " with libpep %s.", pep_version());
    if (count < study->count) {
        pep_text_add(&prose->text, " Another %zu could not be analysed.", study->count - count);
    }
    if (unnamed && count > 1) {
        pep_text_add(&prose->text, " Each recording%s was taken as another person's.",
                     unnamed < count ? " without a named person" : "");
    }
}

static void tell_rate(pep_prose *prose, const char *channel) {
    const char *path = pep_format(prose->text.job, "channels.%s.rate_hz", channel);
    double low = (double)NAN, high = (double)NAN;
    for (size_t i = 0; i < prose->study->count; i++) {
        if (pep_prose_covers(prose, &prose->study->items[i])) {
            low = fmin(low, number_at(prose->study->items[i].outcome, path));
            high = fmax(high, number_at(prose->study->items[i].outcome, path));
        }
    }
    pep_prose_range(&prose->text, round(low), round(high));
    pep_text_put(&prose->text, " Hz");
}

static void source_of_dzdt(const pep_study_item *item, pep_text *out) {
    pep_text_put(out, number_at(item->outcome, "impedance.differentiated") > 0
                          ? "derived from the impedance Z by a differentiator without delay"
                          : "taken as the device recorded it");
}

static void way_of_timing(const pep_study_item *item, pep_text *out) {
    if (fact_is(item, "method", "classic")) {
        pep_text_put(out, "by the classic method, at the first minimum after the ECG's S wave in "
                          "the low-passed signal");
        return;
    }
    for (size_t i = 0; i < COUNT_OF(SENSORS); i++) {
        if (fact_is(item, "landmark", SENSORS[i].mark)) {
            pep_text_add(out, "against a running template (the tracked method), at %s",
                         SENSORS[i].landmark);
        }
    }
}

static void source_of_profile(const pep_study_item *item, pep_text *out) {
    if (!fact_is(item, "method", "tracked")) {
        return;
    }
    if (pep_study_item_setting(item, "profile")) {
        pep_text_put(out, "from a stored profile");
    } else if (item->learnt_by != NO_PERSON && !item->lost_profile) {
        pep_text_put(out, "once for each person, from all their recordings");
    } else {
        pep_text_put(out, "in each recording alone");
    }
}

static void use_of_echo(const pep_study_item *item, pep_text *out) {
    if (pep_study_item_setting(item, "pairs") && !item->lost_profile) {
        pep_text_put(out, "with the help of Doppler echo");
    }
}

static void tell_sensor(pep_prose *prose, size_t index) {
    const size_t count = count_recordings(prose);
    const pep_prose all = {.study = prose->study};
    if (!count) {
        return;
    }
    pep_text_put(&prose->text,
                 count < count_recordings(&all)
                     ? pep_format(prose->text.job, " In %zu recording%s, the", count, plural(count))
                     : " The");
    pep_text_put(&prose->text, " ECG was sampled at ");
    tell_rate(prose, "ecg");
    pep_text_add(&prose->text, " and the %s at ", SENSORS[index].signal);
    tell_rate(prose, prose->sensor);
    if (same_text(prose->sensor, "icg")) {
        pep_clause(prose, "; dZ/dt was ", source_of_dzdt, "");
    }
    pep_text_put(&prose->text, ".");
    pep_clause(prose, " Each beat was timed ", way_of_timing, ".");
    pep_clause(prose, " Which wave to time was decided ", source_of_profile, ".");
    pep_clause(prose, " It was chosen ", use_of_echo, ".");
}

static void lack_of_sensor(const pep_study_item *item, pep_text *out) {
    if (fact_is(item, "sensor", NULL)) {
        pep_text_add(out, "%.0f Hz", number_at(item->outcome, "channels.ecg.rate_hz"));
    }
}

static void kind_of_periods(const pep_study_item *item, pep_text *out) {
    const char *every = pep_study_item_setting(item, "every");
    const bool by_events = pep_study_item_setting(item, "events") != NULL;
    if (every) {
        pep_text_add(out, "successive stretches of %s s", every);
    } else if (pep_study_item_setting(item, "epochs")) {
        pep_text_put(out, "placed by a table of epochs");
        pep_text_put(out, by_events ? " and the recorded events" : "");
    } else {
        pep_text_put(out, by_events ? "the stretches from each recorded event to the next"
                                    : "whole recordings");
    }
}

static void name_periods(pep_prose *prose, const pep_group *group) {
    const char *names[MOST_PERIODS_NAMED];
    size_t count = 0;
    for (size_t i = 0; i < group->count; i++) {
        const char *name = group->conditions[i].period;
        size_t at = 0;
        while (at < count && !pep_same_word(names[at], name)) {
            at++;
        }
        if (at == MOST_PERIODS_NAMED) {
            return;
        }
        names[at] = name;
        count += at == count;
    }
    for (size_t i = 0; count > 1 && i < count; i++) {
        pep_text_add(&prose->text, "%s'%s'",
                     !i              ? ", named "
                     : i + 1 < count ? ", "
                                     : " and ",
                     names[i]);
    }
}

typedef struct {
    size_t missing, reviewable, reviewed, corrected, dropped, unreviewed_doubts, stretches;
    double fewest_beats, most_beats; /* in an ensemble */
} census;

static void count_period(census *counts, const pep_fact *period, bool has_sensor) {
    const double beats = number_at(period, "ensemble_beats");
    counts->missing += period_is_missing(period);
    counts->reviewable += has_sensor && !period_is_missing(period);
    counts->reviewed += period_is_reviewed(period);
    counts->corrected += period_is_reviewed(period) && period_was(period, "corrected");
    counts->dropped += period_was(period, "dropped");
    counts->unreviewed_doubts += period_awaits_review(period);
    if (beats > 0 && period_counts(period)) {
        counts->fewest_beats = fmin(counts->fewest_beats, beats);
        counts->most_beats = fmax(counts->most_beats, beats);
    }
}

static census count_periods(const pep_study_items *study) {
    census counts = {.fewest_beats = (double)NAN, .most_beats = (double)NAN};
    for (const pep_study_item *item = study->items; item < study->items + study->count; item++) {
        for (const pep_fact *each = first_period(item); each; each = pep_fact_next(each)) {
            count_period(&counts, each, !fact_is(item, "sensor", NULL));
        }
        for (const pep_fact *each = pep_fact_find(item->review, "dropped.0"); each;
             each = pep_fact_next(each)) {
            counts.stretches++;
        }
    }
    return counts;
}

static void name_ejection_marks(pep_text *out, const pep_study_items *study) {
    const char *lead = "";
    for (size_t kind = 0; kind < COUNT_OF(SENSORS); kind++) {
        size_t i = 0;
        while (i < study->count && !fact_is(&study->items[i], "landmark", SENSORS[kind].mark)) {
            i++;
        }
        if (i < study->count) {
            pep_text_add(out, "%s%s", lead, SENSORS[kind].mark);
            lead = " or ";
        }
    }
}

static void tell_ensembles(pep_prose *prose, const pep_group *group, const census *counts) {
    pep_text *out = &prose->text;
    pep_text_put(
        out,
        " In each period the timed beats, without ectopic ones, were aligned at R and averaged (");
    pep_prose_range(out, counts->fewest_beats, counts->most_beats);
    pep_text_add(
        out, " beats%s).",
        counts->most_beats < MOST_ENSEMBLE_BEATS ? "" : ", evenly chosen where there were more");
    if (was_measured(group, NULL, MEASURE_PEP_Q)) {
        pep_text_put(out, " Q was the onset of the QRS, where the slope of its template fades. On "
                          "the ensemble, Q and ");
        name_ejection_marks(out, prose->study);
        pep_text_put(
            out,
            " lay at the medians of the beats' own times. The pre-ejection period (PEP) ran to ");
        name_ejection_marks(out, prose->study);
        pep_text_put(out, " from Q, and was also taken from R.");
    } else {
        pep_text_put(out,
                     " The pre-ejection period (PEP) was the median of these beats' times from R.");
    }
    if (was_measured(group, "icg", MEASURE_LVET)) {
        pep_text_put(out, " C was the peak of the ensemble's dZ/dt and X the trough at the end of "
                          "ejection; left ventricular ejection time (LVET) ran from B to X.");
    }
    if (was_measured(group, "scg", MEASURE_LVET)) {
        pep_text_put(out, " In the SCG, left ventricular ejection time (LVET) ran from AO to the "
                          "median aortic closure.");
    }
}

static void source_of_z0(const pep_study_item *item, pep_text *out) {
    if (!isnan(number_at(item->outcome, "impedance.z0_ohm"))) {
        pep_text_put(out, pep_fact_find(item->outcome, "channels.z0")
                              ? "the period's mean impedance"
                              : "entered by hand");
    }
}

static void assumed_unit(const pep_study_item *item, pep_text *out) {
    if (number_at(item->outcome, "impedance.unit_assumed") > 0) {
        pep_text_put(out, "was taken to be in ohms, or ohms a second");
    }
}

static void formula(const pep_study_item *item, pep_text *out) {
    const char *resistivity = pep_study_item_setting(item, "resistivity");
    if (fact_is(item, "stroke_volume_formula", "kubicek")) {
        pep_text_add(out,
                     "Kubicek's, %s ohm cm x (L / Z0)^2 x LVET x dZ/dt max, with L the distance "
                     "between the electrodes",
                     resistivity ? resistivity : "135");
    } else if (fact_is(item, "stroke_volume_formula", "sramek")) {
        pep_text_put(out, "Sramek's, (0.17 x height)^3 / 4.2 x LVET x dZ/dt max / Z0");
    }
}

/* A length that is the same for everybody was hardly measured on each, and the reader should know.
 */
static void tell_length(pep_prose *prose, const char *used_by, const char *setting,
                        const char *name) {
    double low = (double)NAN, high = (double)NAN, cm = 0;
    for (size_t i = 0; i < prose->study->count; i++) {
        const pep_study_item *item = &prose->study->items[i];
        const char *given = pep_study_item_setting(item, setting);
        if (given && fact_is(item, "stroke_volume_formula", used_by) &&
            pep_parse_number(given, &cm)) {
            low = fmin(low, cm);
            high = fmax(high, cm);
        }
    }
    if (!isnan(low)) {
        pep_text_add(&prose->text, " %s was ", name);
        pep_prose_range(&prose->text, low, high);
        pep_text_put(&prose->text, " cm.");
    }
}

static void tell_impedance(pep_prose *prose, const pep_group *group) {
    prose->sensor = "icg";
    if (was_measured(group, "icg", MEASURE_DZDT_MAX)) {
        pep_text_put(&prose->text,
                     " The height of C above B was dZ/dt max, and the Heather index was that "
                     "over the time from Q to C.");
    }
    pep_clause(prose, " Z0 was ", source_of_z0, ".");
    pep_clause(prose, " A channel without a unit ", assumed_unit, ".");
    pep_clause(prose, " The formula for stroke volume was ", formula,
               "; cardiac output was stroke volume times heart rate.");
    tell_length(prose, "kubicek", "distance", "L");
    tell_length(prose, "sramek", "height", "Height");
    prose->sensor = NULL;
}

static void tell_variability(pep_text *out, const pep_group *group) {
    if (was_measured(group, NULL, MEASURE_SDNN)) {
        pep_text_put(out, " SDNN and RMSSD came from the intervals between normal beats.");
    }
    if (was_measured(group, NULL, MEASURE_RSA)) {
        pep_text_put(
            out,
            " Respiratory sinus arrhythmia (RSA) was the natural logarithm of their power from "
            "0.15 to 0.4 Hz (cubic spline at 4 Hz, Welch's method).");
    }
}

static void tell_review(pep_text *out, const census *counts) {
    if (counts->reviewed) {
        pep_text_add(
            out,
            " A rater reviewed %zu of the %zu ensemble%s by eye, corrected %zu and dropped %zu.",
            counts->reviewed, counts->reviewable, plural(counts->reviewable), counts->corrected,
            counts->dropped);
    } else if (counts->reviewable) {
        pep_text_put(out, " The marks were placed automatically and were not reviewed by eye.");
    }
    if (counts->stretches) {
        pep_text_add(out, " The beats of %zu stretch%s were left out by hand.", counts->stretches,
                     counts->stretches == 1 ? "" : "es");
    }
    if (counts->unreviewed_doubts) {
        pep_text_add(
            out, " The program flagged %zu %sensemble%s as doubtful, which stayed in the analysis.",
            counts->unreviewed_doubts, counts->reviewed ? "unreviewed " : "",
            plural(counts->unreviewed_doubts));
    }
}

static void name_of_baseline(const pep_study_item *item, pep_text *out) {
    if (item->baseline) {
        pep_text_add(out, "'%s'", pep_study_item_setting(item, "baseline"));
    }
}

static void tell_statistics(pep_prose *prose, const pep_group *group) {
    bool has_repeats = false;
    for (size_t i = 0; i < group->count; i++) {
        has_repeats |= group->conditions[i].has_repeats;
    }
    if (has_repeats) {
        pep_text_put(
            &prose->text,
            " A person's periods of one name were averaged, so that each person counts once.");
    }
    pep_clause(prose, " Changes were taken within each person, from the period ", name_of_baseline,
               "; the 95 % confidence interval of their mean is from Student's t over people.");
    if (group->count &&
        !same_text(group->conditions->sensor, group->conditions[group->count - 1].sensor)) {
        pep_text_put(&prose->text, " Different sensors were not pooled.");
    }
}

static void tell_setting(pep_prose *prose, const char *name, const char **lead) {
    const char *value = NULL;
    size_t count = 0;
    bool differs = false;
    for (size_t i = 0; i < prose->study->count; i++) {
        const char *own = pep_study_item_setting(&prose->study->items[i], name);
        if (own && pep_yes_or_no(own) == 0 && !pep_parse_number(own, &(double){0})) {
            continue; /* a flag that says no */
        }
        if (own && pep_prose_covers(prose, &prose->study->items[i])) {
            differs |= count++ && !same_text(own, value);
            value = own;
        }
    }
    if (count) {
        pep_text_add(&prose->text, "%s%s: %s", *lead, name, differs ? "differing values" : value);
        *lead = "; ";
    }
    if (count && count < count_recordings(prose)) {
        pep_text_add(&prose->text, " (%zu recording%s)", count, plural(count));
    }
}

static void options_in_file(const pep_study_item *item, pep_text *out) {
    const char *options = text_at(item->outcome, "file_options");
    pep_text_put(out, options ? options : "");
}

static void tell_settings(pep_prose *prose) {
    const char *lead = " Further settings were ";
    for (size_t i = 0; i < COUNT_OF(FURTHER_SETTINGS); i++) {
        tell_setting(prose, FURTHER_SETTINGS[i], &lead);
    }
    pep_text_put(&prose->text, *lead == ';' ? "." : "");
    pep_clause(prose, " The files' own options were ", options_in_file, ".");
}

const char *pep_study_methods(pep_job *job, const pep_study_items *study, const pep_group *group) {
    pep_prose prose = {.text = {.job = job}, .study = study};
    if (!count_recordings(&prose)) {
        return NULL;
    }
    const census counts = count_periods(study);
    tell_sample(&prose);
    for (size_t i = 0; i < COUNT_OF(SENSORS); i++) {
        prose.sensor = SENSORS[i].key;
        tell_sensor(&prose, i);
    }
    prose.sensor = NULL;
    pep_clause(&prose, " An ECG alone was sampled at ", lack_of_sensor, ".");
    pep_clause(&prose, " The periods were ", kind_of_periods, "");
    name_periods(&prose, group);
    pep_text_put(&prose.text, ".");
    if (counts.missing) {
        pep_text_add(&prose.text, " We left out %zu period%s whose event was missing.",
                     counts.missing, plural(counts.missing));
    }
    if (counts.most_beats > 0) {
        tell_ensembles(&prose, group, &counts);
    }
    tell_impedance(&prose, group);
    tell_variability(&prose.text, group);
    tell_review(&prose.text, &counts);
    tell_statistics(&prose, group);
    tell_settings(&prose);
    return pep_text_chars(&prose.text);
}
