/* Jobs on samples in memory, against the simulator's truth. */
#include "pep/report.h"

#include "check.h"
#include "recording.h"

#include <string.h>

enum { RATE_HZ = 250, PLANTED_PEP_MS = 80 };

static recording simulated(double seconds, float comb) {
    pep_simulator_config config = pep_simulator_config_defaults(RATE_HZ);
    config.pep_ms = config.end_pep_ms = PLANTED_PEP_MS;
    config.comb_level = comb;
    return recording_simulate(&config, seconds);
}

static pep_job *job_on(const char *task, const recording *of) {
    pep_job *job = pep_job_create(task);
    pep_job_add_channel(job, "ECG", "mV", of->ecg, of->count, RATE_HZ);
    assert_ok(pep_job_add_channel(job, "bcg", NULL, of->bcg, of->count, RATE_HZ));
    return job;
}

static double number_in(pep_job *job, const char *path) {
    return pep_fact_number(pep_fact_find(pep_job_facts(job, "summary"), path));
}

static void assert_refused(pep_job *job, const char *part) {
    assert_int_equal(pep_job_run(job), PEP_ERROR_ARGUMENT);
    assert_non_null(strstr(pep_job_error(job), part));
    assert_null(pep_job_summary(job));
    assert_null(pep_job_table(job, NULL));
    assert_null(pep_report_html(job));
    pep_job_free(job);
}

TEST(comb_is_found_and_the_planted_pep_comes_back) {
    recording combed = simulated(40, 0.5f);
    pep_job *job = job_on("analyze", &combed);
    assert_ok(pep_job_run(job));
    assert_near(number_in(job, "comb_hz"), 10, 0.05);
    assert_near(number_in(job, "pep_ms.median"), PLANTED_PEP_MS, 1);
    assert_true(number_in(job, "pep_ms.quartiles.0") < number_in(job, "pep_ms.quartiles.1"));
    assert_nan(number_in(job, "pep_ms.quartiles.2"));
    assert_non_null(strstr(pep_report_html(job), "BCG (file&#39;s unit)"));
    assert_non_null(strstr(pep_report_html(job), "ECG (mV)"));
    pep_job_free(job);
    recording_free(&combed);
}

TEST(bytes_of_a_profile_are_checked) {
    const uint8_t junk[64] = {0};
    const char *const tasks[][2] = {{"analyze", "profile"}, {"hrv", "only \"analyze\""}};
    for (size_t i = 0; i < LENGTH(tasks); i++) {
        pep_job *job = pep_job_create(tasks[i][0]);
        pep_job_use_profile(job, junk, sizeof junk);
        assert_refused(job, tasks[i][1]);
    }
}

/* Two and a quarter hours hold more beats than stay in memory. */
TEST(table_is_read_by_name_in_any_order) {
    recording rest = simulated(8100, 0);
    pep_job *job = job_on("analyze", &rest);
    pep_job_set(job, "every", "1350");
    assert_ok(pep_job_run(job));
    pep_rows *beats = pep_job_table(job, "beats");
    assert_near(pep_rows_count(beats), rest.truth.count, 1);
    assert_true(pep_rows_count(beats) > 9000);
    for (size_t row = pep_rows_count(beats) - 2; row > 50; row -= 50) {
        const pep_beat *truth = &rest.truth.items[row];
        assert_near(pep_rows_number(beats, "t_r_s", row), pep_time_seconds(truth->r, RATE_HZ),
                    0.003);
        assert_near(pep_rows_number(beats, "pep_ms", row), truth->pep_ms, 3);
        assert_string_equal(pep_rows_text(beats, "status", row), "ok");
    }
    assert_nan(pep_rows_number(beats, "status", 1));
    assert_nan(pep_rows_number(beats, "ao_ms", 1));
    assert_null(pep_rows_text(beats, "pep_ms", 1));
    assert_null(pep_rows_text(beats, "status", pep_rows_count(beats)));
    assert_null(pep_rows_csv(beats, pep_rows_count(beats) + 1));
    assert_string_equal(pep_rows_column(beats, 0), "t_r_s");
    pep_rows *periods = pep_job_table(job, "periods");
    assert_near(pep_rows_number(periods, "from_s", 4), 5400, 0);
    assert_string_equal(pep_rows_text(periods, "period", 1), "2");
    pep_job_free(job);
    recording_free(&rest);
}

TEST(heart_rate_variability_needs_no_sensor_to_be_named) {
    recording rest = simulated(30, 0);
    pep_job *job = job_on("hrv", &rest);
    assert_ok(pep_job_run(job));
    assert_near(number_in(job, "mean_rate_bpm"),
                pep_simulator_config_defaults(RATE_HZ).heart_rate_bpm, 1);
    pep_job_free(job);
    recording_free(&rest);
}

/* Z is the trapezoid sum of the simulator's dZ/dt, less its mean, and spans several blocks. */
TEST(impedance_and_trigger_give_the_periods_their_pep_and_z0) {
    recording rest = simulated(60, 0);
    float *z = rest.scg;
    float *trigger = rest.ppg;
    double mean = 0;
    for (size_t i = 0; i < rest.count; i++) {
        mean += (double)rest.icg[i] / (double)rest.count;
    }
    double ohms = 30;
    z[0] = (float)ohms;
    for (size_t i = 1; i < rest.count; i++) {
        ohms -= ((double)(rest.icg[i - 1] + rest.icg[i]) / 2 - mean) / RATE_HZ;
        z[i] = (float)ohms;
    }
    fill_samples(trigger, 0, rest.count, 0);
    trigger[(size_t)5 * RATE_HZ] = trigger[(size_t)35 * RATE_HZ] = 1;
    pep_job *job = pep_job_create("analyze");
    pep_job_add_channel(job, "ECG", "mV", rest.ecg, rest.count, RATE_HZ);
    pep_job_add_channel(job, "Z", "ohm", z, rest.count, RATE_HZ);
    pep_job_add_channel(job, "trigger", NULL, trigger, rest.count, RATE_HZ);
    pep_job_set(job, "impedance", "Z");
    pep_job_set(job, "events", "trigger");
    assert_ok(pep_job_run(job));
    assert_near(number_in(job, "periods.1.from_s"), 35, 1e-9);
    assert_near(number_in(job, "periods.1.pep_mean_ms"), PLANTED_PEP_MS, 3);
    assert_near(number_in(job, "periods.1.z0_ohm"), 30, 0.5);
    pep_job_free(job);
    recording_free(&rest);
}

TEST(warning_has_its_code) {
    recording rest = simulated(20, 0);
    fill_samples(rest.bcg, 0, rest.count, 0);
    pep_job *job = job_on("analyze", &rest);
    assert_ok(pep_job_run(job));
    const char *code = NULL;
    assert_non_null(strstr(pep_job_warning(job, 0, &code), "only 0 of"));
    assert_string_equal(code, "few_timed");
    assert_null(pep_job_warning(job, 1, &code));
    pep_job_free(job);
    recording_free(&rest);
}

static bool stop_past_half(double share, double seconds, void *last_s) {
    assert_true(seconds > *(double *)last_s);
    *(double *)last_s = seconds;
    return share < 0.5;
}

TEST(progress_callback_cancels) {
    recording rest = simulated(200, 0);
    pep_job *job = job_on("analyze", &rest);
    double last_s = 0;
    pep_job_on_progress(job, stop_past_half, &last_s);
    assert_int_equal(pep_job_run(job), PEP_ERROR_CANCELLED);
    assert_between(last_s, 1, 150);
    assert_null(pep_job_facts(job, "summary"));
    pep_job_free(job);
    recording_free(&rest);
}

TEST(wrong_call_is_named_and_outlasts_later_calls) {
    static const char *const WRONG[][3] = {{"orign", "q", "no setting 'orign'"},
                                           {"origin", "s", "takes r|q"},
                                           {"invert", "", "yes or no"},
                                           {"skew", "1,5", "a number"},
                                           {"scg", "az", "no channel is called 'az'"},
                                           {"ecg", NULL, "null"}};
    recording rest = simulated(5, 0);
    for (size_t i = 0; i < LENGTH(WRONG); i++) {
        pep_job *job = job_on("analyze", &rest);
        pep_job_set(job, WRONG[i][0], WRONG[i][1]);
        pep_job_set(job, "ensemble", "5");
        assert_refused(job, WRONG[i][2]);
    }
    pep_job *job = job_on("analyze", &rest);
    pep_job_add_channel(job, "scg", NULL, rest.scg, rest.count - 1, RATE_HZ);
    assert_refused(job, "length of the others");
    job = job_on("analyze", &rest);
    pep_job_add_file(job, "rest.csv");
    assert_refused(job, "not both");
    assert_refused(pep_job_create("analyze"), "a file is missing");
    assert_refused(pep_job_create("analyse"), "no task 'analyse'");
    recording_free(&rest);
}

TEST(settings_stand_once_the_job_has_run) {
    recording rest = simulated(5, 0);
    pep_job *job = job_on("analyze", &rest);
    assert_ok(pep_job_run(job));
    assert_ok(pep_job_run(job));
    assert_int_equal(pep_job_set(job, "origin", "q"), PEP_ERROR_STATE);
    pep_job_free(job);
    recording_free(&rest);
}

TEST(null_job_is_one_without_memory) {
    assert_int_equal(pep_job_set(NULL, "ecg", "1"), PEP_ERROR_MEMORY);
    assert_int_equal(pep_job_add_file(NULL, "a"), PEP_ERROR_MEMORY);
    assert_int_equal(pep_job_run(NULL), PEP_ERROR_MEMORY);
    assert_string_equal(pep_job_error(NULL), "out of memory");
    assert_null(pep_rows_csv(pep_job_table(NULL, NULL), 0));
    assert_nan(number_in(NULL, "beats"));
    assert_null(pep_report_html(NULL));
    pep_job_free(NULL);
}

TEST(channels_are_guessed_by_their_names) {
    const pep_channel named[] = {{.name = "HR (ECG)", .sensor = ""},
                                 {.name = "dZ/dt", .sensor = ""},
                                 {.name = "CH4", .sensor = "ECG"},
                                 {.name = "Lead II", .sensor = ""}};
    const pep_channel *const channels[] = {&named[0], &named[1], &named[2], &named[3]};
    size_t ecg = 0;
    size_t wave = 0;
    pep_sensor sensor = PEP_SENSOR_NONE;
    assert_true(pep_choose_channels(channels, 3, &ecg, &wave, &sensor));
    assert_true(ecg == 2 && wave == 1 && sensor == PEP_SENSOR_ICG);
    assert_false(pep_choose_channels(channels, 4, &ecg, &wave, &sensor));
    assert_false(pep_choose_channels(channels + 1, 1, &ecg, &wave, &sensor));
    assert_true(ecg == 0 && wave == SIZE_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(comb_is_found_and_the_planted_pep_comes_back),
        cmocka_unit_test(table_is_read_by_name_in_any_order),
        cmocka_unit_test(bytes_of_a_profile_are_checked),
        cmocka_unit_test(heart_rate_variability_needs_no_sensor_to_be_named),
        cmocka_unit_test(impedance_and_trigger_give_the_periods_their_pep_and_z0),
        cmocka_unit_test(warning_has_its_code),
        cmocka_unit_test(progress_callback_cancels),
        cmocka_unit_test(wrong_call_is_named_and_outlasts_later_calls),
        cmocka_unit_test(settings_stand_once_the_job_has_run),
        cmocka_unit_test(null_job_is_one_without_memory),
        cmocka_unit_test(channels_are_guessed_by_their_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
