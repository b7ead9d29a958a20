"""Heart rate variability from detected beats, against that from marked ones."""
import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np

from beats import HANG_S, BenchError, Method, labelled, median

REGULAR_SHARE = 0.05  # a record is regular if no more of its marked intervals are left out


def hrv(method: Method, *words: object) -> Any:
    call = [str(word) for word in (method.program, "hrv", *words, "--json")]
    done = subprocess.run(call, capture_output=True, encoding="utf-8", timeout=HANG_S, check=False)
    if done.returncode:
        raise BenchError(f"{' '.join(call)}: exit status {done.returncode}\n{done.stderr}")
    return json.loads(done.stdout)


def against_marks(method: Method, folder: Path) -> dict[str, float]:
    """The marks give times and no kinds of beat, so the screen alone cleans them."""
    paths = [path for path, _ in labelled(folder, ".hea", "t_r_s")]
    marked = [hrv(method, path.with_suffix(".labels.csv")) for path in paths]
    found = [hrv(method, path, "--ecg", 1) for path in paths]
    unscreened = [hrv(method, path, "--ecg", 1, "--no-screen") for path in paths]
    regular = np.array([one["intervals_left_out"] <= REGULAR_SHARE * one["beats"]
                        for one in marked])
    figures = {"records that are regular": float(regular.mean())}
    for name, key in (("SDNN", "sdnn_ms"), ("RMSSD", "rmssd_ms")):
        truth, ours, raw = (np.array([one[key] for one in results], dtype=float)
                            for results in (marked, found, unscreened))
        errors = np.abs(ours - truth)
        figures |= {f"{name} of the marks, median, ms": median(truth),
                    f"{name}, median absolute error, ms": median(errors),
                    f"{name}, worst regular record, ms": max(errors[regular], default=np.nan),
                    f"{name}, worst record, ms": max(errors),
                    f"{name} with `--no-screen`, median absolute error, ms":
                        median(np.abs(raw - truth))}
    return figures
