"""The command's options, and the columns and keys that it writes, one fact a line."""
import json
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from differences import ROOT, as_text, run

STORED = ROOT / "tests" / "interface" / "stored"
PAIRED = ROOT / "data" / "published" / "paired_pep.csv"

ANALYZE = "analyze all.csv --ecg ecg"
IMPEDANCE = "--ecg ecg --impedance impedance --events trigger --baseline 1 --distance 30"
PICTURE = "echo.png --px-per-second 300"

# The least that is a BrainVision recording with a marker.
MARKED = {
    "vhdr": "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n"
            "DataFile=marked.eeg\nMarkerFile=marked.vmrk\nDataFormat=BINARY\n"
            "DataOrientation=MULTIPLEXED\nNumberOfChannels=1\nSamplingInterval=2000\n"
            "[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=ecg,,1,uV\n",
    "vmrk": "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
            "Mk1=Stimulus,S  1,5,1,0\n",
    "eeg": "abcd" * 50,
}

# The name of each output, and a call that gives it, in an order in which each finds its input.
# A call writes a table to the file OUT or prints JSON.
CALLS = [
    ("simulate samples", "simulate --sensor bcg,scg,icg,ppg,far_ppg --fs 250 -o OUT"),
    ("simulate truth", "simulate --sensor bcg,scg,icg,ppg,far_ppg --fs 250 --duration 70 "
                       "-o all.csv --truth OUT"),
    ("simulate screenshot-truth", "simulate --fs 250 --screenshot echo.png --screenshot-truth OUT"),
    ("analyze ecg", f"{ANALYZE} -o OUT --json"),
    *((f"analyze {sensor}", f"{ANALYZE} --{sensor} {sensor} -o OUT --json")
      for sensor in ("bcg", "scg", "icg", "ppg")),
    ("analyze icg+ppg", f"{ANALYZE} --icg icg --ppg ppg -o OUT --json"),
    ("analyze classic", f"{ANALYZE} --bcg bcg --method classic -o OUT --json"),
    ("analyze periods", f"{ANALYZE} --bcg bcg --every 30 --periods OUT --json"),
    ("batch study", "batch all.csv --ecg ecg --bcg bcg -o study"),
    ("batch people", "batch --list people.csv --ecg ecg --bcg bcg -o study"),
    ("simulate impedance", "simulate --sensor impedance --trigger 5,35 --fs 250 -o OUT"),
    ("simulate impedance truth", "simulate --sensor impedance --trigger 5,35 --fs 250 -o z.csv "
                                 "--truth OUT"),
    ("analyze impedance", f"analyze z.csv {IMPEDANCE} --periods OUT --json"),
    ("batch changes", f"batch z.csv {IMPEDANCE} -o study"),
    ("simulate icg", "simulate --sensor icg --fs 250 --duration 30 -o icg.csv --truth OUT"),
    ("analyze corrections", "analyze icg.csv --every 10 --corrections corrections.json -o OUT "
                            "--json"),
    ("compare raters", "compare corrections.json other_corrections.json --json"),
    ("info events", "info marked.vhdr --json"),
    ("profile", "profile all.csv --ecg ecg --bcg bcg --json"),
    ("profile file", "profile all.csv --ecg ecg --bcg bcg --pairs pairs.csv -o -"),
    ("analyze valve", f"{ANALYZE} --bcg bcg --axes scg --profile profile.json -o OUT --json"),
    ("info", "info all.csv --json"),
    ("hrv", "hrv all.csv --ecg ecg --json"),
    ("hrv periods", "hrv all.csv --ecg ecg --every 30 --periods OUT"),
    ("pwv", "pwv all.csv --ecg ecg --near ppg --far far_ppg --distance 0.5 -o OUT --json"),
    ("doppler", f"doppler {PICTURE} -o OUT --json"),
    ("doppler labels", "doppler --labels labels.csv other_labels.csv -o OUT --json"),
    ("sync", f"sync {PICTURE} all.csv --ecg ecg --bcg bcg --at 10 -o OUT --json"),
    ("compare pairs", "compare pairs.csv --json"),
    ("compare beats", "compare beats.csv other_beats.csv --json"),
    ("compare columns", "compare paired.csv --a wearable_ms --b doppler_detected_ms --json"),
    ("pressure", "pressure beats.csv --calibration calibration.json -o OUT --json"),
    ("pressure fit", "pressure --cuff cuff.csv --json"),
    ("pressure calibration", "pressure --cuff cuff.csv --save -"),
    ("fir response", "fir --fs 250 --cutoff 40 --format response -o OUT"),
    ("fir taps", "fir --fs 250 --cutoff 40 -o OUT"),
    ("help", "help --json"),
]


def options(listing: Any) -> Iterator[str]:
    for command in listing["commands"]:
        name = command["name"]
        most = "any" if command["most_files"] is None else command["most_files"]
        yield f"{name}: takes {command['least_files']} to {most} files"
        for option in command["options"]:
            start = f"{name}: option --{option['name']}"
            yield f"{start} is {option['type']}"
            if option["short"]:
                yield f"{start} is also -{option['short']}"
            yield from (f"{start} takes {choice}" for choice in option.get("choices", []))


def keys(value: Any, path: str = "") -> Iterator[str]:
    """Paths as jq writes them. Types are left out, as any number may be null."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from keys(inner, f"{path}[]")


def columns(table: str) -> Iterator[str]:
    """The header, and the keys of the comments above it."""
    for line in table.splitlines():
        if not line.startswith("#"):
            yield from (f"column {name}" for name in line.split(","))
            return
        yield f"comment {line[1:].split(':')[0].strip()}"


def _outputs(pep: Path, folder: Path) -> Iterator[str]:
    for name, call in CALLS:
        printed = run(pep, *call.split(), folder=folder)
        if printed.startswith("{"):
            yield from (f"{name}: key {key}" for key in keys(json.loads(printed)))
        table = folder / ("study/study.csv" if name.startswith("batch") else "OUT")
        if table.exists():
            yield from (f"{name}: {fact}" for fact in columns(table.read_text("utf-8")))
            table.unlink()
        if name == "batch changes":
            changes = (folder / "study/changes.csv").read_text("utf-8")
            yield from (f"changes table: {fact}" for fact in columns(changes))
            yield from (f"{name}: file {path.name}" for path in folder.glob("study/*.html"))
        for path in folder.glob("study/*.profile.json"):
            yield f"{name}: file {path.name}"
            path.unlink()


def _recorded(pep: Path, folder: Path) -> Iterator[str]:
    run("env", f"PEP={pep}", f"PYTHONPATH={ROOT / 'tests' / 'cli'}", sys.executable, "-B",
        Path(__file__).with_name("record_simulated.py"), folder=folder)
    for name, file in (("samples", "device.csv"), ("beats", "device.beats.csv")):
        table = (folder / file).read_text("utf-8")
        yield from (f"record {name}: {fact}" for fact in columns(table))


def describe(pep: Path) -> str:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path in STORED.iterdir():
            shutil.copy(path, folder)
            shutil.copy(path, folder / f"other_{path.name}")
        shutil.copy(PAIRED, folder / "paired.csv")
        for ending, content in MARKED.items():
            (folder / f"marked.{ending}").write_text(content, "utf-8")
        (folder / "people.csv").write_text("file,person\nall.csv,PERSON\n", "utf-8")
        return as_text([*options(json.loads(run(pep, "help", "--json"))), *_outputs(pep, folder),
                        *_recorded(pep, folder)])
