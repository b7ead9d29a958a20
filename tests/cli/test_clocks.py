"""Which clock times a recording, and how files are placed against each other."""
import numpy as np

import writers
from support import NO_RESULT, CommandTest

RATE_HZ = 250
UNIX_S = 1709280000


def noise(count, seed=1):
    return np.random.default_rng(seed).random(count)


def arrivals(times_s, size, jitter_s):
    """For each sample, when its packet of `size` arrived."""
    packet = np.arange(len(times_s)) // size
    last = np.minimum((packet + 1) * size, len(times_s)) - 1
    return times_s[last] + jitter_s * noise(packet[-1] + 1)[packet]


def bursts(times_s, size, jitter_s, step_s):
    return arrivals(times_s, size, jitter_s) + step_s * (np.arange(len(times_s)) % size)


def sparse(times_s, size, jitter_s, place):
    stamps = (times_s + jitter_s * noise(len(times_s))).round(4).astype(object)
    stamps[np.arange(len(times_s)) % size != place] = ""
    return stamps


LAYOUTS = {
    "bursts": lambda times: bursts(times, 120, 0.02, 0.002).round(3),
    "crammed bursts": lambda times: bursts(times, 20, 0.03, 0.00002).round(6),
    "repeated": lambda times: arrivals(times, 60, 0.05).round(3),
    "dated back": lambda times: bursts(times, 60, 0.03, 1 / RATE_HZ).round(4),
    "first of a packet": lambda times: sparse(times, 60, 0.03, 0),
    "last of a packet": lambda times: sparse(times, 40, 0, 39),
}


class OneFile(CommandTest):
    times = np.arange(24000) / RATE_HZ

    def info(self, *options, **columns):
        count = len(next(iter(columns.values())))
        found = self.json("info", self.write_table("a.csv", **columns, x=np.arange(count) % 7),
                          *options)
        return {**found["files"][0]["channels"][-1], "clock": found["files"][0]["clock"],
                "warnings": " ".join(found["warnings"])}

    def assert_clock(self, found, gaps=0, missing_s=0, within_s=0.03):
        self.assertAlmostEqual(found["rate_hz"], RATE_HZ, delta=0.15)
        self.assertEqual((found["gaps"], found["bridged"]), (gaps, 0))
        self.assertAlmostEqual(found["missing_s"], missing_s, delta=within_s)

    def test_stamps_of_packets_give_the_rate_and_no_gap(self):
        for name, stamps in LAYOUTS.items():
            with self.subTest(name):
                found = self.info(time_s=stamps(self.times))
                self.assert_clock(found)
                self.assertIn("stamped by the packet", found["clock"])
                self.assertEqual("if the pauses are lost" in found["warnings"], name == "bursts")

    def test_lost_packets_are_gaps(self):
        kept = ~np.isin(np.arange(len(self.times)) // 120, [30, 100, 101, 170])
        for name, stamps in LAYOUTS.items():
            with self.subTest(name):
                self.assert_clock(self.info(time_s=stamps(self.times)[kept]), 3, 1.92, 0.06)

    def test_lost_packet_is_a_gap_wherever_the_reading_of_rows_breaks_off(self):
        times = self.times[:9000]
        stamps = arrivals(times, 100, 0.01).round(3)
        for lost in range(29, 43):
            kept = np.arange(len(times)) // 100 != lost
            self.assert_clock(self.info(time_s=stamps[kept]), 1, 0.4)

    def test_frequent_losses_of_packets_are_no_bursts(self):
        kept = np.repeat(noise(2400) > 0.4, 10)
        kept[0] = kept[-1] = True
        self.assert_clock(self.info(time_s=self.times[kept].round(3)),
                          np.sum(kept[:-1] & ~kept[1:]), np.sum(~kept) / RATE_HZ)

    def test_counter_that_wraps_shows_losses_that_the_stamps_hide(self):
        rows = np.arange(len(self.times))
        kept = (rows % 5000 < 4000) | (rows % 5000 >= 4004)
        counter = ((rows + 77) % 256)[kept]
        found = self.info(counter=counter, time_s=arrivals(self.times, 60, 0.05)[kept].round(3))
        self.assert_clock(found, 4, 16 / RATE_HZ, 0.02)
        self.assertIn("counter 'counter'", found["clock"])
        self.assert_clock(self.info("--fs", RATE_HZ, counter=counter), 4, 16 / RATE_HZ, 1e-9)

    def test_link_that_stalls_and_catches_up_leaves_no_gap(self):
        stamps = self.times.copy()
        stamps[1000:1040] = stamps[1040]
        self.assert_clock(self.info(time_s=stamps.round(4)))

    def test_clock_that_slews_is_no_gap(self):
        slewed = self.times + 0.005 * np.clip(self.times - 70, 0, 14)
        for stamps in slewed.round(6), slewed.round(3), sparse(slewed, 40, 0, 0):
            found = self.info(time_s=stamps)
            self.assert_clock(found)
            self.assertEqual(found["warnings"], "")

    def test_packets_that_wait_for_the_radios_turn_keep_the_rate(self):
        self.assert_clock(self.info(time_s=(np.ceil(arrivals(self.times, 5, 0) / 0.015) * 0.015)))

    def test_packets_with_more_jitter_than_length_get_a_warning(self):
        late = np.repeat(np.random.default_rng(1).exponential(0.03, 4800), 5)
        stamps = np.maximum.accumulate(self.times + late).round(4).astype(object)
        stamps[np.arange(len(stamps)) % 5 != 0] = ""
        self.assertIn("no even clock", self.info(time_s=stamps)["warnings"])

    def test_clock_that_overflows_runs_on(self):
        micros = (2 ** 32 - 9000000 + 4000 * np.arange(len(self.times))) % 2 ** 32
        self.assert_clock(self.info(micros=micros))

    def test_rows_of_zeros_at_the_top_are_left_out(self):
        found = self.info(time=[0, 0, *(UNIX_S + self.times).round(3)])
        self.assert_clock(found)
        self.assertIn("left out 2 rows", found["warnings"])

    def test_evener_of_two_clocks_is_used(self):
        found = self.info(time=arrivals(self.times, 60, 0.05).round(3),
                          t_ms=(1000 * self.times).round())
        self.assertEqual(found["clock"], "column 't_ms'")

    def test_pause_that_only_the_computer_saw_gets_a_warning(self):
        found = self.info(host_time=(UNIX_S + self.times + 60 * (self.times > 80)).round(3),
                          device_ms=(1000 * self.times).round())
        self.assertIn("'host_time' moves by 60 s", found["warnings"])

    def test_binary_files_are_named_and_never_quoted(self):
        edf = bytearray(writers.edf({"ecg": np.zeros(1000)}, RATE_HZ))
        edf[8:18] = b"Jane Doe F"
        damaged = edf[:236] + b"Jane Doe" + edf[244:]
        for content, what in ((damaged, "EDF"), (edf[:100], "EDF"),
                              (b"MATLAB 5.0 MAT-file\n1,2\n3,4\n", "MATLAB"),
                              (b"1,2\n3,4\n" + bytes(range(1, 256)), "not text")):
            (self.folder / "a").write_bytes(content)
            said = self.pep("info", "a", status=NO_RESULT).stderr
            self.assertIn(what, said)
            self.assertNotIn("Jane", said)


class Placing(CommandTest):
    def setUp(self):
        super().setUp()
        columns, _ = self.simulate("whole.csv", "--duration", 20, "--fs", RATE_HZ)
        self.times, self.ecg, self.bcg = columns["time_s"], columns["ecg"], columns["bcg"]
        self.pep_ms = self.json("analyze", "whole.csv")["pep_ms"]["median"]

    def assert_pep(self, files, warning=None):
        found = self.json("analyze", *files)
        self.assertAlmostEqual(found["pep_ms"]["median"], self.pep_ms, delta=1.5)
        rough = [each for each in found["warnings"] if "only roughly" in each]
        self.assertEqual([warning in each for each in rough], [True] if warning else [])
        return found

    def logged(self, name, values, zero_s, latency_s, first=0):
        return self.write_table(f"{name}.csv", **{
            "timestamp [ms]": (1000 * self.times).round()[:len(self.times) - first],
            "Phone timestamp": (UNIX_S + self.times + latency_s).round(3)[first:],
            "sensor timestamp [ns]": (1e9 * (zero_s + self.times)).round().astype(int)[first:],
            name: values[first:]})

    def test_sensors_clock_is_preferred_to_the_phones(self):
        files = self.logged("ecg", self.ecg, 6e8, 0), self.logged("bcg", self.bcg, 6e8, 0.04, 99)
        self.assertIn("sensor timestamp", self.assert_pep(files)["channels"]["bcg"]["clock"])
        self.assertIn("Clock       column 'sensor timestamp", self.pep("analyze", *files).stdout)

    def test_sensors_with_other_zeros_are_placed_by_arrival_with_a_warning(self):
        for zeros_s in (500, 507), (0, -0.4):
            self.assert_pep([self.logged("ecg", self.ecg, zeros_s[0], 0),
                             self.logged("bcg", self.bcg, zeros_s[1], 0, 100)], "share a zero")

    def test_files_with_stamps_of_arrival_alone_get_a_warning(self):
        stamps = arrivals(self.times, 10, 0).round(3)
        self.assert_pep([self.write_table("a.csv", time_s=stamps, ecg=self.ecg),
                         self.write_table("b.csv", time_s=stamps, bcg=self.bcg)], "arrived")

    def test_edf_files_are_placed_by_their_headers(self):
        (self.folder / "a.edf").write_bytes(writers.edf({"ecg": self.ecg}, RATE_HZ))
        for late_s, warning in (0, None), (1, "whole seconds"):
            edf = writers.edf({"bcg": self.bcg[late_s * RATE_HZ:]}, RATE_HZ)
            (self.folder / "b.edf").write_bytes(edf.replace(b"12.00.00", b"12.00.0%d" % late_s))
            self.assert_pep(["a.edf", "b.edf"], warning)

    def test_wfdb_records_are_placed_by_their_base_times(self):
        for name, values, start in (("ecg", self.ecg, "23:59:59.900 29/02/2024"),
                                    ("bcg", self.bcg[75:], "0:0:0.2 1/3/2024")):
            header = self.write_wfdb(f"{name}.hea", f"{name}.dat", RATE_HZ, **{name: 1000 * values})
            self.write(header, (self.folder / header).read_text().replace("\n", f" {start}\n", 1))
        found = self.assert_pep(["ecg.hea", "bcg.hea"])
        self.assertIn("placed at +0.300 s", found["channels"]["bcg"]["clock"])

    def test_slow_sensor_is_named_with_its_rate(self):
        slow = self.write_table("b.csv", time_s=self.times[::5], chest=self.bcg[::5])
        said = self.pep("analyze", "whole.csv", slow, "--bcg", "chest").stderr
        self.assertIn("'chest' is sampled at only 50 Hz", said)

    def test_slow_sensor_whose_values_are_repeated_is_named_too(self):
        name = self.write_table("a.csv", time_s=self.times, ecg=self.ecg,
                                bcg=np.repeat(self.bcg[::5], 5))
        self.assertRegex(self.pep("analyze", name).stderr, "'bcg' repeats .* only (50|49)")
        coarse = self.write_table("b.csv", time_s=self.times, ecg=self.ecg,
                                  bcg=np.round(3 * self.bcg / self.bcg.std()))
        self.assertNotIn("repeats", self.pep("analyze", coarse).stderr)

    def with_options(self, line):
        text = (self.folder / "whole.csv").read_text()
        return self.write("own.csv", f"# format: pep samples\n# analyze_with: {line}\n{text}")

    def test_files_own_options_apply_unless_the_call_gives_them(self):
        name = self.with_options("--ecg ecg --bcg bcg --skew -8")
        told = self.json("analyze", "whole.csv", "--skew", -8)["pep_ms"]["median"]
        self.assertGreater(abs(told - self.pep_ms), 7)
        self.assertEqual(self.json("analyze", name)["pep_ms"]["median"], told)
        self.assertIn("options: --ecg ecg --bcg bcg --skew -8", self.pep("analyze", name).stdout)
        found = self.json("analyze", name, "--skew", 0, "--bcg", "bcg")
        self.assertEqual((found["pep_ms"]["median"], found["file_options"]),
                         (self.pep_ms, "--ecg ecg"))

    def test_files_own_options_name_no_paths(self):
        found = self.json("analyze", self.with_options("--profile p.json -o out.csv --skew far"))
        self.assertIsNone(found["file_options"])
        self.assertEqual(sum("not applied" in each for each in found["warnings"]), 3)
        self.assertEqual(self.files(), ["own.csv", "whole.csv"])

    def test_list_keeps_its_header_where_people_are_words_and_numbers(self):
        self.write("list.csv", "file,person\nwhole.csv,A\nb.csv,7\nc.csv,12\n")
        for name in "b.csv", "c.csv":
            self.write(name, (self.folder / "whole.csv").read_text())
        self.pep("batch", "--list", "list.csv", "-o", "out")
        self.assertIn("whole,A,", (self.folder / "out" / "study.csv").read_text())
