"""Writes the binary files that labs keep, as bytes: AcqKnowledge, MATLAB, EDF+ and BDF+.

The layout of AcqKnowledge's files follows the notes of the bioread project.
"""
import io
import struct
import zlib
from collections import namedtuple

import numpy as np
import scipy.io

# An array of int16 is stored as codes, worth `code * gain + zero`; any other as doubles.
AcqChannel = namedtuple("AcqChannel", "name values unit divider gain zero",
                        defaults=("mV", 1, 0.001, 0.25))
AcqLayout = namedtuple("AcqLayout", "number graph_size channel_size marker_dates")
ACQ_VERSIONS = {"3.5": AcqLayout(36, 1896, 122, 0), "3.9": AcqLayout(45, 13104, 262, 0),
                "4.1": AcqLayout(84, 2230, 1714, 0), "4.4": AcqLayout(128, 2414, 1828, 2),
                "5": AcqLayout(132, 2414, 1828, 2)}

# `values` are codes. `ranges` are the physical minimum and maximum, then the digital ones.
EdfSignal = namedtuple("EdfSignal", "name values per_record unit ranges",
                       defaults=("mV", (-32.768, 32.767, -32768, 32767)))

RAMP = np.arange(40, dtype=np.int16)


def _block(size, order, *fields):
    """Zeros, but for each field of (offset, format, values...)."""
    block = bytearray(size)
    for offset, form, *values in fields:
        struct.pack_into(order + form, block, offset, *values)
    return bytes(block)


def _acq_samples(channel, order):
    values = np.asarray(channel.values)
    return values.astype(order + ("i2" if values.dtype == np.int16 else "f8"))


def _acq_graph_header(layout, order, count, rate_hz, compressed):
    fields = [(2, "iih", layout.number, layout.graph_size, count), (16, "d", 1000 / rate_hz)]
    if compressed:
        fields.append((972 if layout.number > 60 else 1936, "i", 1))
    if layout.number < 124:
        return _block(layout.graph_size, order, *fields)
    return _block(layout.graph_size, order, *fields, (2398, "h", 1)) + _block(40, order,
                                                                              (0, "i", 40))


def _acq_channel_header(layout, order, channel, encoding):
    fields = [(0, "i", layout.channel_size), (6, "40s", channel.name.encode(encoding)),
              (68, "20s", channel.unit.encode(encoding)),
              (88, "idd", len(channel.values), channel.gain, channel.zero)]
    if layout.number >= 38:
        fields.append((152 if layout.number > 60 else 250, "h", channel.divider))
    return _block(layout.channel_size, order, *fields)


def _acq_types(layout, order, channels):
    hardware = _block(64, order, (0, "i", 56) if layout.number > 60 else (0, "h", 64))
    sizes = (_acq_samples(channel, order).itemsize for channel in channels)
    return hardware + b"".join(struct.pack(order + "hh", size, 2 if size == 2 else 1)
                               for size in sizes)


def _acq_interleaved(order, channels):
    """Every byte of every sample, sorted by the tick at which the sample is due."""
    stored = [_acq_samples(channel, order) for channel in channels]
    ticks = [np.repeat(np.arange(len(values)) * channel.divider, values.itemsize)
             for channel, values in zip(channels, stored)]
    flat = np.concatenate([values.view("u1") for values in stored])
    return flat[np.argsort(np.concatenate(ticks), kind="stable")].tobytes()


def _acq_markers(layout, order, markers, encoding):
    dates = bytes(8 * layout.marker_dates)
    items = b""
    for sample, text, *kind in markers:
        text = text.encode(encoding) + b"\0"
        if layout.number < 60:
            items += struct.pack(order + "i6xh", sample, len(text) - 1) + text
        else:
            items += (struct.pack(order + "i4xh4s", sample, -1, (*kind, "defl")[0].encode())
                      + dates + struct.pack(order + "h", len(text)) + text)
    if layout.number < 60:
        return struct.pack(order + "ii", len(items), len(markers)) + items
    return struct.pack(order + "iii6x5s2x", 25 + len(dates) + len(items), len(markers) + 1,
                       len(markers), b"defl") + dates + items


def _acq_stream(order, channel, encoding):
    name, unit = channel.name.encode(encoding), channel.unit.encode(encoding)
    samples = _acq_samples(channel, "<").tobytes()
    packed = zlib.compress(samples)
    return (struct.pack(order + "44x4i", len(name), len(unit), len(samples), len(packed))
            + name + unit + packed)


def acq(channels=(AcqChannel("ECG", RAMP), AcqChannel("dZ/dt", RAMP / 8)), rate_hz=1000,
        version="4.4", order=None, compressed=False, markers=(), encoding="utf-8"):
    """`markers` are (sample, text) or (sample, text, type). `order` is "<" or ">".

    Version 3.5 has neither dividers nor compression.
    """
    layout = ACQ_VERSIONS[version]
    order = order or (">" if layout.number > 60 else "<")
    headers = (_acq_graph_header(layout, order, len(channels), rate_hz, compressed)
               + b"".join(_acq_channel_header(layout, order, each, encoding) for each in channels)
               + _acq_types(layout, order, channels))
    after = _acq_markers(layout, order, markers, encoding) + b"A journal.".center(80, b"\0")
    if compressed:
        return headers + after + b"".join(_acq_stream(order, each, encoding) for each in channels)
    return headers + _acq_interleaved(order, channels) + after


def mat(variables=None, compressed=False, version="5"):
    """`variables` maps names to arrays, numbers or texts. `version` is "4" or "5"."""
    file = io.BytesIO()
    scipy.io.savemat(file, variables or {"ecg": RAMP / 8, "fs": 1000.0}, format=version,
                     do_compression=compressed)
    return file.getvalue()


def _padded(width, values):
    return b"".join((value if isinstance(value, bytes) else str(value).encode("latin-1"))
                    .ljust(width) for value in values)


def _edf_lists(onsets_s, annotations, width):
    """For each record, its onset and the annotations that begin in it, as a row of bytes."""
    lists = [f"{onset_s:+.10g}\x14\x14\0" for onset_s in onsets_s]
    for onset_s, duration_s, text in annotations:
        record = max(np.searchsorted(onsets_s, onset_s, "right") - 1, 0)
        duration = "" if duration_s is None else f"\x15{duration_s:.10g}"
        lists[record] += f"{onset_s:+.10g}{duration}\x14{text}\x14\0"
    size = -(-max(len(each.encode()) for each in lists) // width) * width
    return np.array([list(each.encode().ljust(size, b"\0")) for each in lists], "u1")


def _edf_header(signals, bits, fields):
    widths = {"patient": 80, "recording": 80, "date": 8, "time": 8, "header_size": 8,
              "reserved": 44, "record_count": 8, "record_s": 8, "signal_count": 4}
    blanks = [""] * len(signals)
    return ((b"0       " if bits == 16 else b"\xffBIOSEMI")
            + b"".join(_padded(width, [fields[name]]) for name, width in widths.items())
            + _padded(16, (each.name for each in signals)) + _padded(80, blanks)
            + _padded(8, (each.unit for each in signals))
            + b"".join(_padded(8, (each.ranges[end] for each in signals)) for end in range(4))
            + _padded(80, blanks) + _padded(8, (each.per_record for each in signals))
            + _padded(32, blanks))


def edf_plus(signals=(EdfSignal("ECG", RAMP, 10),), record_s=1, annotations=(), onsets_s=None,
             bits=16, **fields):
    """`annotations` are (onset, duration or None, text), in seconds.

    With `onsets_s`, one for each record, the file is EDF+D; with 24 `bits` it is BDF+. `fields`
    replace those of the header, by the names in `_edf_header`.
    """
    kind, width = "EDF" if bits == 16 else "BDF", bits // 8
    count = len(signals[0].values) // signals[0].per_record
    lists = _edf_lists(np.arange(count) * record_s if onsets_s is None else onsets_s,
                       annotations, width)
    pieces = [np.asarray(each.values, "<i4")[:count * each.per_record].copy().view("u1")
              .reshape(-1, 4)[:, :width].reshape(count, -1) for each in signals]
    signals = [*signals, EdfSignal(f"{kind} Annotations", None, lists.shape[1] // width, "",
                                   (-1, 1, -2 ** (bits - 1), 2 ** (bits - 1) - 1))]
    fields = {"patient": "X X X X", "recording": "Startdate 15-MAR-2023 X X X", "date": "15.03.23",
              "time": "12.00.00", "header_size": 256 * (len(signals) + 1),
              "reserved": kind + ("+C" if onsets_s is None else "+D"), "record_count": count,
              "record_s": record_s, "signal_count": len(signals), **fields}
    return _edf_header(signals, bits, fields) + np.hstack([*pieces, lists]).tobytes()
