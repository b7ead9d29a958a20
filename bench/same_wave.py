"""Whether one person's recordings, and pieces of one recording, are timed on the same wave."""
import csv
import gzip
import math
import random
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from beats import BenchError, Method, Table, known, mean, median, read_table

PATIENT_ECG = ("--ecg", "ecg_ii_mv")
PATIENT_BCG = (*PATIENT_ECG, "--bcg", "acc_y")
PATIENT_SCG = (*PATIENT_ECG, "--scg", "acc_z")
PATIENT_RATE_HZ = 256

PIECE_S = 30
PIECE_EVERY_S = 60
LEARNING_S = 120
FEWEST_TIMED = 10
AGREE_MS = 10

RESTS_APART_MS = 15
FALL_MS = (10, 90)
GREATEST_RISE_MS = 30
GREATEST_DROP_MS = 12
FASTER_BPM = 10
OVERSHOOT_MS = 20
STILL_SHORT_WHEN_CALM_MS = 35
CLOSES_MS = 20


def patients(folder: Path) -> list[Path]:
    paths = sorted(folder.glob("*.csv.gz"))
    if not paths:
        raise BenchError(f"{folder}: no NAME.csv.gz files")
    return paths


@dataclass(frozen=True)
class Piece:
    path: Path
    start_s: float

    def part_of(self, whole: Table) -> Table:
        return whole.where((whole["t_r_s"] >= self.start_s)
                           & (whole["t_r_s"] <= self.start_s + PIECE_S))


def _cut(path: Path, scratch: Path) -> tuple[Path, list[Piece]]:
    """Writes the opening that a profile is learnt from, and the pieces."""
    with gzip.open(path, "rt", encoding="utf-8") as file:
        names = file.readline()
        samples = file.readlines()
    opening = scratch / "opening.csv"
    opening.write_text("".join([names, *samples[:LEARNING_S * PATIENT_RATE_HZ]]), "utf-8")
    length = PIECE_S * PATIENT_RATE_HZ
    cuts = []
    for row in range(0, len(samples) - length, PIECE_EVERY_S * PATIENT_RATE_HZ):
        start_ms = Table([names, samples[row]])["time_ms"][0]
        cuts.append(Piece(scratch / f"piece_{row}.csv", start_ms / 1000))
        cuts[-1].path.write_text("".join([names, *samples[row:row + length]]), "utf-8")
    return opening, cuts


def _apart_ms(one: Table, other: Table) -> float:
    return abs(median(one["pep_ms"]) - median(other["pep_ms"]))


def _judge_pieces(method: Method, path: Path, channels: tuple[str, ...],
                  scratch: Path) -> Iterator[tuple[str, bool]]:
    """Each verdict on a piece, with the name of the figure that it counts towards."""
    opening, cuts = _cut(path, scratch)
    whole = method.analyze(path, *channels)
    cuts = [cut for cut in cuts if len(known(cut.part_of(whole)["pep_ms"])) >= FEWEST_TIMED]
    for cut in cuts:
        alone, within = method.analyze(cut.path, *channels), cut.part_of(whole)
        apart_ms = _apart_ms(alone, within)
        warned = alone.has_flag("ambiguous") or within.has_flag("ambiguous")
        yield "agree", apart_ms <= AGREE_MS
        yield "silent", apart_ms > AGREE_MS and not warned
        yield "flagged", alone.has_flag("ambiguous")
    if not method.has_command("profile"):
        return
    profile = scratch / "profile.json"
    method.run("profile", opening, *channels, "-o", profile)
    guided = (*channels, "--profile", profile)
    whole = method.analyze(path, *guided) if profile.exists() else Table([])
    for cut in cuts:
        if cut.start_s >= LEARNING_S:
            alone = method.analyze(cut.path, *guided) if profile.exists() else Table([])
            yield "profiled", _apart_ms(alone, cut.part_of(whole)) <= AGREE_MS


def pieces(method: Method, folder: Path) -> dict[str, float]:
    verdicts: dict[str, list[bool]] = {"agree": [], "silent": [], "flagged": [], "profiled": []}
    for path in patients(folder):
        for channels in (PATIENT_BCG, PATIENT_SCG):
            with tempfile.TemporaryDirectory() as scratch:
                for figure, verdict in _judge_pieces(method, path, channels, Path(scratch)):
                    verdicts[figure].append(verdict)
    return {figure: mean(values) for figure, values in verdicts.items()}


def between_people(method: Method, folder: Path) -> dict[str, float]:
    """Both landmarks stand for the valve's opening, so they should rank the patients alike."""
    medians_ms = np.array([[median(method.analyze(path, *channels)["pep_ms"])
                            for channels in (PATIENT_BCG, PATIENT_SCG)]
                           for path in patients(folder)])
    both_ms = medians_ms[np.isfinite(medians_ms).all(axis=1)]
    return {"correlation of I and AO":
            float(np.corrcoef(both_ms.T)[0, 1]) if len(both_ms) > 2 else math.nan}


@dataclass(frozen=True)
class Recording:
    state: str
    heart_rate_bpm: float
    pep_ms: float


def _follows_gently(earlier: Recording, later: Recording) -> bool:
    """PEP may drop again only if the heart has sped up again."""
    rise_ms = later.pep_ms - earlier.pep_ms
    sped_up = later.heart_rate_bpm > earlier.heart_rate_bpm + FASTER_BPM
    return rise_ms <= GREATEST_RISE_MS and (sped_up or rise_ms >= -GREATEST_DROP_MS)


def _smooth(recordings: list[Recording]) -> bool:
    timed = [one for one in recordings if math.isfinite(one.pep_ms)]
    rests = [one for one in timed if one.state == "rest"]
    afters = [one for one in timed if one.state == "after"]
    if not rests or not afters:
        return False
    rests_ms = [one.pep_ms for one in rests]
    falls_ms = [median(rests_ms) - one.pep_ms for one in afters]
    calm = afters[-1].heart_rate_bpm < median(one.heart_rate_bpm for one in rests) + FASTER_BPM
    return all((max(rests_ms) - min(rests_ms) <= RESTS_APART_MS,
                FALL_MS[0] <= max(falls_ms) <= FALL_MS[1],
                *map(_follows_gently, afters, afters[1:]),
                falls_ms[-1] >= -OVERSHOOT_MS,
                falls_ms[-1] <= (STILL_SHORT_WHEN_CALM_MS if calm else FALL_MS[1])))


def _batch(method: Method, folder: Path, index: Table) -> list[Table]:
    """Each recording's beats. The list is shuffled, so that its order is no help."""
    rows = [(row["recording"], row["subject"],
             *(folder.resolve() / f"{row['recording']}_{end}.csv.gz" for end in ("ecg", "acc")))
            for row in index.rows]
    random.Random(1).shuffle(rows)
    with tempfile.TemporaryDirectory() as scratch:
        listing = Path(scratch, "list.csv")
        with listing.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([("name", "person", "file", "file2"), *rows])
        method.run("batch", "--list", listing, "--ecg", "lead_II", "--scg", "az", "-o", scratch)
        paths = (Path(scratch, f"{row['recording']}.beats.csv") for row in index.rows)
        return [read_table(path) if path.exists() else Table([]) for path in paths]


def recovery(method: Method, folder: Path) -> dict[str, float]:
    index = read_table(folder / "recordings.csv", "subject", "recording", "state",
                       "heart_rate_bpm", "s2_ms")
    people: dict[str, list[Recording]] = defaultdict(list)
    heard_ms = []
    for row, sound_ms, beats in zip(index.rows, index["s2_ms"], _batch(method, folder, index)):
        people[row["subject"]].append(
            Recording(row["state"], float(row["heart_rate_bpm"]), median(beats["pep_ms"])))
        if math.isfinite(sound_ms):
            heard_ms.append(median(beats["ac_ms"]) - sound_ms)
    offset_ms = median(heard_ms)
    return {"timed": mean(math.isfinite(one.pep_ms) for own in people.values() for one in own),
            "smooth": mean(map(_smooth, people.values())),
            "closes": mean(abs(lag_ms - offset_ms) <= CLOSES_MS for lag_ms in heard_ms)}
