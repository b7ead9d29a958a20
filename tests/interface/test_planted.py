"""Each comparison tells a planted break from an addition, and both from a private change."""
import json
import tempfile
import unittest
from pathlib import Path

import command_facts
import header_facts
import library_abi
import python_facts
from differences import as_text, of_facts, run

BREAK, ADDITION, SAME = "break", "addition", "same"

HEADER = """
#define PEP_LIMIT 10
#define PEP_VERSION_MINOR 0
typedef enum pep_mode { PEP_SLOW, PEP_FAST } pep_mode;
typedef enum pep_bit { PEP_LOW = 1, PEP_HIGH = 2 } pep_bit;
typedef struct pep_config {
    pep_mode mode; float low; float high; unsigned long long reserved[4];
} pep_config;
typedef struct pep_state pep_state;
"""
SOURCE = """
#include "pep/pep.h"
struct pep_state { int hidden; };
int pep_run(pep_state *state, const pep_config *config, int count) { return state->hidden; }
int pep_stop(void) { return 0; }
"""
LISTING = """{"commands": [{"name": "fir", "least_files": 0, "most_files": 0, "options": [
    {"name": "type", "short": "t", "type": "choice", "help": "Kind", "choices": ["low", "high"]}]}]}
"""
PACKAGE = """
__all__ = ["Result", "analyze"]
def analyze(file, rate_hz=None, *, origin="r", **options): pass
def helper(count): pass
class Base:
    summary: dict
    def report(self, path): pass
class Result(Base):
    def _page(self): pass
"""


def describe_package(old="", new=""):
    with tempfile.TemporaryDirectory() as name:
        Path(name, "__init__.py").write_text(PACKAGE.replace(old, new))
        return python_facts.describe(Path(name))


def describe_library(old="", new=""):
    with tempfile.TemporaryDirectory() as name:
        headers = Path(name, "pep")
        headers.mkdir()
        (headers / "pep.h").write_text(HEADER.replace(old, new))
        Path(name, "run.c").write_text(SOURCE.replace(old, new))
        run("gcc", "-g", "-shared", "-fPIC", "run.c", "-o", "lib.so", folder=name)
        return library_abi.describe(Path(name, "lib.so"), headers), header_facts.describe(headers)


def verdict(found):
    return BREAK if found.breaks else ADDITION if found.additions else SAME


class Planted(unittest.TestCase):
    def check(self, judge, cases):
        for expected, old, new in cases:
            with self.subTest(old=old, new=new):
                self.assertEqual(verdict(judge(old, new)), expected)

    def test_changes_of_the_python_package(self):
        self.check(lambda *edit: of_facts(describe_package(), describe_package(*edit)), [
            (BREAK, "rate_hz", "fs"),
            (BREAK, "file, rate_hz=None, *", "file, *, rate_hz=None"),
            (BREAK, '"r"', '"q"'),
            (BREAK, ", **options", ""),
            (BREAK, "Result(Base)", "Result"),
            (BREAK, "summary", "facts"),
            (ADDITION, "*, ", "*, invert=False, "),
            (ADDITION, '"analyze"]', '"analyze", "helper"]'),
            (ADDITION, "_page", "page"),
            (SAME, "count", "length"),
            (SAME, "Base", "Parent"),
        ])

    def test_changes_of_a_library(self):
        recorded = describe_library()[0]
        self.check(lambda *edit: library_abi.compare(recorded, describe_library(*edit)[0]), [
            (BREAK, "int pep_stop", "static int pep_stop"),
            (BREAK, "int count", "float count"),
            (BREAK, "float low; float high;", "float high; float low;"),
            (BREAK, "float low", "int low"),
            (BREAK, "float low", "float least"),
            (BREAK, "reserved[4]", "more, reserved[4]"),
            (BREAK, "PEP_SLOW, PEP_FAST", "PEP_FAST, PEP_SLOW"),
            (ADDITION, "unsigned long long reserved[4]",
             "double more; unsigned long long reserved[3]"),
            (ADDITION, "int pep_stop", "void pep_go(void) {} int pep_stop"),
            (ADDITION, "PEP_FAST", "PEP_FAST, PEP_FASTER"),
            (SAME, "int hidden;", "double first; int hidden;"),
        ])

    def test_changes_of_a_header(self):
        recorded = describe_library()[1]
        self.check(lambda *edit: of_facts(recorded, describe_library(*edit)[1]), [
            (BREAK, "LIMIT 10", "LIMIT 11"),
            (BREAK, "PEP_HIGH = 2", "PEP_HIGH = 4"),
            (BREAK, "PEP_FAST", "PEP_FAST, PEP_NEEDS_TWO_BYTES = 256"),
            (BREAK, "unsigned long long reserved[4]",
             "void *a, *b; unsigned long long reserved[2]"),
            (ADDITION, "#define PEP_LIMIT", "#define PEP_MORE 1\n#define PEP_LIMIT"),
            (SAME, "MINOR 0", "MINOR 1"),
        ])

    def check_facts(self, facts, text, cases):
        self.check(lambda old, new: of_facts(as_text(facts(text)),
                                             as_text(facts(text.replace(old, new)))), cases)

    def test_changes_of_the_options(self):
        self.check_facts(lambda text: command_facts.options(json.loads(text)), LISTING, [
            (BREAK, '"fir"', '"filter"'),
            (BREAK, '"name": "type"', '"name": "kind"'),
            (BREAK, '"t"', "null"),
            (BREAK, '"low", ', ""),
            (ADDITION, '"low"', '"low", "band"'),
            (SAME, "Kind", "Which"),
        ])

    def test_changes_of_columns_and_keys(self):
        self.check_facts(command_facts.columns, "# rate_hz: 1\na,b\n1,2\n", [
            (BREAK, "a,b", "a,c"), (BREAK, "rate_hz", "fs"), (ADDITION, "a,b", "a,c,b"),
            (SAME, "1", "3")])
        self.check_facts(lambda text: command_facts.keys(json.loads(text)), '{"a": [{"b": 1}]}', [
            (BREAK, '"b"', '"c"'), (BREAK, '[{"b": 1}]', '{"b": 1}'), (ADDITION, "1", '1, "c": 2'),
            (SAME, "1", "null")])
