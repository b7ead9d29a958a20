"""A study's changes from a baseline, the group's table, and the study's pages."""
import html
import re

import numpy as np
import pandas as pd
from scipy import stats

from rater import corrections_from, shown_on
from support import NO_RESULT, WRONG_CALL, CommandTest

PLANTED_MS = {"ann": (80, 70), "bo": (95, 79), "cy": (70, 66), "di": (88, 76)}
PHASES = ("rest", "task")


class Group(CommandTest):
    def record(self, *people, sensor="icg", duration=20):
        """Simulates a file for each person and phase, and returns their rows of a list."""
        rows = []
        for seed, person in enumerate(people):
            for phase, pep_ms in zip(PHASES, PLANTED_MS[person]):
                name = f"{person}_{phase}_{sensor}.csv"
                self.pep("simulate", "-o", name, "--sensor", sensor, "--duration", duration,
                         "--fs", 500, "--pep", pep_ms, "--seed", seed + 1)
                rows.append(f"{person},{phase},{name}")
        return rows

    def batch(self, rows, *words, header="person,period,file", **how):
        self.write("list.csv", "\n".join([header, *rows, ""]))
        return self.pep("batch", "--list", "list.csv", "-o", "out", *words, **how)

    def read(self, name):
        return pd.read_csv(self.folder / "out" / name)

    def change(self, period="task", measure="pep_r_ms", sensor="icg"):
        return self.read("changes.csv").set_index(["sensor", "period", "measure"]).loc[
            sensor, period, measure]

    def page(self, name="study.html"):
        return (self.folder / "out" / name).read_text("utf-8")

    def methods(self):
        return html.unescape(re.search(r"Methods</h2>\s*<p>(.*?)</p>", self.page(), re.S)[1])

    def review(self):
        return shown_on(self.folder / "out/review.html")

    def correct(self, decisions, dropped=()):
        saved = corrections_from(self.folder / "out/review.html", decisions.get, dropped)
        return self.write("out/corrections.json", saved)

    def test_planted_changes_come_back_and_the_group_agrees_with_scipy(self):
        done = self.batch(self.record(*PLANTED_MS), "--baseline", "rest")
        study = self.read("study.csv")
        planted = [task - rest for rest, task in PLANTED_MS.values()]
        np.testing.assert_allclose(study[study.period == "task"].pep_r_change_ms, planted, atol=1)
        for measure in ("pep_r_ms", "pep_q_ms", "lvet_ms", "heart_rate_bpm", "rmssd_ms"):
            rest, task = (study[study.period == phase][measure].to_numpy() for phase in PHASES)
            change = task - rest
            half = stats.t.ppf(0.975, 3) * stats.sem(change)
            np.testing.assert_allclose(
                self.change(measure=measure).drop(["baseline", "format_version"]).astype(float),
                [4, task.mean(), task.std(ddof=1), 4, change.mean(), change.std(ddof=1),
                 change.mean() - half, change.mean() + half], atol=0.03, err_msg=measure)
        self.assertEqual(self.change("rest").change_people, 0)
        self.assertIn(f"{self.change().change_mean:+.1f} from rest (95 % interval", done.stdout)
        for part in ("8 recordings of 4 people", "500 Hz", "as the device recorded it",
                     "once for each person", "'rest' and 'task'", "not reviewed", "Student's t"):
            self.assertIn(part, self.methods())
        self.assertNotRegex(self.methods(), "stroke volume|RSA|rater")

    def test_person_counts_once_and_sensors_are_not_pooled(self):
        rows = [row + "," for row in self.record("ann", "bo")]
        rows += [row + ",bcg" for row in self.record("ann", sensor="bcg")]
        self.batch([*rows, "ANN,Task,ann_rest_icg.csv,"], "--baseline", "REST", "--icg", "icg",
                   "--z0", 25, header="person,period,file,bcg")
        changes = self.read("changes.csv").query("measure == 'pep_r_ms' and change_people > 0")
        self.assertEqual(changes[["sensor", "people"]].values.tolist(), [["bcg", 1], ["icg", 2]])
        np.testing.assert_allclose(changes.change_mean, [-10, (-10 / 2 - 16) / 2], atol=1)
        self.assertEqual(list(changes.change_low.isna()), [True, False])
        self.assertIn("each person counts once", self.methods())

    def test_baseline_in_the_same_recording_comes_first(self):
        self.record("ann")
        self.write("halves.csv", "name,from_s,to_s\nrest,0,10\ntask,10,20\n")
        done = self.batch(["ann,ann_rest_icg.csv", "ann,ann_task_icg.csv"], "--epochs",
                          "halves.csv", "--baseline", "rest", header="person,file")
        self.assertNotIn("baseline", done.stderr)
        np.testing.assert_allclose(self.read("study.csv").pep_r_change_ms[1::2], 0, atol=2)

    def test_no_baseline_or_two_give_no_change(self):
        rows = self.record("ann", "bo", "cy")
        rows = [*rows[:2], rows[3], *rows[4:], "cy,rest,bo_rest_icg.csv"]
        done = self.batch(rows, "--baseline", "rest")
        self.assertIn("bo: no change is given, as there is no period 'rest'", done.stderr)
        self.assertEqual(done.stderr.count("cy: no change is given, as 2 periods"), 1)
        study = self.read("study.csv").query("period == 'task'")
        self.assertEqual(list(study.pep_r_change_ms.notna()), [True, False, False])
        self.assertEqual((self.change().people, self.change().change_people), (3, 1))
        self.assertIn("2 periods could be the baseline", self.page())

    def test_baseline_that_nobody_has_lists_the_names(self):
        rows = self.record("ann")
        done = self.batch(rows, "--baseline", "base")
        self.assertEqual(done.stderr.count("the periods are 'rest', 'task'"), 1)
        self.assertNotIn("Changes were", self.methods())
        self.batch(rows)
        self.assertFalse([name for name in self.read("study.csv") if "change" in name])

    def test_period_displaces_the_calls_cuts_but_not_its_own_rows(self):
        rows = self.record("ann")
        self.batch([rows[0], "ann,,ann_task_icg.csv"], "--every", 10)
        self.assertEqual(list(self.read("study.csv").period), ["rest", "1", "2"])
        self.assertIn("whole recordings (1 recording) or successive stretches of 10 s (1 rec",
                      self.methods())
        done = self.batch([rows[0] + ",10"], header="person,period,file,every", status=NO_RESULT)
        self.assertIn("line 2: 'period' names the whole recording", done.stderr)

    def test_methods_tell_where_recordings_differ(self):
        rows = self.record("ann", "bo", sensor="impedance", duration=60)
        cells = (",30,,2", ",30,,2", ",,180,", ",,180,")
        self.batch([row + own for row, own in zip(rows, cells)], "--impedance", "impedance",
                   header="person,period,file,distance,height,skew")
        for part in ("derived from the impedance", "Kubicek's, 135 ohm cm", "Sramek's",
                     "L was 30 cm", "0.15 to 0.4 Hz", "skew: 2 (2 recordings)"):
            self.assertIn(part, self.methods())

    def test_corrections_reach_the_group_and_the_methods(self):
        rows = self.record("ann", "bo", "cy")
        self.batch(rows, "--baseline", "rest")
        before = self.read("study.csv").pep_r_change_ms
        self.assertEqual([(each["person"], each["periods"][0]["period"])
                          for each in self.review()["recordings"]],
                         [tuple(row.split(",")[:2]) for row in rows])
        path = self.correct({"ann_task_icg": ("corrected", 6), "bo_rest_icg": ("accepted", 0),
                             "cy_task_icg": ("dropped", 0)})
        self.batch(rows, "--baseline", "rest", "--corrections", path)
        self.assertEqual(self.change().people, 2)
        self.assertAlmostEqual(self.change().change_mean, (before[1] + 6 + before[3]) / 2,
                               delta=0.05)
        self.assertIn("reviewed 3 of the 6 ensembles by eye, corrected 1 and dropped 1",
                      self.methods())

        self.pep("simulate", "-o", "new.csv", "--sensor", "icg", "--heart-rate", 85)
        done = self.batch([*rows, "ed,rest,new.csv"], "--corrections", path)
        self.assertIn(f"new: {path} does not hold this recording", done.stderr)
        self.assertIn("reviewed 3 of the 7 ensembles", self.methods())
        done = self.batch(["ed,rest,new.csv"], "--corrections", path, status=NO_RESULT)
        self.assertIn("made for other recordings", done.stderr)
        (self.folder / "new.csv").replace(self.folder / "ann_rest_icg.csv")
        self.batch(rows, "--corrections", path, status=NO_RESULT)
        self.assertEqual(list(self.read("study.csv").status), ["failed"] + 5 * ["ok"])

        self.write(path, '{"format": "pep corrections", "format_version": 1, "recordings": [')
        done = self.batch(rows, "--corrections", path, status=NO_RESULT)
        self.assertEqual((done.stdout, done.stderr.count(path)), ("", 1))

    def test_dropped_stretch_is_no_review_of_the_marks(self):
        rows = self.record("ann")
        self.batch(rows)
        self.batch(rows, "--corrections", self.correct({}, dropped=[[4, 8]]))
        self.assertEqual(list(self.read("study.csv").review), ["corrected"] * 2)
        self.assertIn("were not reviewed by eye. The beats of 2 stretches", self.methods())

    def test_raw_impedance_beside_a_recorders_derivative_is_warned_of(self):
        self.pep("simulate", "-o", "a.csv", "--sensor", "icg,impedance", "--duration", 20)
        for second, is_mixed in (("a.csv,task,,impedance", False), ("a.csv,task,icg,", True)):
            done = self.batch(["a.csv,rest,,impedance", second], header="file,period,icg,impedance")
            self.assertEqual("the recorder's own" in done.stderr, is_mixed)

    def test_missing_event_is_left_out_and_shown(self):
        for name, pulses in (("a.csv", "1,15"), ("b.csv", "1")):
            self.pep("simulate", "-o", name, "--sensor", "icg", "--duration", 30, "--fs", 500,
                     "--trigger", pulses)
        self.write("phases.csv", "name,code,length_s\nrest,1,12\ntask,2,12\n")
        self.pep("batch", "a.csv", "b.csv", "-o", "out", "--events", "trigger", "--epochs",
                 "phases.csv", "--baseline", "rest")
        self.assertEqual((self.change("rest").people, self.change().people), (2, 1))
        self.assertRegex(self.page(), "<td>b<.*Missing event in &lsquo;task")
        self.assertNotIn("Warning", self.page())
        self.assertIn("left out 1 period whose event was missing", self.methods())

    def test_ecg_alone_has_no_review(self):
        signals, _ = self.simulate("both.csv", "--duration", 20)
        self.write_table("ecg.csv", time_s=signals["time_s"], ecg=signals["ecg"])
        self.pep("batch", "ecg.csv", "-o", "out")
        self.assertFalse((self.folder / "out/review.html").exists())
        self.assertNotRegex(self.page(), "review.html|PEP")

    def test_names_stay_text_and_links_lead_to_the_reports(self):
        self.record("ann")
        self.batch(["<i>x,<i>a,ann_rest_icg.csv,a #1%", "<i>x,<i>b,ann_task_icg.csv,b",
                    "<i>y,<i>a,<i>.csv,c"], "--baseline", "<i>a", "--reports",
                   header="person,period,file,name", status=NO_RESULT)
        self.assertNotIn("<i>", self.page())
        self.assertEqual(set(re.findall('href="(.*?)"', self.page())),
                         {"review.html", "a%20%231%25.html", "b.html"})

    def test_no_page_replaces_an_input_or_another_page(self):
        self.pep("simulate", "-o", "study.csv", "--duration", 15)
        self.pep("batch", "study.csv", "-o", "out", "--reports")
        self.assertIn("<h1>Study</h1>", self.page())
        self.assertIn("<svg", self.page("study-1.html"))
        done = self.batch(["Review,study.csv"], "--reports", header="name,file", status=NO_RESULT)
        self.assertIn("would replace a page", done.stderr)
        self.write("out/changes.csv", "name,from_s,to_s\nrest,0,10\n")
        self.refuses(WRONG_CALL, ("batch", "study.csv", "--epochs", "out/changes.csv", "-o", "out"),
                     "is an input")

    def test_review_keeps_the_most_doubtful_and_every_recording(self):
        self.pep("simulate", "-o", "a.csv", "--sensor", "icg", "--duration", 450, "--fs", 250)
        self.pep("batch", *5 * ["a.csv"], "-o", "out", "--every", 1)
        recordings = self.review()["recordings"]
        kept = [period["doubt"] for each in recordings for period in each["periods"]]
        self.assertEqual([len(each["periods"]) + each["periods_left_out"] for each in recordings],
                         5 * [450])
        np.testing.assert_allclose(sorted(kept), sorted(self.read("study.csv").doubt)[-1000:],
                                   atol=0.01)
        self.assertLess(len(self.page()), 300000)
