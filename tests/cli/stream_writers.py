"""Writes XDF, BIDS, BrainVision and WFDB from their definitions. Where a recording has several
files, the result maps their names to their bytes."""
import gzip
import json
import struct
from xml.sax.saxutils import escape

import numpy as np

XDF_TYPES = {"float32": "<f4", "double64": "<f8", "int8": "i1", "int16": "<i2", "int32": "<i4",
             "int64": "<i8"}
VISION_TYPES = {"INT_16": "i2", "UINT_16": "u2", "INT_32": "i4", "IEEE_FLOAT_32": "f4"}
WFDB_BITS = {8: 8, 16: 16, 24: 24, 32: 32, 61: 16, 80: 8, 160: 16, 212: 12, 310: 10, 311: 10}


def xdf_length(count):
    return struct.pack("<BB" if count < 256 else "<BI", 1 if count < 256 else 4, count)


def xdf_chunk(tag, content):
    return xdf_length(2 + len(content)) + struct.pack("<H", tag) + content


def xdf_values(row, kind):
    if kind == "string":
        return b"".join(xdf_length(len(text.encode())) + text.encode() for text in row)
    return np.asarray(row, XDF_TYPES[kind]).tobytes()


def xdf_stream(name, rate_hz, labels, rows, stamps, *, arrivals=None, offsets=(), kind="float32",
               per_chunk=100):
    """Chunks as (when each reaches the recorder, tag, content). A stamp of NaN is left out.
    `offsets` are (when it reaches the recorder, the stream's time, the offset)."""
    channels = "".join(f"<channel><label>{escape(label)}</label><unit>mV</unit></channel>"
                       for label in labels)
    header = (f'<?xml version="1.0"?><info><name>{escape(name)}</name>'
              f"<channel_count>{len(labels)}</channel_count>"
              f"<nominal_srate>{rate_hz}</nominal_srate><channel_format>{kind}</channel_format>"
              f"<desc><channels>{channels}</channels></desc></info>")
    samples = [(b"\0" if np.isnan(stamp) else struct.pack("<Bd", 8, stamp)) + xdf_values(row, kind)
               for stamp, row in zip(stamps, rows)]
    arrivals = stamps if arrivals is None else arrivals
    chunks = [(-np.inf, 2, header.encode()), (np.inf, 6, b"<info/>")]
    for first in range(0, len(samples), per_chunk):
        part = samples[first:first + per_chunk]
        chunks.append((arrivals[first + len(part) - 1], 3, xdf_length(len(part)) + b"".join(part)))
    return chunks + [(when, 4, struct.pack("<2d", *rest)) for when, *rest in offsets]


def xdf(*streams):
    chunks = [(when, xdf_chunk(tag, struct.pack("<I", number) + content))
              for number, stream in enumerate(streams, 1) for when, tag, content in stream]
    return (b"XDF:" + xdf_chunk(1, b"<info><version>1.0</version></info>")
            + b"".join(chunk for _, chunk in sorted(chunks, key=lambda each: each[0])))


def bids(stem, signals, rate_hz, start_s=0, ending=".tsv.gz"):
    table = "".join("\t".join("n/a" if np.isnan(value) else f"{value:.4f}" for value in row) + "\n"
                    for row in zip(*signals.values())).encode()
    sidecar = {"SamplingFrequency": rate_hz, "StartTime": start_s, "Columns": list(signals),
               **{name: {"Units": "mV"} for name in signals}}
    return {stem + ending: gzip.compress(table, mtime=0) if ending.endswith("gz") else table,
            stem + ".json": json.dumps(sidecar, indent=1).encode()}


def brainvision(signals, rate_hz, kind="INT_16", orientation="MULTIPLEXED", markers=(),
                resolution=0.0001, order="<"):
    """`kind` may also be ASCII. `markers` are (type, description, sample from 0, samples)."""
    codes = np.array(list(signals.values())) / resolution
    codes = codes if "FLOAT" in kind else codes.round()
    codes = codes.T if orientation == "MULTIPLEXED" else codes
    if kind == "ASCII":
        layout = "[ASCII Infos]\nDecimalSymbol=.\nSkipLines=1\nSkipColumns=0\n"
        lines = [signals, *([f"{code:.1f}" for code in row] for row in codes)]
        samples = "".join(" ".join(line) + "\r\n" for line in lines).encode()
    else:
        layout = (f"[Binary Infos]\nBinaryFormat={kind}\n"
                  + ("UseBigEndianOrder=YES\n" if order == ">" else ""))
        samples = codes.astype(order + VISION_TYPES[kind]).tobytes()
    common = "[Common Infos]\nCodepage=UTF-8\nDataFile=r.eeg\n"
    header = (f"Brain Vision Data Exchange Header File Version 1.0\n; A comment\n\n{common}"
              f"MarkerFile=r.vmrk\nDataFormat={'ASCII' if kind == 'ASCII' else 'BINARY'}\n"
              f"DataOrientation={orientation}\nNumberOfChannels={len(signals)}\n"
              f"DataPoints={codes.size // len(signals)}\nSamplingInterval={1e6 / rate_hz:g}\n\n"
              f"{layout}\n[Channel Infos]\n")
    for number, name in enumerate(signals, 1):
        header += "Ch{}={},,{},mV\n".format(number, name.replace(",", r"\1"), resolution)
    marks = (f"Brain Vision Data Exchange Marker File, Version 1.0\n\n{common}\n[Marker Infos]\n"
             "Mk1=New Segment,,1,1,0,20240301110538634000\n")
    for number, (what, label, sample, count) in enumerate(markers, 2):
        marks += "Mk{}={},{},{},{},0\n".format(number, what, label.replace(",", r"\1"), sample + 1,
                                               count)
    return {"r.vhdr": header.replace("\n", "\r\n").encode(), "r.eeg": samples,
            "r.vmrk": marks.replace("\n", "\r\n").encode()}


def wfdb_packed(codes, form):
    """The bytes of a signal file. For format 8, `codes` are the differences."""
    bits = WFDB_BITS[form]
    codes = np.asarray(codes, np.int64) + (2 ** (bits - 1) if form in (80, 160) else 0)
    codes &= 2 ** bits - 1
    if bits % 8 == 0:
        octets = codes.astype("<u4").view("u1").reshape(-1, 4)[:, :bits // 8]
        return (octets[:, ::-1] if form == 61 else octets).tobytes()
    if form == 212:
        a, b = np.append(codes, [0] * (len(codes) % 2)).astype(int).reshape(-1, 2).T
        return np.column_stack([a & 255, a >> 8 | b >> 8 << 4, b & 255]).astype("u1").tobytes()
    a, b, c = np.append(codes, [0] * (-len(codes) % 3)).astype(int).reshape(-1, 3).T
    words = (a << 1 | (c & 31) << 11 | b << 17 | c >> 5 << 27 if form == 310
             else a | b << 10 | c << 20)
    return words.astype("<u4").tobytes()


def wfdb(record, codes, rate_hz, form=16, gain=1000):
    """`codes` maps the signals' names to whole numbers."""
    frames = np.column_stack(list(codes.values())).astype(np.int64)
    stored = np.diff(frames, axis=0, prepend=frames[:1]) if form == 8 else frames
    header = f"{record} {len(codes)} {rate_hz} {len(frames)}\n" + "".join(
        f"{record}.dat {form} {gain}/mV {WFDB_BITS[form]} 0 {first} 0 0 {name}\n"
        for name, first in zip(codes, frames[0]))
    return {f"{record}.hea": header.encode(), f"{record}.dat": wfdb_packed(stored.ravel(), form)}
