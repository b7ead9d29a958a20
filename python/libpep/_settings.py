"""Turns a call's arguments into a job's files, channels and settings."""
import contextlib
import csv
import os
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._arrays import common_index, rate_of, samples_of
from ._errors import KEYWORD_OF, OPTION_OF, SettingsError
from ._job import Job, encode
from ._library import pep
from ._profile import Profile

# The keywords that name a channel, and may hold its samples instead.
CHANNELS = ("ecg", "icg", "impedance", "scg", "bcg", "ppg", "z0", "events", "axes")
# The columns of a study's list that name files.
PATH_COLUMN = re.compile(r"file\d*|epochs|profile|corrections|noise|pairs", re.IGNORECASE)
COMMENT_STARTS = ("#", "%", "//", "```")  # of the lines that the library passes over


def is_scalar(value: object) -> bool:
    return isinstance(value, (str, os.PathLike, int, float, np.number, np.bool_))


def text_of(keyword: str, value: object) -> str | os.PathLike[str]:
    """A value as it would be typed."""
    if not is_scalar(value):
        raise SettingsError(f"{keyword} cannot be of type {type(value).__name__}; the keywords "
                            f"that take arrays are {', '.join(CHANNELS)}")
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    return value if isinstance(value, os.PathLike) else str(value)


def with_whole_paths(recordings: pd.DataFrame) -> pd.DataFrame:
    """The paths of a list start from its own folder, and a DataFrame's from the current one."""
    def whole(cell: object) -> object:
        return os.path.abspath(cell) if isinstance(cell, (str, os.PathLike)) and cell else cell

    return recordings.assign(**{name: recordings[name].map(whole) for name in recordings
                                if PATH_COLUMN.fullmatch(str(name).strip())})


def table_of_epochs(spans: Mapping[str, Any]) -> pd.DataFrame:
    for name, span in spans.items():
        if np.shape(span) != (2,):
            raise SettingsError(f"epochs: {name!r} needs its start and its end, in seconds")
    return pd.DataFrame([(name, *span) for name, span in spans.items()],
                        columns=["name", "from_s", "to_s"])


def file_of(job: Job, name: str, value: Profile | pd.DataFrame) -> Path:
    """The library reads tables, and a study's profile, from files alone."""
    path = Path(job.scratch, name)
    if isinstance(value, Profile):
        value.save(path)
    else:
        table = value.reset_index(drop=not set(value.index.names) - {None, *value})
        for cell in table.iloc[:, :1].to_numpy().ravel():
            if isinstance(cell, str) and cell.lstrip().startswith(COMMENT_STARTS):
                raise SettingsError(f"{name}: a row cannot start with {cell!r}, which would make "
                                    "it a comment")
        table = with_whole_paths(table).rename(columns=OPTION_OF) if name == "list" else table
        table.to_csv(path, index=False, quoting=csv.QUOTE_NONNUMERIC)
    return path


def with_clock(recording: pd.DataFrame, rate_hz: float | None) -> pd.DataFrame:
    """With an index of times under a name by which the library will find it."""
    if not all(isinstance(name, str) for name in recording):
        raise SettingsError("a DataFrame's columns need names that are text")
    index = recording.index
    if rate_hz is not None:  # then the rows are counted, and none may be missing
        rate_of(index, rate_hz)
    if isinstance(index, pd.TimedeltaIndex):
        return recording.set_axis((index / pd.Timedelta(seconds=1)).rename("time_s"))
    is_clock = isinstance(index, pd.DatetimeIndex) or (index.dtype.kind == "f" and not index.name)
    return recording.rename_axis("time") if is_clock else recording


def add_file(job: Job, name: str, source: object, rate_hz: float | None) -> None:
    if isinstance(source, pd.DataFrame):
        source = file_of(job, name, with_clock(source, rate_hz))
    if not isinstance(source, (str, os.PathLike)):
        raise SettingsError(f"a path or a DataFrame was expected, not {type(source).__name__}; "
                            "give files one by one, and arrays by keyword, as in ecg=samples")
    pep.pep_job_add_file(job.handle, encode(source))


def take_arrays(options: dict[str, Any]) -> dict[str, Any]:
    """Takes the arrays out of the options, and leaves their channels' numbers in their place."""
    arrays: dict[str, Any] = {}
    named = []
    for keyword in (each for each in CHANNELS if each in options):
        several = keyword == "axes" and isinstance(options[keyword], (list, tuple))
        names = []
        for place, value in enumerate(options[keyword] if several else [options[keyword]]):
            if not is_scalar(value):
                arrays[f"axes[{place}]" if several else keyword] = value
            elif keyword != "z0":  # which may be ohms
                named.append(f"{keyword}={value!r}")
            names.append(str(text_of(keyword, value if is_scalar(value) else len(arrays))))
        options[keyword] = ",".join(names)
    if arrays and named:
        raise SettingsError(f"{named[0]} names a file's channel; beside arrays, give an array")
    return arrays


def add_arrays(job: Job, arrays: Mapping[str, Any], rate_hz: float | None,
               units: Mapping[str, str]) -> None:
    samples = {keyword: samples_of(keyword, values) for keyword, values in arrays.items()}
    rate_hz = rate_of(common_index(arrays), rate_hz)
    for keyword, values in arrays.items():
        # A Series' name can tell its unit, or that it was taken for another signal.
        name = values.name if isinstance(values, pd.Series) else None
        job.add_channel(name if isinstance(name, str) and not name.isdigit() else keyword,
                        units.get(keyword, ""), samples[keyword], rate_hz)


def add_setting(job: Job, keyword: str, value: object) -> None:
    if keyword == "epochs" and isinstance(value, Mapping):
        value = table_of_epochs(value)
    if isinstance(value, (Profile, pd.DataFrame)):
        value = file_of(job, keyword, value)
    for each in value if keyword == "pairs" and isinstance(value, (list, tuple)) else [value]:
        job.set(OPTION_OF.get(keyword, keyword.replace("_", "-")), text_of(keyword, each))


@contextlib.contextmanager
def job_for(task: str, files: Sequence[object], options: Mapping[str, Any],
            tables: Mapping[str, pd.DataFrame] | None = None) -> Iterator[Job]:
    """A job that is ready to run, until the block ends. `tables` are files too, by their names."""
    job = Job(pep.pep_job_create(encode(task)))
    given = {keyword: value for keyword, value in options.items() if value is not None}
    for option in given.keys() & KEYWORD_OF.keys():
        raise SettingsError(f"the command's --{option} is {KEYWORD_OF[option]}= here")
    units = given.pop("units", {})
    arrays = take_arrays(given)
    if not isinstance(units, Mapping) or not set(units) <= set(arrays):
        raise SettingsError("units is a dict from the keywords that hold arrays to their units")
    if arrays:
        add_arrays(job, arrays, given.pop("rate_hz", None), units)
    with tempfile.TemporaryDirectory(prefix="libpep-") as folder:
        job.scratch = folder + os.sep
        for number, source in enumerate(files, 1):
            add_file(job, f"DataFrame {number}", source, given.get("rate_hz"))
        for name, table in (tables or {}).items():
            add_file(job, name, table, None)
        if task == "analyze" and isinstance(given.get("profile"), Profile):
            content = bytes.fromhex(given.pop("profile").summary["bytes"])  # so it needs no cJSON
            pep.pep_job_use_profile(job.handle, content, len(content))
        for keyword, value in given.items():
            add_setting(job, keyword, value)
        job.check()
        yield job
