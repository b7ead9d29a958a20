"""The library's tables as DataFrames. Numbers go through the command's CSV, and so are its own."""
import io
import itertools
from collections.abc import Collection

import pandas as pd

from ._library import decode, pep

# A table without rows cannot be asked which of its columns hold words.
WORDS_OF_BEATS = ("status", "flags", "review", "pulse_status", "origin")


def frame_of_csv(text: bytes, words: Collection[str] = WORDS_OF_BEATS) -> pd.DataFrame:
    """An empty cell is NaN among numbers, and "" among words."""
    names = decode(text.partition(b"\n")[0]).split(",")
    kinds: dict[str, type] = {name: str for name in names if name in words}
    if text.count(b"\n") == 1:
        kinds = {name: int if name == "format_version" else float for name in names} | kinds
    # The cells have at most 15 digits, which pandas reads exactly without its slow "round_trip".
    return pd.read_csv(io.StringIO(decode(text)), dtype=kinds, keep_default_na=False,
                       na_values={name: [""] for name in names if name not in words})


def frame_of_rows(rows: int) -> pd.DataFrame:
    count = pep.pep_rows_count(rows)
    names = itertools.takewhile(bool, (pep.pep_rows_column(rows, i) for i in itertools.count()))
    words = {decode(name): name for name in names if pep.pep_rows_text(rows, name, 0) is not None}
    text = b"".join(pep.pep_rows_csv(rows, line) or b"" for line in range(count + 1))
    frame = frame_of_csv(text, words if count else WORDS_OF_BEATS)
    if b'"' in text:  # CSV guards spreadsheets against a name such as "-10", which must stay as is
        for column, name in words.items():
            frame[column] = [decode(pep.pep_rows_text(rows, name, row)) for row in range(count)]
    return frame
