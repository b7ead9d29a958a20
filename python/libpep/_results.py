"""What the tasks return."""
import html
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd

from ._errors import Error, PepWarning, SettingsError, emit
from ._job import Job
from ._library import decode, pep
from ._profile import Profile

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Kind = TypeVar("Kind", bound="Result")


class Result:
    """The outcome of a task. Printed, it is the command's summary; in a notebook, its report.

    summary:  what the command's --json prints, with None for what is unknown.
    warnings: each `PepWarning`, whether or not a filter let it be shown.
    tables:   the command's tables as DataFrames, by their names.

    A result holds temporary files for its pages, until it is closed or no longer referred to. A
    closed or pickled one keeps all but its pages.
    """

    summary: dict[str, Any]
    warnings: list[PepWarning]
    tables: dict[str, pd.DataFrame]

    def __init__(self, _job: Job) -> None:
        self.summary = _job.facts("summary")
        self._text = _job.words(pep.pep_job_summary(_job.handle))
        self.warnings = _job.warnings()
        emit(self.warnings)  # before an error, which they may explain
        _job.check()
        self.tables = _job.tables()
        self._inputs = [os.path.abspath(path) for path in _job.inputs()]
        self._job: Job | None = _job
        self._pages: dict[str, str | None] = {}

    def report(self, path: str | os.PathLike[str] | None = None) -> str | None:
        """Writes the command's HTML report to `path`. Without a path, it returns the page."""
        return self._write(self._page(pep.pep_report_html), path, "this task has no report")

    def close(self) -> None:
        """Lets go of the temporary files and the arrays. The end of a `with` block does this."""
        self._job = None
        self._pages = {}

    def __enter__(self: Kind) -> Kind:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_job": None, "_pages": {}}

    def __repr__(self) -> str:
        return "\n".join([self._text.rstrip(), *(f"Warning     {each}" for each in self.warnings)])

    def _repr_html_(self) -> str | None:
        """In a frame, so that the page's styles and the notebook's leave each other alone."""
        page = self._page(pep.pep_report_html) if self._job else None
        return page and (f'<iframe sandbox="allow-scripts allow-downloads" title="libpep report" '
                         f'style="width: 100%; height: 48em; border: 0" '
                         f'srcdoc="{html.escape(page)}"></iframe>')

    def _page(self, write: Callable[[int], bytes | None]) -> str | None:
        """Each is made once, since the job keeps all that it makes."""
        job, pages = self._job, self._pages
        if not job:
            raise Error("a result that was closed, pickled or copied has no pages")
        with job.lock:
            if write.__name__ not in pages:
                job.require_same_arrays()
                page = write(job.handle)
                job.check()
                pages[write.__name__] = decode(page) if page else None
        return pages[write.__name__]

    def _write(self, page: str | None, path: str | os.PathLike[str] | None,
               otherwise: str) -> str | None:
        if page is None:
            raise SettingsError(otherwise)
        if path is None:
            return page
        target = Path(path)
        if target.exists() and any(os.path.exists(each) and target.samefile(each)
                                   for each in self._inputs):
            raise SettingsError(f"{target} is an input, and would be lost")
        target.write_bytes(page.encode())
        return None


class Reviewable(Result):
    def review(self, path: str | os.PathLike[str] | None = None) -> str | None:
        """Writes the page on which a person checks each period's marks, or returns it.

        The page saves a file, which the same call applies as `corrections=`.
        """
        return self._write(self._page(pep.pep_report_review_html), path,
                           "a review needs a sensor: icg, impedance, scg or bcg")


class Analysis(Reviewable):
    """The `Result` of `analyze()`."""

    @property
    def beats(self) -> pd.DataFrame:
        """A row for each heartbeat. Unless its `status` is "ok", its `pep_ms` is NaN."""
        return self.tables["beats"]

    @property
    def periods(self) -> pd.DataFrame:
        """A row for each period of `every`, `epochs` or `events`; or one for the recording."""
        return self.tables["periods"]

    def plot(self) -> "Figure":
        """Draws PEP and RR over time, and the average beats with their marks, in a new figure.

        It needs matplotlib. A closed result has no average beats.
        """
        try:
            from ._plot import plot
        except ModuleNotFoundError as error:
            raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
        review = None
        if job := self._job:
            with job.lock:
                job.require_same_arrays()
                review = job.facts("review")
                job.check()
        return plot(self.beats, self.periods, self.summary, self.warnings, review)


class Hrv(Result):
    """The `Result` of `hrv()`. Its `summary` has the indices, such as "rmssd_ms"."""

    @property
    def periods(self) -> pd.DataFrame:
        """The indices of each period of `every`, `epochs` or `events`; or of the whole."""
        return self.tables["periods"]


class Info(Result):
    """The `Result` of `info()`."""

    @property
    def channels(self) -> pd.DataFrame:
        """A row for each channel. `analyze()` takes its `name` or its `number`."""
        return pd.DataFrame([{"file": file["file"], **channel} for file in self.summary["files"]
                             for channel in file["channels"]])

    @property
    def events(self) -> pd.DataFrame:
        """A row for each marker or annotation."""
        return pd.DataFrame([{"file": file["file"], **event} for file in self.summary["files"]
                             for event in file["events"]],
                            columns=["file", "label", "kind", "time_s", "duration_s"])


class Study(Reviewable):
    """The `Result` of `study()`.

    beats:    each recording's beats table, by the recording's name. One that failed has none.
    profiles: each person's `Profile`.
    """

    beats: dict[str, pd.DataFrame]
    profiles: dict[str, Profile]

    @property
    def periods(self) -> pd.DataFrame:
        """The study table: a row for each recording and period, or for a recording that failed."""
        return self.tables["study"]

    @property
    def changes(self) -> pd.DataFrame:
        """The group's mean of each measure in each period, and its change from the baseline."""
        return self.tables["changes"]
