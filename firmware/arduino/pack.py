"""Writes the library for Arduino and PlatformIO, libpep-arduino-VERSION.zip.

Usage: pack.py SINGLE_FILE_FOLDER OUTPUT_FOLDER
"""
import json
import re
import sys
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

HERE = Path(__file__).resolve().parent
AUTHORS = "The libpep authors"
SENTENCE = "Measures the heart's pre-ejection period from an ECG and an accelerometer or impedance."
PARAGRAPH = "For 32-bit boards, in 16 KiB of RAM. Research software, and no medical device."


def properties(version: str) -> str:
    fields = {"name": "libpep", "version": version, "author": AUTHORS, "maintainer": AUTHORS,
              "sentence": SENTENCE, "paragraph": PARAGRAPH, "category": "Data Processing",
              "url": "", "architectures": "*", "includes": "pep.h"}
    return "".join(f"{key}={value}\n" for key, value in fields.items())


def manifest(version: str) -> str:
    return json.dumps({"name": "libpep", "version": version,
                       "description": f"{SENTENCE} {PARAGRAPH}",
                       "keywords": ["ecg", "icg", "bcg", "scg", "pre-ejection period"],
                       "authors": [{"name": AUTHORS}], "license": "MIT", "frameworks": "*",
                       "platforms": "*", "headers": "pep.h"}, indent=2) + "\n"


def main() -> None:
    single_file, output = map(Path, sys.argv[1:])
    header = (single_file / "pep.h").read_text("utf-8")
    version = ".".join(re.findall(r"#define PEP_VERSION_[A-Z]+ (\d+)", header))
    parts = (HERE / "preamble.h", single_file / "pep.c")
    files = {"library.properties": properties(version),
             "library.json": manifest(version),
             "LICENSE": (HERE.parents[1] / "LICENSE").read_text("utf-8"),
             "src/pep.h": header,
             "src/pep.c": "\n".join(part.read_text("utf-8") for part in parts)}
    for sketch in sorted(HERE.glob("examples/*/*.ino")):
        files[sketch.relative_to(HERE).as_posix()] = sketch.read_text("utf-8")
    output.mkdir(parents=True, exist_ok=True)
    with ZipFile(output / f"libpep-arduino-{version}.zip", "w") as archive:
        for name, text in files.items():
            entry = ZipInfo(f"libpep/{name}")  # with a fixed date, so that builds are repeatable
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, text, ZIP_DEFLATED)


if __name__ == "__main__":
    main()
