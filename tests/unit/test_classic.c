/* The classic method against planted truth. tests/oracle compares it with a SciPy transcription. */
#include "check.h"
#include "guarded.h"
#include "pep/classic.h"
#include "recording.h"

enum { RATE_HZ = 500, SECONDS = 30, SHORTEST_SEGMENT_S = 10 };

/* The low-pass blurs neighbouring waves into R and I, which moves each by up to this much. */
static const double BLUR_MS = 1.5;

typedef struct {
    pep_classic *classic;
    void *memory;
    beat_list beats;
} run;

static run start(const pep_classic_config *config, size_t misalignment) {
    const size_t size = pep_classic_size(config);
    run begun = {.memory = guarded_new_at(size, misalignment)};
    assert_ok(pep_classic_init(&begun.classic, begun.memory, size, config));
    return begun;
}

static void push(run *to, const recording *from, size_t first, size_t end) {
    assert_ok(pep_classic_push(to->classic, from->ecg + first, from->bcg + first, end - first,
                               beats_collect, &to->beats));
}

static beat_list finish(run *ending) {
    assert_ok(pep_classic_flush(ending->classic, beats_collect, &ending->beats));
    guarded_free(ending->memory);
    return ending->beats;
}

static beat_list analyse(const pep_classic_config *config, const recording *input) {
    run whole = start(config, 0);
    push(&whole, input, 0, input->count);
    return finish(&whole);
}

static pep_classic_config settings(float segment_s) {
    pep_classic_config config = pep_classic_config_defaults(RATE_HZ);
    config.segment_s = segment_s;
    return config;
}

/* Almost without noise, so that every beat can be held to a tight tolerance. */
static recording resting_person(float rate_hz, float pep_ms) {
    pep_simulator_config config = pep_simulator_config_defaults(rate_hz);
    config.pep_ms = pep_ms;
    config.ecg_noise_level = 0.002f;
    config.wave_noise_level = 0;
    return recording_simulate(&config, SECONDS);
}

/* A person, the default analysis of them, and room for a second analysis to compare with it. */
typedef struct {
    recording input;
    pep_classic_config config;
    beat_list usual, changed;
} trial;

static trial begin_trial(void) {
    trial begun = {.input = resting_person(RATE_HZ, 80), .config = settings(SECONDS)};
    begun.usual = analyse(&begun.config, &begun.input);
    assert_int_equal(beats_with_status(&begun.usual, PEP_BEAT_OK), begun.input.truth.count);
    return begun;
}

static void analyse_again(trial *of) {
    beats_free(&of->changed);
    of->changed = analyse(&of->config, &of->input);
}

static void end_trial(trial *ending) {
    recording_free(&ending->input);
    beats_free(&ending->usual);
    beats_free(&ending->changed);
}

static size_t r_of(const trial *of, size_t beat) {
    return (size_t)of->usual.items[beat].r.sample;
}

static void assert_same_timing(const trial *of, double pep_shift_ms) {
    assert_int_equal(of->changed.count, of->usual.count);
    for (size_t i = 0; i < of->usual.count; i++) {
        const pep_beat *usual = &of->usual.items[i];
        const pep_beat *changed = &of->changed.items[i];
        assert_int_equal(changed->r.sample, usual->r.sample);
        assert_near(changed->s_ms, usual->s_ms, 0);
        assert_near(changed->pep_ms - usual->pep_ms, pep_shift_ms, 0);
        assert_true(i == 0 || changed->rr_ms == usual->rr_ms);
    }
}

static void check_against_truth(float rate_hz, float pep_ms, bool refine) {
    recording input = resting_person(rate_hz, pep_ms);
    pep_classic_config config = pep_classic_config_defaults(rate_hz);
    config.refine = refine;
    beat_list beats = analyse(&config, &input);
    const double sample_ms = 1000 / (double)rate_hz;
    const double tolerance_ms = BLUR_MS + (refine ? 0 : sample_ms);
    assert_int_equal(beats.count, input.truth.count);
    assert_nan(beats.items[0].rr_ms);
    for (size_t i = 1; i + 1 < beats.count; i++) {
        const pep_beat *found = &beats.items[i];
        const pep_beat *truth = &input.truth.items[i];
        assert_near(beat_position(found), beat_position(truth), tolerance_ms / sample_ms);
        assert_near(found->rr_ms, truth->rr_ms, tolerance_ms);
        assert_near(found->pep_ms, truth->pep_ms, tolerance_ms);
        assert_near(found->landmark_ms[PEP_LANDMARK_I], found->pep_ms, 0);
        assert_between(found->s_ms, 20, truth->qrs_end_ms);
    }
    beats_free(&beats);
    recording_free(&input);
}

TEST(planted_beats_and_pep_are_found_at_any_rate) {
    const float rates_hz[] = {100, 250, 499.31f, 1000};
    for (size_t i = 0; i < LENGTH(rates_hz); i++) {
        check_against_truth(rates_hz[i], 60, false);
        check_against_truth(rates_hz[i], 80, false);
    }
}

TEST(refinement_times_between_samples) {
    check_against_truth(200, 70, true);
}

TEST(refining_r_leaves_s_where_it_was) {
    trial t = begin_trial();
    t.config.refine = true;
    analyse_again(&t);
    assert_int_equal(t.changed.count, t.usual.count);
    for (size_t i = 0; i < t.usual.count; i++) {
        const pep_beat *plain = &t.usual.items[i];
        const pep_beat *refined = &t.changed.items[i];
        const double r_later_ms = (beat_position(refined) - beat_position(plain)) * 1000 / RATE_HZ;
        assert_near(refined->s_ms, (double)plain->s_ms - r_later_ms, 1e-3);
    }
    end_trial(&t);
}

TEST(beat_without_s_gets_no_event_and_borrows_none) {
    trial t = begin_trial();
    /* A shelf after R lifts this beat's S above the baseline, and is too wide to be an R. */
    for (size_t i = 0; i < RATE_HZ / 4; i++) {
        t.input.ecg[r_of(&t, 10) + i] += 0.45f * (float)exp(-0.5 * pow(((double)i - 14) / 6, 2));
    }
    analyse_again(&t);
    const pep_beat *beat = &t.changed.items[10];
    assert_int_equal(beat->status, PEP_BEAT_NO_EVENT);
    assert_nan(beat->s_ms);
    assert_nan(beat->pep_ms);
    assert_nan(beat->bound_ms);
    assert_int_equal(beats_with_status(&t.changed, PEP_BEAT_OK), t.usual.count - 1);
    end_trial(&t);
}

TEST(hole_in_the_bcg_costs_only_the_beat_that_needs_it) {
    trial t = begin_trial();
    t.input.bcg[r_of(&t, 5) + RATE_HZ / 25] = NAN;
    t.input.bcg[r_of(&t, 9) + RATE_HZ / 2] = NAN;
    analyse_again(&t);
    assert_int_equal(t.changed.items[5].status, PEP_BEAT_GAP);
    assert_nan(t.changed.items[5].pep_ms);
    assert_int_equal(beats_with_status(&t.changed, PEP_BEAT_OK), t.usual.count - 1);
    end_trial(&t);
}

TEST(hole_that_cuts_the_search_for_i_short_is_a_gap) {
    trial t = begin_trial();
    for (size_t i = 0; i < t.input.count; i++) {
        t.input.bcg[i] = -(float)i; /* no minimum anywhere */
    }
    t.input.bcg[r_of(&t, 5) + RATE_HZ / 10] = NAN;
    analyse_again(&t);
    assert_int_equal(t.changed.items[4].status, PEP_BEAT_NO_EVENT);
    assert_int_equal(t.changed.items[5].status, PEP_BEAT_GAP);
    end_trial(&t);
}

/* Beats 10 to 14 are lost under `value`. */
static const pep_beat *beat_after_outage(trial *of, float value) {
    fill_samples(of->input.ecg, r_of(of, 10) - RATE_HZ / 3, r_of(of, 15) - RATE_HZ / 3, value);
    analyse_again(of);
    assert_int_equal(of->changed.count, of->usual.count - 5);
    assert_int_equal(of->changed.items[10].r.sample, r_of(of, 15));
    return &of->changed.items[10];
}

TEST(hole_or_flat_stretch_in_the_ecg_holds_no_beats) {
    trial t = begin_trial();
    assert_nan(beat_after_outage(&t, 0)->rr_ms); /* over the greatest RR */
    assert_nan(beat_after_outage(&t, NAN)->rr_ms);
    assert_nan(beat_after_outage(&t, INFINITY)->rr_ms);
    end_trial(&t);
}

TEST(rr_is_unknown_across_one_missing_sample) {
    trial t = begin_trial();
    t.input.ecg[r_of(&t, 7) + RATE_HZ / 2] = NAN;
    analyse_again(&t);
    assert_nan(t.changed.items[8].rr_ms);
    assert_near(t.changed.items[8].pep_ms, t.usual.items[8].pep_ms, 0);
    assert_near(t.changed.items[9].rr_ms, t.usual.items[9].rr_ms, 0);
    end_trial(&t);
}

TEST(flat_bcg_gives_no_pep_and_flat_ecg_no_beats) {
    trial t = begin_trial();
    fill_samples(t.input.bcg, 1, t.input.count, 9.81f);
    analyse_again(&t);
    assert_int_equal(beats_with_status(&t.changed, PEP_BEAT_NO_EVENT), t.usual.count);
    const float levels[] = {0, 511.3f, NAN};
    for (size_t i = 0; i < LENGTH(levels); i++) {
        fill_samples(t.input.ecg, 0, t.input.count, levels[i]);
        analyse_again(&t);
        assert_int_equal(t.changed.count, 0);
    }
    end_trial(&t);
}

TEST(large_offset_and_gain_change_nothing) {
    trial t = begin_trial();
    for (size_t i = 0; i < t.input.count; i++) { /* the middle of a 24-bit converter */
        t.input.ecg[i] = 8388608 + 65536 * t.input.ecg[i];
        t.input.bcg[i] = 8388608 + 65536 * t.input.bcg[i];
    }
    analyse_again(&t);
    assert_same_timing(&t, 0);
    end_trial(&t);
}

TEST(inverted_sensor_and_skew_are_undone) {
    trial t = begin_trial();
    for (size_t i = 0; i < t.input.count; i++) {
        t.input.bcg[i] = -t.input.bcg[i];
    }
    t.config.invert_wave = true;
    t.config.skew_ms = 6;
    analyse_again(&t);
    assert_same_timing(&t, -6);
    end_trial(&t);
}

TEST(ecg_alone_gives_the_same_beats_without_pep) {
    trial t = begin_trial();
    t.config.has_wave = false;
    run alone = start(&t.config, 0);
    assert_ok(pep_classic_push(alone.classic, t.input.ecg, NULL, t.input.count, beats_collect,
                               &alone.beats));
    t.changed = finish(&alone);
    assert_int_equal(beats_with_status(&t.changed, PEP_BEAT_OK), t.usual.count);
    for (size_t i = 0; i < t.changed.count; i++) {
        assert_int_equal(t.changed.items[i].r.sample, r_of(&t, i));
        assert_nan(t.changed.items[i].pep_ms);
    }
    end_trial(&t);
}

TEST(seam_on_or_beside_a_beat_changes_nothing) {
    trial t = begin_trial();
    for (size_t seam = r_of(&t, 17) - 2; seam <= r_of(&t, 17) + 2; seam++) {
        /* The first seam comes 4 s after the segment's length. */
        t.config.segment_s = (float)seam / RATE_HZ - 4;
        analyse_again(&t);
        assert_same_timing(&t, 0);
    }
    end_trial(&t);
}

TEST(block_size_and_alignment_change_nothing_and_reports_keep_to_the_latency) {
    trial t = begin_trial();
    t.config = settings(SHORTEST_SEGMENT_S);
    analyse_again(&t);
    for (size_t offset = 0; offset < GUARDED_ALIGNMENTS; offset++) {
        const size_t block = 1 + offset * offset * offset;
        run cut = start(&t.config, offset);
        for (size_t done = 0; done < t.input.count; done += block) {
            assert_true(done <= r_of(&t, cut.beats.count) + pep_classic_latency(cut.classic));
            push(&cut, &t.input, done, done + block < t.input.count ? done + block : t.input.count);
        }
        beat_list beats = finish(&cut);
        assert_identical_beats(&beats, &t.changed);
        beats_free(&beats);
    }
    end_trial(&t);
}

TEST(reset_and_flush_both_start_a_new_recording) {
    trial t = begin_trial();
    run reused = start(&t.config, 0);
    push(&reused, &t.input, 123, 4567);
    assert_ok(pep_classic_flush(reused.classic, beats_collect, &t.changed));
    push(&reused, &t.input, 0, t.input.count);
    beats_free(&t.changed);
    assert_ok(pep_classic_flush(reused.classic, beats_collect, &t.changed));
    assert_identical_beats(&t.changed, &t.usual);
    push(&reused, &t.input, 123, 4567);
    assert_ok(pep_classic_reset(reused.classic));
    push(&reused, &t.input, 0, t.input.count);
    beats_free(&t.changed);
    t.changed = finish(&reused);
    assert_identical_beats(&t.changed, &t.usual);
    end_trial(&t);
}

static beat_list analyse_with_skip(const trial *of, size_t first, uint64_t skipped, size_t resume) {
    run broken = start(&of->config, 0);
    push(&broken, &of->input, 0, first);
    assert_ok(pep_classic_skip(broken.classic, skipped, beats_collect, &broken.beats));
    push(&broken, &of->input, resume, of->input.count);
    return finish(&broken);
}

TEST(short_skip_is_the_same_as_missing_samples) {
    trial t = begin_trial();
    beat_list skipped = analyse_with_skip(&t, 5000, 700, 5700);
    fill_samples(t.input.ecg, 5000, 5700, NAN);
    fill_samples(t.input.bcg, 5000, 5700, NAN);
    analyse_again(&t);
    assert_identical_beats(&skipped, &t.changed);
    beats_free(&skipped);
    end_trial(&t);
}

TEST(skip_of_a_year_keeps_the_clock_exact) {
    const uint64_t year = 365ULL * 86400 * RATE_HZ;
    trial t = begin_trial();
    const size_t cut = r_of(&t, 12) - RATE_HZ / 3;
    t.changed = analyse_with_skip(&t, cut, year, cut);
    assert_int_equal(t.changed.count, t.usual.count);
    for (size_t i = 0; i < t.changed.count; i++) {
        assert_int_equal(t.changed.items[i].r.sample, r_of(&t, i) + (i < 12 ? 0 : year));
    }
    assert_nan(t.changed.items[12].rr_ms);
    end_trial(&t);
}

TEST(recording_of_any_length_ends_cleanly) {
    trial t = begin_trial();
    for (size_t count = 0; count < 2 * RATE_HZ / 3; count += 1 + count / 16) {
        run brief = start(&t.config, 0);
        const size_t first = r_of(&t, 1) - count / 2;
        push(&brief, &t.input, first, first + count);
        beat_list beats = finish(&brief);
        assert_true(beats.count <= 1);
        if (beats_with_status(&beats, PEP_BEAT_OK)) {
            assert_near(beats.items[0].pep_ms, t.usual.items[1].pep_ms, 1000.0 / RATE_HZ);
        }
        beats_free(&beats);
    }
    end_trial(&t);
}

TEST(given_noise_and_step_set_the_published_terms) {
    trial t = begin_trial();
    t.config.ecg_step = t.config.wave_step = 1e-12f;
    t.config.ecg_noise_slope = t.config.wave_noise_slope = 1e-6f;
    analyse_again(&t);
    /* What remains is a sample for each event, and the SD of rounding two times to samples. */
    assert_near(t.changed.items[5].bound_ms, 4, 0.001);
    assert_near(t.changed.items[5].u95_ms, 1.96 * 2 * sqrt(2.0 / 12), 0.001);
    t.config.wave_noise_slope = 100;
    t.config.refine = true;
    analyse_again(&t);
    const pep_beat *noisy = &t.changed.items[5];
    assert_near((noisy->bound_ms - 4) / noisy->u95_ms, 1.15 / 1.96, 0.001);
    end_trial(&t);
}

TEST(u95_covers_about_95_percent_of_the_timing_noise) {
    pep_simulator_config person = recording_steady_config(RATE_HZ);
    person.pep_ms = 60;
    recording clean = recording_simulate(&person, 600);
    person.ecg_noise_level = 0.005f;
    person.wave_noise_level = 0.05f;
    recording noisy = recording_simulate(&person, 600);
    pep_classic_config config = settings(300);
    config.refine = true;
    beat_list exact = analyse(&config, &clean);
    beat_list beats = analyse(&config, &noisy);
    double covered = 0;
    for (size_t i = 0; i < exact.count; i++) {
        const pep_beat *beat = beats_nearest(&beats, beat_position(&exact.items[i]));
        covered += fabsf(beat->pep_ms - exact.items[i].pep_ms) <= beat->u95_ms;
    }
    print_message("u95 covers %.0f of %d beats\n", covered, (int)exact.count);
    assert_between(covered / (double)exact.count, 0.91, 0.98);
    beats_free(&exact);
    beats_free(&beats);
    recording_free(&clean);
    recording_free(&noisy);
}

TEST(r_and_s_searches_work_alone_within_their_buffers) {
    const pep_simulator_config person = recording_steady_config(RATE_HZ);
    recording input = recording_simulate(&person, 2.6);
    const pep_classic_config config = settings(SECONDS);
    const size_t size = pep_classic_find_size(&config, input.count);
    void *memory = guarded_new_at(size, 3);
    size_t *r = guarded_new(2 * sizeof *r);
    size_t *s = guarded_new(2 * sizeof *s);
    size_t found = 0;
    assert_int_equal(
        pep_classic_find_r(&config, input.ecg, input.count, r, 2, &found, memory, size),
        PEP_ERROR_CAPACITY);
    assert_int_equal(found, input.truth.count);
    assert_ok(pep_classic_find_s(&config, input.ecg, input.count, r, 2, s, memory, size));
    for (size_t i = 0; i < 2; i++) {
        const double true_r = beat_position(&input.truth.items[i]);
        assert_near(r[i], true_r, 0.51);
        assert_near(s[i], true_r + (double)input.truth.items[i].s_ms * RATE_HZ / 1000, 0.51);
    }
    guarded_free(s);
    guarded_free(r);
    guarded_free(memory);
    recording_free(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_beats_and_pep_are_found_at_any_rate),
        cmocka_unit_test(refinement_times_between_samples),
        cmocka_unit_test(refining_r_leaves_s_where_it_was),
        cmocka_unit_test(beat_without_s_gets_no_event_and_borrows_none),
        cmocka_unit_test(hole_in_the_bcg_costs_only_the_beat_that_needs_it),
        cmocka_unit_test(hole_that_cuts_the_search_for_i_short_is_a_gap),
        cmocka_unit_test(hole_or_flat_stretch_in_the_ecg_holds_no_beats),
        cmocka_unit_test(rr_is_unknown_across_one_missing_sample),
        cmocka_unit_test(flat_bcg_gives_no_pep_and_flat_ecg_no_beats),
        cmocka_unit_test(large_offset_and_gain_change_nothing),
        cmocka_unit_test(inverted_sensor_and_skew_are_undone),
        cmocka_unit_test(ecg_alone_gives_the_same_beats_without_pep),
        cmocka_unit_test(seam_on_or_beside_a_beat_changes_nothing),
        cmocka_unit_test(block_size_and_alignment_change_nothing_and_reports_keep_to_the_latency),
        cmocka_unit_test(reset_and_flush_both_start_a_new_recording),
        cmocka_unit_test(short_skip_is_the_same_as_missing_samples),
        cmocka_unit_test(skip_of_a_year_keeps_the_clock_exact),
        cmocka_unit_test(recording_of_any_length_ends_cleanly),
        cmocka_unit_test(given_noise_and_step_set_the_published_terms),
        cmocka_unit_test(u95_covers_about_95_percent_of_the_timing_noise),
        cmocka_unit_test(r_and_s_searches_work_alone_within_their_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
