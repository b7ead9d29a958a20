"""pep.c and pep.h, and the Arduino library. PEP_BUILD is a build folder that has both, and the
library's own trace_beats."""
import json
import os
import re
import statistics
import subprocess
import tempfile
import unittest
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ["PEP_BUILD"]).resolve()
SINGLE = BUILD / "single-file"
LIBRARY_TRACE = BUILD / "tests/portable/trace_beats"
STRICT = ["-Wall", "-Wextra", "-Werror"]
CORTEX_M4 = ["-mcpu=cortex-m4", "-mthumb", "-mfpu=fpv4-sp-d16", "-mfloat-abi=hard"]
CPU = Path("/proc/cpuinfo").read_text()
FMA = ["-mfma"] if re.search(r"\bfma\b", CPU) else []
HAS_FMA = bool(FMA) or re.search(r"\basimd\b", CPU)

scratch = tempfile.TemporaryDirectory()
WORK = Path(scratch.name)
ARDUINO = WORK / "libpep"
SKETCH = ARDUINO / "examples/PrintBeats/PrintBeats.ino"

# The slowest come first. Each is the name of an object file, and how it is made.
OBJECTS = {
    "arduino": ["arm-linux-gnueabihf-gcc", "-Ofast", "-mfpu=vfpv4", ARDUINO / "src/pep.c"],
    "gcc_fma": ["gcc", "-O2", *FMA, SINGLE / "pep.c"],
    "clang_fma": ["clang", "-O1", *FMA, SINGLE / "pep.c"],
    "gcc_fused": ["gcc", "-O1", "-fexpensive-optimizations", *FMA, WORK / "fused/pep.c"],
    "arduino_m4": ["arm-none-eabi-gcc", *CORTEX_M4, "-Os", "-ffast-math", ARDUINO / "src/pep.c"],
    "gcc": ["gcc", SINGLE / "pep.c"],
    "clang": ["clang", SINGLE / "pep.c"],
    "mingw": ["x86_64-w64-mingw32-gcc", SINGLE / "pep.c"],
    "arm": ["arm-none-eabi-gcc", SINGLE / "pep.c"],
}


def run(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, check=True, cwd=WORK, **options).stdout


def setUpModule():
    newest = max((BUILD / "packages").glob("libpep-arduino-*.zip"), key=os.path.getmtime)
    with zipfile.ZipFile(newest) as archive:
        archive.extractall(WORK)
    (WORK / "fused").mkdir()
    (WORK / "fused/pep.h").write_bytes((SINGLE / "pep.h").read_bytes())
    (WORK / "fused/pep.c").write_text(
        re.sub(r"#pragma GCC optimize.*", "", (SINGLE / "pep.c").read_text()))
    with ThreadPoolExecutor(int(os.environ.get("JOBS", 2))) as pool:
        list(pool.map(lambda name: run(*OBJECTS[name], *STRICT, "-c", "-o", f"{name}.o"), OBJECTS))


def tearDownModule():
    scratch.cleanup()


def traces(*program):
    found = []
    for rate in ("250", "1000"):
        samples = WORK / f"{rate}.int16"
        if not samples.exists():
            samples.write_bytes(run(LIBRARY_TRACE, "simulate", rate))
        with samples.open("rb") as file:
            found += run(*program, "analyze", rate, stdin=file).splitlines()
    return found


def linked(name, *compiler):
    run(*compiler, f"-I{HERE.parents[1]}/include", HERE.parent / "portable/trace_beats.c",
        f"{name}.o", "-lm", "-o", name)
    return WORK / name


class SingleFile(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.expected = traces(LIBRARY_TRACE)
        assert sum(b" ok " in line for line in cls.expected) > 200

    def assert_same_bits(self, name):
        self.assertTrue(traces(linked(name, "gcc")) == self.expected, f"{name} gives other bits")

    def test_without_flags_it_gives_the_library_s_bits(self):
        self.assert_same_bits("gcc")
        self.assert_same_bits("clang")

    @unittest.skipUnless(HAS_FMA, "this processor has no fused multiply-add")
    def test_a_fused_multiply_add_changes_the_bits_only_without_the_pragma(self):
        self.assert_same_bits("gcc_fma")
        self.assert_same_bits("clang_fma")
        self.assertTrue(traces(linked("gcc_fused", "gcc")) != self.expected)

    def test_the_arduino_library_gives_the_same_bits_under_ofast_on_arm(self):
        program = linked("arduino", "arm-linux-gnueabihf-gcc", "-Ofast", "-static")
        self.assertTrue(traces("qemu-arm", program) == self.expected)

    def test_code_for_the_cortex_m4_multiplies_but_never_fuses(self):
        code = run("arm-none-eabi-objdump", "-d", "arduino_m4.o", text=True)
        self.assertIn("vmul.f32", code)
        self.assertEqual(re.findall(r"vfn?m[as]\w*\.f32", code), [])

    def test_flags_that_change_results_are_refused(self):
        for compiler, flag, reason in [
                ("gcc", "-ffast-math", "-fno-fast-math"), ("gcc", "-Ofast", "-fno-fast-math"),
                ("gcc", "-ffinite-math-only", "-fno-fast-math"),
                ("gcc", "-funsafe-math-optimizations", "-fno-fast-math"),
                ("gcc", "-fsingle-precision-constant", "double_precision_constants"),
                ("clang", "-ffast-math", "-fno-fast-math")]:
            with self.subTest(compiler=compiler, flag=flag):
                result = subprocess.run([compiler, flag, "-fsyntax-only", SINGLE / "pep.c"],
                                        capture_output=True, text=True)
                self.assertNotEqual(result.returncode, 0)
                self.assertIn(reason, result.stderr)

    def test_it_defines_every_function_that_its_header_declares(self):
        declared = re.findall(r"^PEP_API [^(;]*?(\w+)\(", (SINGLE / "pep.h").read_text(), re.M)
        self.assertIn("pep_estimator_push", declared)
        defined = run("nm", "--defined-only", "gcc.o", text=True).split()
        self.assertEqual(set(declared) - set(defined), set())


class Sketch(unittest.TestCase):
    FLAGS = ["-std=gnu++11", *STRICT, f"-I{HERE}", f"-I{ARDUINO}/src", "-x", "c++", SKETCH]

    @classmethod
    def setUpClass(cls):
        run("g++", "-O1", *cls.FLAGS, HERE / "board.cpp", "-x", "none", "gcc_fma.o", "-o", "board")

    def printed(self, stall_us, every_us):
        """The text, and its PEPs."""
        text = run(WORK / "board", str(stall_us), str(every_us), text=True)
        return text, [float(ms) for ms in re.findall(r" ok PEP (\S+) \+- \S+ ms", text)]

    def assert_planted_pep(self, peps_ms, least_count):
        self.assertGreaterEqual(len(peps_ms), least_count)
        self.assertAlmostEqual(statistics.median(peps_ms), 80, delta=0.75)
        self.assertLess(max(abs(ms - 80) for ms in peps_ms), 3)

    def test_it_compiles_for_the_cortex_m4(self):
        run("arm-none-eabi-g++", *CORTEX_M4, "-Ofast", "-fno-exceptions", "-fno-rtti", "-c",
            *self.FLAGS, "-o", "sketch_m4.o")

    def test_it_prints_the_planted_pep_while_the_clock_wraps_around(self):
        text, peps_ms = self.printed(0, 1000000)
        self.assert_planted_pep(peps_ms, 55)
        self.assertNotIn("missed", text)

    def test_it_counts_missed_samples_and_keeps_its_time(self):
        text, peps_ms = self.printed(100000, 7000000)
        counts = [int(count) for count in re.findall(r"(\d+) samples missed", text)]
        self.assertEqual(len(counts), 8)
        self.assertLessEqual(set(counts), {24, 25})  # 100 ms at 250 Hz
        self.assertIn(" s gap", text)
        self.assert_planted_pep(peps_ms, 40)
        last_s, steady_s = (float(re.findall(r"(\S+) s ", each)[-1])
                            for each in (text, self.printed(0, 1000000)[0]))
        self.assertAlmostEqual(last_s, steady_s, delta=0.011)

    def test_a_late_sample_is_not_taken_for_a_timely_one(self):
        text, peps_ms = self.printed(3000, 1700000)
        self.assertIn("1 samples missed", text)
        self.assert_planted_pep(peps_ms, 20)

    def test_both_manifests_have_the_library_s_version(self):
        version = re.search(r"core of libpep ([\d.]+),", (SINGLE / "pep.h").read_text())[1]
        self.assertEqual(json.loads((ARDUINO / "library.json").read_text())["version"], version)
        self.assertIn(f"\nversion={version}\n", (ARDUINO / "library.properties").read_text())
        self.assertIn("Permission is hereby granted", (ARDUINO / "LICENSE").read_text())
