"""AcqKnowledge, MATLAB and EDF files with planted samples and events."""
import csv
import gzip
import io
import itertools
import struct

import numpy as np
from numpy.testing import assert_allclose

import lab_writers as lab
import writers
from lab_writers import AcqChannel, EdfSignal
from support import NO_RESULT, CommandTest

RANDOM = np.random.default_rng(15)
CODES = RANDOM.integers(-30000, 30000, 9000).astype(np.int16)
REALS = RANDOM.normal(size=9000)


class FileTest(CommandTest):
    def save(self, content, name="file"):
        (self.folder / name).write_bytes(content)
        return name

    def info(self, content, *options, warning=None):
        """What a file holds. It must give just that warning, or none."""
        found = self.json("info", self.save(content), *options)
        self.assertEqual(len(found["warnings"]), int(warning is not None), found["warnings"])
        self.assertIn(warning or "", "".join(found["warnings"]))
        return found["files"][0]

    def assert_holds(self, found, *channels):
        """Each of `channels` is a name, a unit, a rate and the values."""
        self.assertEqual([(each["name"], each["unit"], each["rate_hz"], each["samples"])
                          for each in found["channels"]],
                         [(*facts, len(values)) for *facts, values in channels])
        for each, (*_, values) in zip(found["channels"], channels):
            assert_allclose([each["min"], each["max"], each["mean"]],
                            [np.min(values), np.max(values), np.mean(values)],
                            atol=1e-6 * np.abs(1.0 * values).max())

    def assert_events(self, found, *events):
        self.assertEqual([(each["time_s"], each["duration_s"], each["label"])
                          for each in found["events"]], list(events))

    def assert_refused(self, content, *parts):
        self.refuses(NO_RESULT, ["info", self.save(content)], *parts)


def acq_truth(channel, rate_hz=1000):
    is_coded = channel.values.dtype == np.int16
    return (channel.name, channel.unit, rate_hz / channel.divider,
            channel.values * channel.gain + channel.zero if is_coded else channel.values)


class AcqKnowledge(FileTest):
    def check(self, channels, **form):
        found = self.info(lab.acq(channels, markers=[(0, "rest"), (2500, "stress")], **form))
        self.assertEqual(found["format"], "AcqKnowledge")
        self.assert_holds(found, *map(acq_truth, channels))
        self.assert_events(found, (0, 0, "rest"), (2.5, 0, "stress"))

    def test_each_version_in_each_order_plain_and_compressed(self):
        for version, order, compressed in itertools.product(lab.ACQ_VERSIONS, "<>", (False, True)):
            divider = 1 if version == "3.5" else 4
            if not (compressed and version == "3.5"):
                with self.subTest(version=version, order=order, compressed=compressed):
                    self.check([AcqChannel("RSP", CODES[::divider], "V", divider, 0.5, -3),
                                AcqChannel("ECG", CODES), AcqChannel("dZ/dt", REALS, "Ohms/s")],
                               version=version, order=order, compressed=compressed)

    def test_dividers_that_do_not_divide_each_other(self):
        self.check([AcqChannel("a", CODES[::2], divider=2), AcqChannel("b", REALS[::5], divider=5)])

    def test_channels_of_other_lengths(self):
        for compressed in (False, True):
            self.check([AcqChannel("a", CODES[:4100]), AcqChannel("b", REALS),
                        AcqChannel("c", CODES[:3], divider=2)], compressed=compressed)

    def test_texts_in_latin_1_and_utf_8(self):
        channel = AcqChannel("Débit", CODES, "µS")
        for encoding in ("latin-1", "utf-8"):
            found = self.info(lab.acq([channel], markers=[(5, "Übung")], encoding=encoding))
            self.assert_holds(found, acq_truth(channel))
            self.assert_events(found, (0.005, 0, "Übung"))

    def test_appended_segments_get_a_warning(self):
        markers = [(0, "Segment 1", "apnd"), (20, "Segment 2", "apnd")]
        found = self.info(lab.acq(markers=markers), warning="2 segments")
        self.assertEqual([each["kind"] for each in found["events"]], ["apnd", "apnd"])

    def test_gzipped_file(self):
        channel = AcqChannel("ECG", CODES)
        self.assert_holds(self.info(gzip.compress(lab.acq([channel]))), acq_truth(channel))

    def test_damaged_stream_is_refused(self):
        content = bytearray(lab.acq([AcqChannel("ECG", CODES)], compressed=True))
        content[-1000] ^= 1
        self.assert_refused(content, "compressed channel", "damaged")


class AcqKnowledgeText(FileTest):
    VALUES = np.round(REALS[:40], 4), np.round(REALS[40:80], 4)

    def export(self, top="a.acq\n", period="2 msec", titles="min\tCH1\tCH2\t\n",
               counts="\t40\t40\t\n", has_time=True):
        columns = [writers.cells(np.arange(40) / 30000, "{:.5g}")] * has_time
        return (f"{top}{period}/sample\n2 channels\nECG\nmV\nICG - Derivative, NICO100C\nOhms/sec\n"
                + titles + counts + writers.rows(columns + list(map(writers.cells, self.VALUES)),
                                                 "\t", "\t"))

    def check(self, text, name="ICG - Derivative, NICO100C"):
        self.assert_holds(self.info(text.encode()), ("ECG", "mV", 500, self.VALUES[0]),
                          (name, "Ohms/sec", 500, self.VALUES[1]))

    def test_each_form_of_the_header(self):
        for form in ({}, {"top": "a.acq\nRecording on: 2024-03-01 11:05:38.634\n"}, {"top": ""},
                     {"period": "2000 microsec"}, {"period": "2000 µsec"}, {"period": "0.002 sec"},
                     {"counts": "\t40.0\t4.0E+01\n"}, {"titles": "\nNote\nmin\tCH1\tCH2\n\n"},
                     {"counts": ""}, {"counts": "", "titles": ""},
                     {"titles": "CH1\tCH2\t\n", "counts": "40\t40\t\n", "has_time": False},
                     {"titles": "CH1\tCH2\t\n", "counts": "", "has_time": False}):
            with self.subTest(**form):
                self.check(self.export(**form))

    def test_other_delimiters_and_a_decimal_comma(self):
        self.check(self.export().replace("\t", ","))
        self.check(self.export().replace("\t", " "))
        self.check(self.export(period="2.0 msec").replace(".", ","))
        self.check(self.export().replace("\t", ";").replace(".", ","))

    def test_export_that_a_spreadsheet_saved_again(self):
        rows = [line.rstrip("\t").split("\t") for line in self.export().splitlines()]
        for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL):
            saved = io.StringIO()
            csv.writer(saved, quoting=quoting).writerows(row + [""] * (3 - len(row))
                                                         for row in rows)
            self.check(saved.getvalue())

    def test_channels_at_other_rates_are_refused(self):
        self.assert_refused(self.export(counts="\t40\t10\t\n").encode(), "open the .acq")


class Matlab(FileTest):
    MATRIX = np.column_stack([REALS, CODES])

    def test_matrix_either_way_round_in_each_version(self):
        for matrix, form in itertools.product((self.MATRIX, self.MATRIX.T),
                                              ({}, {"compressed": True}, {"version": "4"})):
            with self.subTest(shape=matrix.shape, **form):
                self.assert_holds(self.info(lab.mat({"x": matrix}, **form), "--fs", 250),
                                  ("x 1", "", 250, REALS), ("x 2", "", 250, CODES))

    def test_variable_for_each_channel_among_others(self):
        variables = {"notes": {"who": "A", "runs": np.array([[1], "b"], object)}, "ecg": CODES,
                     "window": [1, 2], "icg": REALS[:500, None].astype("f4"), "Fs": 500,
                     "spectrum": 1j * REALS, "cube": np.zeros((20, 2, 2)), "empty": []}
        for compressed in (False, True):
            self.assert_holds(self.info(lab.mat(variables, compressed)), ("ecg", "", 500, CODES),
                              ("icg", "", 500, REALS[:500]))

    def test_each_type_of_number(self):
        values = np.arange(100)
        for kind in ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4"):
            self.assert_holds(self.info(lab.mat({"x": values.astype(kind), "fs": 100})),
                              ("x", "", 100, values))

    def test_variable_longer_than_is_read_at_once(self):
        values = np.arange(150_000, dtype="i4")
        matrix = np.array([values, -values])
        variables = {"row": values, "wide": matrix, "tall": matrix.T, "fs": 100}
        self.assert_holds(self.info(lab.mat(variables)), ("row", "", 100, values),
                          *((f"{name} {i + 1}", "", 100, matrix[i])
                            for name in ("wide", "tall") for i in (0, 1)))

    def test_acqknowledges_export(self):
        for compressed, kind in itertools.product((False, True), (str, object)):
            with self.subTest(compressed=compressed, kind=kind):
                variables = {"data": self.MATRIX, "labels": np.array(["ECG100C", "dZ/dt"], kind),
                             "units": np.array(["µV", "Ohms/sec"], kind), "isi": 0.5,
                             "isi_units": "ms", "start_sample": 0}
                self.assert_holds(self.info(lab.mat(variables, compressed)),
                                  ("ECG100C", "µV", 2000, REALS),
                                  ("dZ/dt", "Ohms/sec", 2000, CODES))

    def test_file_without_a_rate_asks_for_one(self):
        self.info(lab.mat({"x": self.MATRIX}), warning="--fs")

    def test_signals_in_a_struct_are_refused_with_advice(self):
        self.assert_refused(lab.mat({"s": {"ecg": REALS}}), "struct")

    def test_labcharts_channels_laid_end_to_end_are_not_taken_for_one(self):
        variables = {"data": REALS, "datastart": [[1], [4501]], "dataend": [[4500], [9000]],
                     "samplerate": [[500], [500]]}
        self.assert_refused(lab.mat(variables), "LabChart", "text")


class Edf(FileTest):
    SIGNALS = EdfSignal("ECG", CODES[:2000], 500), EdfSignal("Resp", CODES[:100], 25, "V")
    TRUTH = ("ECG", "mV", 500, CODES[:2000] / 1000), ("Resp", "V", 25, CODES[:100] / 1000)

    def test_annotations_are_events_and_no_channel(self):
        events = (0.25, None, "rest"), (1.5, 2, "Übung"), (1.5, None, "tone")
        for bits in (16, 24):
            found = self.info(lab.edf_plus(self.SIGNALS, annotations=events, bits=bits))
            self.assert_holds(found, *self.TRUTH)
            self.assert_events(found, (0.25, 0, "rest"), (1.5, 2, "Übung"), (1.5, 0, "tone"))

    def test_pause_between_records_is_a_gap(self):
        found = self.info(lab.edf_plus(self.SIGNALS, onsets_s=[0.5, 1.5, 10, 11],
                                       annotations=[(10.5, None, "again")]))
        self.assert_holds(found, *self.TRUTH)
        ecg = found["channels"][0]
        self.assertEqual((ecg["gaps"], ecg["missing_s"], ecg["duration_s"]), (1, 7.5, 11.5))
        self.assert_events(found, (10, 0, "again"))

    def test_pause_in_a_file_that_denies_it_gets_a_warning(self):
        found = self.info(lab.edf_plus(self.SIGNALS, onsets_s=[0, 1, 7, 8], reserved="EDF+C"),
                          warning="pauses")
        self.assertEqual(found["channels"][0]["missing_s"], 5)

    def test_records_that_overlap_are_refused(self):
        self.assert_refused(lab.edf_plus(self.SIGNALS, onsets_s=[0, 1, 1.5, 3]), "record 3")

    def test_untidy_headers(self):
        for fields in ({"patient": "Jürgen Müller"}, {"record_count": -1}, {"record_count": 0},
                       {"record_count": ""}, {"date": "15/03/23", "time": "12:00:00"},
                       {"date": "", "time": ""}, {"record_s": 1.0}, {"header_size": 0},
                       {"signal_count": "   3"}, {"record_count": b"4\0\0\0\0\0\0\0"}):
            with self.subTest(**fields):
                self.assert_holds(self.info(lab.edf_plus(self.SIGNALS, **fields)), *self.TRUTH)

    def test_untidy_signals(self):
        signals = [EdfSignal("up", CODES, 90, "µV", ("-0,5", "0,5", -32000, 32000)),
                   EdfSignal("down", CODES, 90, "mV", (1, -1, -32000, 32000)),
                   EdfSignal("dead", CODES, 90, "", (0, 0, 0, 0))]
        self.assert_holds(self.info(lab.edf_plus(signals, 0.25), warning="'dead'"),
                          ("up", "µV", 360, CODES / 64000), ("down", "mV", 360, CODES / -32000),
                          ("dead", "", 360, CODES))

    def test_what_is_refused_names_the_field(self):
        for fields, name in (({"record_count": "many"}, "'number of data records'"),
                             ({"signal_count": -2}, "'number of signals'")):
            self.assert_refused(lab.edf_plus(**fields), name)
        self.assert_refused(lab.edf_plus(record_s=0), "'duration of a data record'")
        self.assert_refused(lab.edf_plus([EdfSignal("a", CODES, 90, ranges=(0, "x", 0, 1))]),
                            "'physical maximum' of signal 1")


class Others(FileTest):
    def test_labchart_comments_are_events(self):
        lines = writers.labchart({"ecg": REALS[:100]}, 100).splitlines()
        lines[9 + 50] += "\t#1 stands up #* cuff #b"
        lines.insert(2, "")
        found = self.info("\n".join([*lines, ""]).encode(), warning="empty row")
        self.assert_events(found, (0.07, 0, "sits down"), (0.5, 0, "stands up"),
                           (0.5, 0, "cuff #b"))

    def test_labchart_comments_in_a_padded_column_do_not_shift_the_channels(self):
        signals = {"ecg": np.round(REALS[:100], 4), "bcg": np.round(REALS[100:200], 4)}
        lines = writers.labchart(signals, 100).splitlines()
        padded = "".join(line + ("\n" if "#" in line else "\t\n") for line in lines)
        self.assert_holds(self.info(padded.encode()),
                          *((name, "mV", 100, values) for name, values in signals.items()))

    def test_formats_that_are_not_read_are_named_with_a_way_out(self):
        shimmer = b"\x40\0" + bytes(28) + struct.pack(">HHH", 3, 0, 3) + bytes(300) + b"\1"
        for content, *parts in ((b"\x89HDF\r\n\x1a\n" + bytes(99), "HDF5", "export"),
                                (b"PK\3\4" + bytes(99), "xlsx", "CSV"),
                                (bytes(128) + b"DICM\2\0", "DICOM", "export"),
                                (shimmer, "Shimmer", "Consensys")):
            self.assert_refused(content, *parts)
