"""analyze() on arrays and Series: the command's beats, or a refusal."""
import gc
import tracemalloc
import warnings

import libpep
import numpy as np
import pandas as pd
from package import PackageTest


class Arrays(PackageTest):
    def setUp(self):
        super().setUp()
        self.samples = self.recording()
        self.ecg, self.icg = (self.samples[name].to_numpy() for name in ("ecg", "icg"))

    def analyze(self, **changes):
        return libpep.analyze(**{"ecg": self.ecg, "icg": self.icg, "rate_hz": 500, **changes})

    def with_index(self, index):
        return {name: self.samples[name].set_axis(index) for name in ("ecg", "icg")}

    def test_every_kind_of_array_gives_the_commands_beats(self):
        for kind in (np.asarray, list, pd.Series, lambda each: each.astype(">f4"),
                     lambda each: np.column_stack([each, -each]).astype("f4")[:, 0],
                     lambda each: pd.Series(each, dtype="Float64")):
            result = self.analyze(ecg=kind(self.ecg), icg=kind(self.icg))
            self.assert_beats(result.beats, "rest.csv")

    def test_converters_codes_give_the_commands_beats(self):
        codes = {"ecg": (self.ecg * 1e4 + 2 ** 23).astype("u4"),
                 "icg": (self.icg * 1e3).astype("i2")}
        pd.DataFrame(codes).to_csv("codes.csv", index=False)
        self.assert_beats(self.analyze(**codes).beats, "codes.csv", "--fs", 500)

    def test_masked_or_missing_samples_are_a_gap(self):
        lost = np.arange(self.icg.size) // 1000 == 15
        self.samples.assign(icg=np.where(lost, np.nan, self.icg)).to_csv("gap.csv", index=False)
        for icg in (np.where(lost, np.nan, self.icg), np.ma.array(self.icg, mask=lost),
                    pd.Series(self.icg, dtype="Float64").mask(lost)):
            beats = self.analyze(icg=icg).beats
            self.assertIn("gap", set(beats["status"]))
            self.assert_beats(beats, "gap.csv")

    def test_other_channels_may_be_arrays_too(self):
        table = self.recording("--trigger", "20:1,40:2", name="z.csv", sensor="impedance")
        result = libpep.analyze(ecg=table["ecg"], impedance=table["impedance (ohm)"], rate_hz=500,
                                events=table["trigger"].astype(int), distance=28)
        self.pep("analyze", "z.csv", "--ecg", "ecg", "--impedance", "impedance", "--events",
                 "trigger", "--distance", 28, "--periods", "periods.csv")
        self.assert_table(result.periods, "periods.csv")

    def test_axes_are_a_list_of_arrays_or_of_names(self):
        table = self.recording("--noise", 0.3, sensor="scg")
        table["x"], table["y"] = np.roll(table["scg"], 9), np.roll(table["scg"], -7)
        table.to_csv("axes.csv", index=False)
        warnings.simplefilter("ignore", libpep.PepWarning)
        for result in (libpep.analyze("axes.csv", axes=["x", "y"]),
                       libpep.analyze(ecg=table["ecg"], scg=table["scg"], rate_hz=500,
                                      axes=[table["x"], table["y"]])):
            self.assert_beats(result.beats, "axes.csv", "--axes", "x,y")

    def test_units_scale_the_stroke_volume(self):
        volumes = [self.analyze(icg=self.icg * factor, units={"icg": unit}, z0=25, distance=28)
                   .periods["stroke_volume_ml"][0]
                   for factor, unit in ((1, "ohm/s"), (1000, "mohm/s"))]
        self.assertAlmostEqual(*volumes, delta=0.1)

    def test_names_of_series_give_away_a_swap(self):
        with self.assertRaisesRegex(libpep.PepWarning, "^swapped_channels"):
            self.analyze(ecg=self.samples["icg"], icg=self.samples["ecg"])

    def test_series_named_by_numbers_are_not_mixed_up(self):
        result = self.analyze(ecg=pd.Series(self.ecg, name="2"), icg=pd.Series(self.icg, name="1"))
        self.assert_beats(result.beats, "rest.csv")

    def test_index_of_times_gives_the_rate_or_must_agree(self):
        seconds = np.arange(self.ecg.size) / 500
        spans = pd.to_timedelta(np.arange(self.ecg.size) * 2, "ms")
        for index, rate_hz in ((spans, None), (pd.Timestamp("2024-03-01", tz="UTC") + spans, None),
                               (seconds + 7, 500), (seconds * 1000, 500)):
            channels = self.with_index(index)
            self.assert_beats(self.analyze(**channels, rate_hz=rate_hz).beats, "rest.csv")
            self.assert_refused("but the index steps", self.analyze, **channels, rate_hz=512)

    def test_rows_that_were_dropped_or_joined_are_refused(self):
        for table in (self.samples.drop(9000), self.samples.set_index("time_s").drop(18.0),
                      pd.concat([self.samples] * 2), self.samples[::-1]):
            self.assert_refused("does not rise evenly", self.analyze, ecg=table["ecg"],
                                icg=table["icg"])

    def test_frame_with_lost_rows_follows_its_times_as_its_file_does(self):
        table = self.samples.drop(range(9000, 10000))
        table.to_csv("lost.csv", index=False)
        spans = pd.to_timedelta(table.index * 2, "ms")
        for frame in (table, table.set_index("time_s"), *(
                table[["ecg", "icg"]].set_axis(index) for index in (
                    table["time_s"].to_numpy(), spans, pd.Timestamp("2024-03-01") + spans))):
            self.assert_beats(libpep.analyze(frame).beats, "lost.csv")
        self.assert_refused("evenly", libpep.analyze, table[["ecg", "icg"]], rate_hz=500)
        self.assert_refused("rate_hz=", libpep.analyze, table[["ecg", "icg"]])
        self.assert_refused("need names", libpep.analyze, pd.DataFrame(table.to_numpy()))

    def test_arrays_that_would_mislead_are_refused(self):
        for changes, message in (
                ({"icg": self.icg[1:]}, "ecg has 30000, icg has 29999"),
                ({"icg": self.icg[:, None]}, r"icg must have one dimension.*\(30000, 1\)"),
                ({"icg": self.samples[["icg"]]}, "one dimension"),
                ({"icg": self.icg + 0j}, "real numbers"),
                ({"icg": self.icg.astype(str)}, "real numbers"),
                ({"icg": [None] * self.icg.size}, "real numbers"),
                ({"icg": np.append(self.icg[1:], -np.inf)}, "infinite .* sample 29999"),
                ({"icg": self.icg * 1e60}, "too large"),
                ({"icg": self.icg * 1e-60}, "round away"),
                ({"icg": self.icg + 1e6}, "subtract that offset"),
                ({"ecg": (self.ecg * 1000).astype("i8") + 2 ** 31}, "subtract that offset"),
                ({"ecg": self.samples["ecg"][1:], "icg": self.samples["icg"][:-1]}, "indexes"),
                ({"rate_hz": None}, "need their sampling rate"),
                ({"rate_hz": True}, "need their sampling rate"),
                ({"rate_hz": -500}, "positive rate"),
                ({"icg": 1}, "beside arrays"),
                ({"scg": self.icg}, "give one of"),
                ({"units": {"dzdt": "ohm/s"}}, "hold arrays")):
            with self.subTest(message):
                self.assert_refused(message, self.analyze, **changes)
        self.assert_refused("not both", libpep.analyze, "rest.csv", icg=self.icg, rate_hz=500)

    def test_nothing_but_nan_gives_no_number(self):
        for samples in np.full(5000, np.nan), np.zeros(5000), np.zeros(0):
            with self.assertRaises((libpep.Error, libpep.PepWarning)):
                self.analyze(ecg=samples, icg=samples)

    def test_contiguous_float32_is_not_copied(self):
        def peak_bytes(kind):
            ecg, icg = (kind(np.resize(each, 1_000_000)) for each in (self.ecg, self.icg))
            tracemalloc.start()
            self.addCleanup(tracemalloc.stop)
            self.analyze(ecg=ecg, icg=icg, rate_hz=500, to_s=50)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            return peak

        self.assertLess(peak_bytes(lambda each: each.astype("f4")), 1_000_000)
        self.assertLess(peak_bytes(lambda each: pd.Series(each.astype("f4"))), 1_000_000)
        self.assertGreater(peak_bytes(np.asarray), 8_000_000)

    def test_result_keeps_its_arrays_and_draws_none_that_has_changed(self):
        ecg, icg = self.ecg.astype("f4"), self.icg.astype("f4")
        of_copies, of_own = self.analyze(ecg=+ecg, icg=+icg), self.analyze(ecg=ecg, icg=icg)
        gc.collect()
        icg[9000] += 1
        for page in of_own.report, of_own.review, of_own.plot:
            self.assertRaisesRegex(libpep.Error, "'icg' has changed", page)
        self.assertEqual(of_copies.report(), self.analyze().report())
