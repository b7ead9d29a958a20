"""Profiles, corrections and studies."""
import json
import pickle
import warnings
from pathlib import Path

import libpep
import pandas as pd
from package import PackageTest, needs_libraries
from rater import corrections_from
from support import ROOT


class Profiles(PackageTest):
    def setUp(self):
        super().setUp()
        self.samples = self.recording(sensor="scg")
        self.pep("profile", "rest.csv", "--near", 150, "-o", "command.json")

    def test_learnt_profile_needs_no_library(self):
        profile = libpep.learn_profile("rest.csv", near=150)
        self.assert_beats(libpep.analyze("rest.csv", profile=profile).beats,
                          "rest.csv", "--profile", "command.json")
        self.assert_refused("its own choice", libpep.analyze, "rest.csv", profile=profile, near=80)

    @needs_libraries
    def test_profile_is_the_commands_and_either_reads_the_others_file(self):
        self.recording("--seed", 2, name="task.csv", sensor="scg")
        profile = libpep.learn_profile(ecg=self.samples["ecg"], scg=self.samples["scg"],
                                       rate_hz=500, near=150)
        profile.save("é.json")
        self.assert_json(*(json.loads(Path(name).read_text())
                           for name in ("é.json", "command.json")))
        for given in (profile, "command.json", libpep.Profile.load("command.json"),
                      pickle.loads(pickle.dumps(profile))):
            beats = libpep.analyze("task.csv", profile=given).beats
            self.assert_beats(beats, "task.csv", "--profile", "é.json")
        self.assertGreater(beats["pep_ms"].mean(),
                           libpep.analyze("task.csv").beats["pep_ms"].mean() + 15)

    def test_list_of_recordings_may_be_a_frame(self):
        self.recording("--seed", 2, name="task.csv", sensor="scg")
        self.write_table("list.csv", file=["rest.csv", "task.csv"])
        self.assertEqual(libpep.learn_profile(list=pd.read_csv("list.csv")).summary["bytes"],
                         self.json("profile", "--list", "list.csv", "-o", "p.json")["bytes"])

    def test_profile_of_another_sensor_is_refused(self):
        self.recording(name="icg.csv")
        self.assert_refused("is the profile of scg=", libpep.analyze, "icg.csv",
                            profile=libpep.learn_profile("rest.csv"))

    @needs_libraries
    def test_damaged_or_absent_file_is_refused(self):
        record = json.loads(Path("command.json").read_text())
        record["templates"][0]["landmark_ms"] += 9
        with self.assertRaisesRegex(libpep.Error, "edited"):
            libpep.Profile.load(self.write("edited.json", json.dumps(record)))
        self.assertRaises(libpep.FileError, libpep.Profile.load, "absent.json")
        libpep.Profile.load(ROOT / "tests/interface/stored/profile.json")


@needs_libraries
class Corrections(PackageTest):
    def correct(self, name, shift_ms):
        self.write(name, corrections_from(Path("review.html"), lambda _: ("corrected", shift_ms)))

    def test_corrections_move_the_mark_as_the_commands_do(self):
        table = self.recording()
        call = {"ecg": table["ecg"], "icg": table["icg"], "rate_hz": 500,
                "epochs": {"é 休😀": (0, 60)}}
        before = libpep.analyze(**call)
        before.review("review.html")
        self.correct("ann.json", 4)
        after = libpep.analyze(**call, corrections="ann.json")
        self.assertAlmostEqual(after.periods["pep_r_ms"][0] - before.periods["pep_r_ms"][0], 4,
                               delta=0.011)
        self.write("epochs.csv", "name,from_s,to_s\né 休😀,0,60\n")
        self.assert_beats(after.beats, "rest.csv", "--epochs", "epochs.csv",
                          "--corrections", "ann.json")

    def test_two_raters_agree_as_the_command_says(self):
        self.recording()
        libpep.analyze("rest.csv", every=20).review("review.html")
        self.correct("ann.json", 4)
        self.correct("bo.json", 1)
        summary = libpep.bland_altman("ann.json", "bo.json").summary
        self.assertAlmostEqual(summary["bias"], 3)
        self.assert_json(summary, self.json("compare", "ann.json", "bo.json"))


class Studies(PackageTest):
    def test_study_has_the_commands_tables_and_warns_of_a_failure(self):
        rows = []
        for seed, person in enumerate(("Ann", "Bo")):
            for period, pep_ms in ("rest", 90), ("task", 80 - seed):
                rows.append((f"{person}_{period}.csv", person, period))
                self.recording("--seed", len(rows), "--pep", pep_ms, name=rows[-1][0])
        people = pd.DataFrame([*rows, ("absent.csv", "Bo", "later")],
                              columns=["file", "person", "period"])
        people.to_csv("people.csv", index=False)
        self.pep("batch", "--list", "people.csv", "--baseline", "rest", "-o", "out", status=1)
        with self.assertRaisesRegex(libpep.PepWarning, "^recording_failed: absent failed"):
            libpep.study(list="people.csv", baseline="rest")
        warnings.simplefilter("ignore", libpep.PepWarning)
        result = libpep.study(list="people.csv", baseline="rest")
        self.assertIn("recording_failed", [each.code for each in result.warnings])
        self.assert_table(result.periods, "out/study.csv")
        self.assertEqual(result.review(), Path("out/review.html").read_text("utf-8"))
        self.assertEqual(result.profiles["Bo"].summary["bytes"],
                         json.loads(Path("out/Bo.profile.json").read_text())["bytes"])
        for result in result, libpep.study(list=people, baseline="rest"):
            self.assert_table(result.changes, "out/changes.csv")
            self.assertEqual(len(result.beats), 4)
            for name, beats in result.beats.items():
                self.assert_table(beats, f"out/{name}.beats.csv")

    def test_fault_in_the_call_ends_the_study(self):
        self.assert_refused("no setting", libpep.study, "rest.csv", evry=10)
        self.assertRaises(libpep.FileError, libpep.study, list="absent.csv")
