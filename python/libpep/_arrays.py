"""Turns arrays and Series into the library's samples, and refuses those that would mislead it."""
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import SettingsError

Samples = NDArray[np.float32]

# A signal that spans fewer steps of a float32 than a 12-bit converter has is spoilt by rounding.
LEAST_FLOAT_STEPS = 4096
MOST_VALUES_JUDGED = 100_000
# A lost sample doubles a step of the index. Rounded stamps stray by less than half of one.
STEP_TOLERANCE = 0.5
# Real clocks are off their nominal rate by a tenth of this. It moves a PEP by under 1 ms.
RATE_TOLERANCE = 0.005
SECONDS_IN_TIME_UNITS = (1, 1e-3, 1e-6, 1e-9, 60)


def numbers_of(name: str, values: Any) -> NDArray[Any]:
    """One dimension of real numbers, with NaN for what is masked or missing."""
    if isinstance(values, pd.Series) and not isinstance(values.dtype, np.dtype) and \
            pd.api.types.is_numeric_dtype(values.dtype):
        values = values.to_numpy(float, na_value=np.nan)
    array: NDArray[Any] = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise SettingsError(f"{name} must hold real numbers, not {array.dtype}; "
                            "a missing one is NaN")
    if array.ndim != 1:
        raise SettingsError(f"{name} must have one dimension, but its shape is {array.shape}")
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        array = np.where(values.mask, np.nan, array)
    return array


def samples_of(name: str, values: Any) -> Samples:
    """A contiguous float32 array is not copied."""
    array = numbers_of(name, values)
    with np.errstate(over="ignore"):
        samples: Samples = np.require(array, np.float32, ["C", "A"])
    if samples.size and (np.isinf(np.fmax.reduce(samples)) or np.isinf(np.fmin.reduce(samples))):
        raise SettingsError(f"{name} is infinite or too large at sample "
                            f"{np.argmax(np.isinf(samples))}; a missing sample is NaN")
    if not np.can_cast(array.dtype, np.float32):
        require_precision(name, array[::array.size // MOST_VALUES_JUDGED + 1].astype(float))
    return samples


def require_precision(name: str, values: NDArray[np.float64]) -> None:
    values = values[~np.isnan(values)]
    if values.size:
        low, middle, high = np.percentile(values, [1, 50, 99])
        if 0 < high - low < LEAST_FLOAT_STEPS * np.spacing(np.float32(abs(middle))) and \
                np.any(values.astype(np.float32) != values):
            raise SettingsError(
                f"{name} varies by {high - low:.3g} about {middle:.9g}, which the library's 32-bit "
                "samples would round away; subtract that offset")


def common_index(columns: Mapping[str, Any]) -> Any:
    """The index of the Series among the columns, or None. Values are paired by their places."""
    lengths = {name: len(values) for name, values in columns.items()}
    if len(set(lengths.values())) > 1:
        raise SettingsError("the lengths differ: " + ", ".join(
            f"{name} has {length}" for name, length in lengths.items()))
    indexes = [(name, values.index) for name, values in columns.items()
               if isinstance(values, pd.Series)]
    for name, index in indexes[1:]:
        if not index.equals(indexes[0][1]):
            raise SettingsError(f"{indexes[0][0]} and {name} have different indexes; align them, "
                                "or pass .to_numpy() of each to pair them as they stand")
    return indexes[0][1] if indexes else None


def is_time(index: Any) -> bool:
    return isinstance(index, (pd.DatetimeIndex, pd.TimedeltaIndex))


def even_step(index: Any) -> float | None:
    """The step of an index of numbers, or that of times in seconds. It must be even."""
    if index is None or len(index) < 2:
        return None
    if isinstance(index, pd.RangeIndex) and index.step > 0:
        return float(index.step)
    if not is_time(index) and not pd.api.types.is_numeric_dtype(index.dtype):
        return None
    places = (index - index[0]) / pd.Timedelta(seconds=1) if is_time(index) else index
    steps = np.diff(np.asarray(places, float))
    step = float(np.mean(steps))
    if not np.all(np.abs(steps - step) < STEP_TOLERANCE * step):
        at = int(np.argmax(np.abs(steps - np.median(steps))))
        raise SettingsError(
            f"the index does not rise evenly: {index[at]} is followed by {index[at + 1]}. If "
            "values were left out, put NaN in their place, or pass a DataFrame with their times "
            "and no rate_hz; if none were, pass .to_numpy()")
    return step


def rate_of(index: Any, rate_hz: float | None) -> float:
    """The sampling rate, which an index of times gives or must agree with."""
    step = even_step(index)
    if rate_hz is None and step and is_time(index):
        return 1 / step
    if isinstance(rate_hz, bool) or not isinstance(rate_hz, (int, float, np.number)):
        raise SettingsError(f"arrays need their sampling rate as a number, not rate_hz={rate_hz!r}")
    # Whole numbers may count samples. Fractions are times, in a unit that is not stated.
    if step and (is_time(index) or (index.dtype.kind == "f" and step != 1)):
        units = (1,) if is_time(index) else SECONDS_IN_TIME_UNITS
        if not any(abs(step * unit * rate_hz - 1) < RATE_TOLERANCE for unit in units):
            raise SettingsError(
                f"rate_hz is {rate_hz}, but the index steps by {step:.6g}, which in seconds is "
                f"{1 / step:.6g} Hz; if the index is wrong, pass .to_numpy()")
    return float(rate_hz)
