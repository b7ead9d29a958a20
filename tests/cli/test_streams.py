"""XDF, BIDS, BrainVision and WFDB, on files that are written here with a known truth."""
import json
import struct
import subprocess

import numpy as np
from numpy.testing import assert_allclose

import stream_writers as writers
from support import HANG_S, NO_RESULT, PEP, WRONG_CALL, CommandTest, nearest

RAMP = np.arange(60) / 100
SHORT = {"ECG": RAMP + 0.25, "BCG": 1 - RAMP}


class StreamTest(CommandTest):
    def put(self, files, folder="."):
        """Returns the path of the first."""
        (self.folder / folder).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (self.folder / folder / name).write_bytes(content)
        return f"{folder}/{next(iter(files))}"

    def info(self, *paths):
        found = self.json("info", *paths)
        return {**found["files"][0], "warnings": " ".join(found["warnings"])}

    def assert_holds(self, found, signals, within=1e-4):
        self.assertEqual(len(found["channels"]), len(signals))
        for channel, values in zip(found["channels"], signals.values()):
            self.assertEqual(channel["samples"], np.count_nonzero(~np.isnan(values)))
            assert_allclose([channel["min"], channel["max"], channel["mean"]],
                            [np.nanmin(values), np.nanmax(values), np.nanmean(values)], atol=within)

    def assert_events(self, found, *events):
        self.assertEqual([(each["label"], round(each["time_s"], 4), each["duration_s"])
                          for each in found["events"]], list(events))

    def assert_cuts_show(self, files, places=25):
        """A cut is refused, or warned of with no sample made up, or it changes no sample."""
        def samples(found):
            return [[each[key] for key in ("samples", "min", "max")] for each in found["channels"]]

        path = self.put(files)
        whole = samples(self.info(path))
        for name, content in files.items():
            spread = np.linspace(0, len(content) - 1, places).astype(int)
            for size in {*spread, *range(max(len(content) - 8, 0), len(content))}:
                self.put({**files, name: content[:size]})
                done = subprocess.run([PEP, "info", path, "--json"], cwd=self.folder, text=True,
                                      capture_output=True, timeout=HANG_S)
                with self.subTest(name, size=size):
                    self.assertNotRegex(done.stderr, "Sanitizer|runtime error")
                    self.assertIn(done.returncode, (0, NO_RESULT))
                    if done.returncode:
                        self.assertIn("pep: ./", done.stderr)
                        continue
                    found = json.loads(done.stdout)
                    held = samples(found["files"][0])
                    self.assertTrue(found["warnings"] or held == whole)
                    self.assertTrue(all(one[0] <= two[0] for one, two in zip(held, whole)))

    def assert_none_is_overwritten(self, path, names):
        for name in names:
            with self.subTest(name):
                content = (self.folder / name).read_bytes()
                self.refuses(WRONG_CALL, ["analyze", path, "-o", name], "input")
                self.assertEqual((self.folder / name).read_bytes(), content)

    def simulate_heart(self, duration_s=20, sensor="bcg"):
        """Sets `signals` at 1000 Hz, and the `beats` that their plain table gives."""
        columns, _ = self.simulate("plain.csv", "--duration", duration_s, "--sensor", sensor)
        self.signals = {"ECG": columns["ecg"], sensor.upper(): list(columns.values())[-1]}
        self.beats = self.table("analyze", "plain.csv")

    def assert_same_pep(self, *words, within_ms=0.1, share=0.99):
        """Of the beats that have a PEP in the plain table, `share` must have one here."""
        beats = self.table("analyze", *words)
        same = nearest(self.beats["t_r_s"], beats["t_r_s"])
        errors = beats["pep_ms"] - self.beats["pep_ms"][same]
        self.assertGreater(np.isfinite(errors).sum(),
                           share * np.isfinite(self.beats["pep_ms"]).sum())
        self.assertLess(np.nanmax(np.abs(errors)), within_ms)
        self.assertLess(np.abs(beats["t_r_s"] - self.beats["t_r_s"][same]).max(), 0.005)


class XdfClocks(StreamTest):
    """The ECG comes from the recorder's own computer, and the BCG from another."""

    def setUp(self):
        super().setUp()
        self.simulate_heart(60)
        self.times = np.arange(60000) / 1000
        self.measured = np.arange(1, 60, 5.0)  # when the offsets are

    @staticmethod
    def other_clock(times):
        return 7000 + times * (1 + 150e-6)

    def late(self, most_s, per_chunk=20):
        """For each sample, by how much its chunk's stamp is off."""
        return np.random.default_rng(1).uniform(-most_s, most_s, 60000 // per_chunk).repeat(
            per_chunk)

    def record(self, clock=None, stamp_errors=0, offset_errors=0, kept=slice(None), rate_hz=1000):
        clock = clock or self.other_clock
        offsets = 500 + self.measured - clock(self.measured) + offset_errors
        ecg = writers.xdf_stream("Amplifier", 1000, ["ECG"], self.signals["ECG"], 500 + self.times,
                                 arrivals=self.times,
                                 offsets=[(when, 500 + when, 0) for when in self.measured])
        bcg = writers.xdf_stream(
            "Scale", rate_hz, ["BCG"], self.signals["BCG"][kept],
            (clock(self.times) + stamp_errors)[kept], arrivals=self.times[kept], per_chunk=20,
            offsets=zip(self.measured, 500 + self.measured - offsets, offsets))
        return self.put({"r.xdf": writers.xdf(ecg, bcg)})

    def warnings(self, path):
        return " ".join(self.json("analyze", path)["warnings"])

    def assert_right(self, path, share=0.95):
        self.assert_same_pep(path, within_ms=1, share=share)
        self.assertNotIn("r.xdf", self.warnings(path))

    def test_offset_and_drift_are_taken_out(self):
        self.assert_right(self.record())

    def test_a_clock_that_is_set_anew_is_followed(self):
        for leap_s in (-6990, 86400):
            with self.subTest(leap_s):
                self.assert_right(self.record(lambda t: self.other_clock(t) + leap_s * (t >= 28)))

    def test_wild_offsets_are_passed_over(self):
        for wild in ({0: 0.9}, {11: -0.8}, {4: 0.7, 5: 0.9}, {1: 0.03, 6: 0.2, 8: 0.01}):
            with self.subTest(wild):
                errors = np.random.default_rng(2).normal(0, 1e-4, 12)
                errors[list(wild)] = list(wild.values())
                self.assert_right(self.record(offset_errors=errors))

    def test_jittered_chunks_are_straightened(self):
        self.assert_right(self.record(stamp_errors=self.late(0.006)))

    def test_stamps_may_be_left_out(self):
        self.assert_right(self.record(stamp_errors=np.where(np.arange(60000) % 20, np.nan, 0)))

    def test_lost_samples_are_gaps(self):
        kept = np.arange(60000) // 600 % 25 != 12
        path = self.record(stamp_errors=self.late(0.002), kept=kept)
        self.assert_right(path, share=0.6)
        self.assertEqual(self.info(path)["channels"][1]["gaps"], 4)

    def test_a_rate_that_is_stated_wrongly_gives_way_to_the_stamps(self):
        path = self.record(rate_hz=1024)
        self.assert_same_pep(path, within_ms=1, share=0.95)
        self.assertIn("states 1024 Hz, but its stamps come at 1000 Hz", self.warnings(path))

    def test_what_cannot_be_timed_to_a_millisecond_is_warned_of(self):
        hidden_loss = {"stamp_errors": self.late(0.006), "kept": np.r_[:30000, 30005:60000]}
        small_leap = {"clock": lambda t: self.other_clock(t) + 0.02 * (t >= 38)}
        for how in (hidden_loss, small_leap, {"stamp_errors": self.late(0.05, 500)},
                    {"offset_errors": np.random.default_rng(3).normal(0, 0.005, 12)}):
            with self.subTest(list(how)):
                self.assertIn("'Scale 1' is placed against other streams only roughly",
                              self.warnings(self.record(**how)))

    def test_streams_without_offsets_are_warned_of(self):
        self.measured = self.measured[:0]
        self.assertIn("no clock offsets", self.warnings(self.record(lambda t: 500 + t)))

    def test_time_that_runs_backward_is_refused(self):
        path = self.record(stamp_errors=-9.0 * (self.times > 30))
        self.refuses(NO_RESULT, ["analyze", path], "'Scale 1' runs backward")


class Xdf(StreamTest):
    @staticmethod
    def stream(signals=SHORT, name="Amp", rate_hz=100, **how):
        frames = np.column_stack(list(signals.values()))
        return writers.xdf_stream(name, rate_hz, list(signals), frames,
                                  40 + np.arange(len(frames)) / rate_hz, **how)

    def test_each_type_is_read(self):
        signals = {"a": np.arange(-100, 100), "b": np.arange(200) % 7}
        for kind in writers.XDF_TYPES:
            found = self.info(self.put({"r.xdf": writers.xdf(self.stream(signals, kind=kind))}))
            self.assert_holds(found, signals)
            self.assertEqual(found["warnings"], "")

    def test_a_long_stream_has_no_seam(self):
        count = 280000
        stamps = np.arange(count) / 1000 + np.random.default_rng(1).random(2800).repeat(100) / 200
        stream = writers.xdf_stream("Amp", 1000, ["ECG"], np.zeros(count), stamps)
        found = self.info(self.put({"r.xdf": writers.xdf(stream)}))["channels"][0]
        self.assertEqual((found["samples"], found["gaps"], found["bridged"]), (count, 0, 0))

    def test_markers_come_by_their_own_clock_and_empty_streams_are_left_out(self):
        texts = writers.xdf_stream("Task", 0, ["a"], [["rest"], ["Größe"]], [3.1, 3.4],
                                   offsets=[(0, 3, 37)], kind="string")
        codes = writers.xdf_stream("Port", 0, ["a"], [[12]], [40.2], kind="int32")
        empty = writers.xdf_stream("Idle", 250, ["a"], [], [])
        found = self.info(self.put({"r.xdf": writers.xdf(empty, texts, self.stream(), codes)}))
        self.assert_holds(found, SHORT)
        self.assert_events(found, ("rest", 0.1, 0), ("12", 0.2, 0), ("Größe", 0.4, 0))
        self.refuses(NO_RESULT, ["info", self.put({"r.xdf": writers.xdf(empty, texts)})],
                     "no stream holds numbers")

    def test_labels_outrank_the_name_of_their_stream(self):
        self.simulate_heart(sensor="icg")
        ecg, icg = self.signals.values()
        for name in ("ECG", "ICG"):
            stream = self.stream({"Z0": 30 + 0 * icg, "dZ/dt": icg, "ECG": ecg}, name, 1000)
            self.assert_same_pep(self.put({"r.xdf": writers.xdf(stream)}))

    def test_cuts_show(self):
        self.assert_cuts_show({"r.xdf": writers.xdf(self.stream(per_chunk=7))}, places=120)

    def test_claims_of_gigabytes_are_refused(self):
        whole = writers.xdf(self.stream())
        for claim, said in ((struct.pack("<BQH", 8, 1 << 36, 3), "claims 68.7 GB"),
                            (writers.xdf_chunk(3, struct.pack("<IBQ", 1, 8, 1 << 36)), "damaged")):
            self.refuses(NO_RESULT, ["info", self.put({"r.xdf": whole + claim})], said)


class Bids(StreamTest):
    STEM = "sub-01_task-rest_physio"
    EVENTS = {"sub-01_task-rest_events.tsv": b"onset\tduration\ttrial_type\tvalue\n"
              b"0.1\t0.25\trest\t1\nn/a\tn/a\tlost\t2\n0.3\tn/a\tn/a\t7\n"}

    def test_sidecar_names_the_columns_and_events_count_from_the_start_time(self):
        files = {**writers.bids(self.STEM, SHORT, 100, -0.2), **self.EVENTS}
        for path in (self.put(files), self.STEM + ".json"):
            found = self.info(path)
            self.assert_holds(found, SHORT)
            self.assertEqual([(each["name"], each["unit"], each["rate_hz"])
                              for each in found["channels"]],
                             [("ECG", "mV", 100), ("BCG", "mV", 100)])
            self.assert_events(found, ("rest", 0.3, 0.25), ("7", 0.5, 0))
            self.assertEqual(found["warnings"], "")

    def test_missing_samples_keep_their_place(self):
        for names in (["ECG"], ["ECG", "BCG"]):
            for missing in (np.r_[0], np.r_[:3, 30:32], np.r_[:500]):
                for damaged in {tuple(names), tuple(names[-1:])}:
                    with self.subTest(names=names, missing=len(missing), damaged=damaged):
                        signals = {name: np.tile(SHORT[name], 10) for name in names}
                        for name in damaged:
                            signals[name][missing] = np.nan
                        found = self.info(self.put(writers.bids(self.STEM, signals, 100)))
                        self.assert_holds(found, signals)
                        self.assertAlmostEqual(found["channels"][0]["duration_s"], 6)

    def test_a_bad_cell_in_the_first_row_is_no_title(self):
        files = writers.bids(self.STEM, SHORT, 100, ending=".tsv")
        path, table = self.put(files), files[self.STEM + ".tsv"].decode()
        self.assert_holds(self.info(self.write(path, "ECG\tBCG\n" + table)), SHORT)
        self.refuses(NO_RESULT, ["info", self.write(path, "x" + table)], "line 1, column 1")

    def inheriting(self):
        """The run's own sidecar changes one key of the data set's."""
        table, sidecar = writers.bids(self.STEM, SHORT, 100).values()
        self.put({"dataset_description.json": b"{}", "task-rest_physio.json": sidecar,
                  "task-other_physio.json": b"{"}, "set")
        self.put({"physio.json": b"not of this data set"})
        return self.put({self.STEM + ".tsv.gz": table, **self.EVENTS,
                         self.STEM + ".json": b'{"StartTime": -1}'}, "set/sub-01/beh")

    def test_keys_are_inherited_one_by_one(self):
        path = self.inheriting()
        self.assertAlmostEqual(self.info(path)["events"][0]["time_s"], 1.1)
        (self.folder / path.replace(".tsv.gz", ".json")).unlink()
        self.assertAlmostEqual(self.info(path)["events"][0]["time_s"], 0.1)
        self.assert_holds(self.info(path), SHORT)

    def test_start_times_place_two_files(self):
        self.simulate_heart()
        ecg = writers.bids("sub-01_recording-a_physio", {"ECG": self.signals["ECG"]}, 1000, -3)
        bcg = writers.bids("sub-01_recording-b_physio", {"BCG": self.signals["BCG"][37:]}, 1000,
                           -2.963)
        self.assert_same_pep(self.put(ecg), self.put(bcg), share=0.9)

    def test_faults_of_the_sidecar_are_named(self):
        self.assertIn("StartTime",
                      self.info(self.put(writers.bids(self.STEM, SHORT, 100, "n/a")))["warnings"])
        for sidecar, said in (('{"Columns": ["a", "b"]}', "SamplingFrequency"), ("[", "JSON"),
                              ('{"SamplingFrequency": 9, "Columns": "a"}', "Columns"),
                              ('{"SamplingFrequency": 9, "Columns": ["a"]}', "have 2 cells")):
            self.refuses(NO_RESULT, ["info", self.write(self.STEM + ".json", sidecar)], said)

    def test_cuts_show(self):
        self.assert_cuts_show({**writers.bids(self.STEM, SHORT, 100), **self.EVENTS})

    def test_no_output_overwrites_a_sidecar(self):
        self.assert_none_is_overwritten(self.inheriting(), [
            "set/task-rest_physio.json", f"set/sub-01/beh/{self.STEM}.json",
            "set/sub-01/beh/sub-01_task-rest_events.tsv"])


class BrainVision(StreamTest):
    MARKERS = [("Stimulus", "S  1", 10, 1), ("Comment", "sits, then µ", 50, 5)]

    def changed(self, old, new, *layout):
        files = writers.brainvision(SHORT, 100, *layout, markers=self.MARKERS)
        self.assertIn(old, files["r.vhdr"])
        return {**files, "r.vhdr": files["r.vhdr"].replace(old, new)}

    def test_each_layout_gives_the_same_beats(self):
        self.simulate_heart()
        raised = {name: values + 3 for name, values in self.signals.items()}
        layouts = [(kind, way) for kind in writers.VISION_TYPES
                   for way in ("MULTIPLEXED", "VECTORIZED")] + [("ASCII", "MULTIPLEXED")]
        for layout, order in zip(layouts, "<>><<<<<<"):
            with self.subTest(layout):
                path = self.put(writers.brainvision(raised, 1000, *layout, (), 0.0002, order))
                self.assert_holds(self.info(path), raised, within=2e-4)
                self.assert_same_pep(path)

    def test_any_of_its_files_opens_it_with_its_markers(self):
        files = writers.brainvision({"ECG, II": RAMP}, 100, markers=self.MARKERS)
        self.put(files)
        for name in files:
            found = self.info(name)
            self.assertEqual((found["channels"][0]["name"], found["warnings"]), ("ECG, II", ""))
            self.assert_events(found, ("New Segment", 0, 0), ("S  1", 0.1, 0),
                               ("sits, then µ", 0.5, 0.05))

    def test_text_may_have_decimal_commas_and_a_column_to_skip(self):
        files = self.changed(b"SkipColumns=0", b"SkipColumns=1", "ASCII")
        lines = files["r.eeg"].replace(b".", b",").splitlines(keepends=True)
        self.assert_holds(self.info(self.put({**files, "r.eeg": b"x\t".join([b"", *lines])})),
                          SHORT)

    def test_samples_may_start_as_gzip_does(self):
        signals = {"ECG": np.r_[-2.9921, RAMP]}
        self.assert_holds(self.info(self.put(writers.brainvision(signals, 100))), signals)

    def test_a_second_segment_and_missing_markers_are_warned_of(self):
        path = self.put(writers.brainvision(SHORT, 100, markers=[("New Segment", "", 30, 1)]))
        self.assertIn("2 segments", self.info(path)["warnings"])
        self.assertIn("r.vmrk is empty", self.info(self.write("r.vmrk", ""))["warnings"])
        (self.folder / "r.vmrk").unlink()
        self.assertIn("r.vmrk is missing", self.info(path)["warnings"])

    def test_cuts_show(self):
        for layout in (["INT_16"], ["INT_32", "VECTORIZED"], ["ASCII"]):
            self.assert_cuts_show(writers.brainvision(SHORT, 100, *layout, markers=self.MARKERS),
                                  places=12)

    def test_markers_show_a_cut_where_the_header_states_no_length(self):
        files = self.changed(b"DataPoints=60", b"")
        found = self.info(self.put({**files, "r.eeg": files["r.eeg"][:120]}))
        self.assertIn("ends at 0.3 s, before 1 of its markers", found["warnings"])

    def test_a_claim_of_gigabytes_is_refused(self):
        path = self.put(self.changed(b"DataPoints=60", b"DataPoints=9000000000"))
        self.refuses(NO_RESULT, ["info", path], "36 GB")

    def test_no_output_overwrites_one_of_its_files(self):
        files = writers.brainvision(SHORT, 100)
        self.put(files)
        self.assert_none_is_overwritten("r.eeg", files)


class Wfdb(StreamTest):
    """The samples' exact places are tested in tests/io."""
    CODES = {"ECG": np.arange(61) - 30, "BCG": np.arange(61) * 37 % 101 - 50}

    def segmented(self):
        return {"r.hea": b"r/3 2 100 322\ns 61\n~ 200\nt 61\n",
                **writers.wfdb("s", self.CODES, 100), **writers.wfdb("t", self.CODES, 100, 212)}

    def test_each_format_holds_its_whole_range(self):
        for form, bits in writers.WFDB_BITS.items():
            with self.subTest(form):
                top = 2 ** (bits - 1) - 1
                codes = {"a": np.linspace(-top, top, 61).round(), "b": self.CODES["BCG"]}
                found = self.info(self.put(writers.wfdb("r", codes, 100, form, gain=top)))
                self.assert_holds(found, {name: codes[name] / top for name in codes}, 1e-6)
                self.assertEqual(found["warnings"], "")

    def test_segments_give_the_same_beats(self):
        self.simulate_heart()
        for name, part in (("s", slice(7001)), ("t", slice(7001, None))):
            self.put(writers.wfdb(name, {signal: np.round(1e4 * values[part])
                                         for signal, values in self.signals.items()}, 1000))
        self.assert_same_pep(self.write("r.hea", "r/2 2 1000 20000\ns 7001\nt 12999\n"))

    def test_cuts_show(self):
        self.assert_cuts_show(writers.wfdb("r", self.CODES, 100, 310), places=40)
        self.assert_cuts_show(self.segmented(), places=10)

    def test_a_claim_of_gigabytes_is_refused(self):
        self.put(writers.wfdb("r", self.CODES, 100))
        self.refuses(NO_RESULT, ["info", self.write("r.hea", "r 1 100 9000000000\nr.dat 16\n")],
                     "claims 9000000000 samples")

    def test_no_output_overwrites_a_file_of_any_segment(self):
        files = self.segmented()
        self.assert_none_is_overwritten(self.put(files), files)
