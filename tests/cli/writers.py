"""Writes one recording in each format. `signals` maps names to arrays of millivolts."""
import json

import numpy as np


def rows(columns, delimiter, end=""):
    return "".join(delimiter.join(row) + end + "\n" for row in zip(*columns))


def cells(values, pattern="{:.4f}"):
    return [pattern.format(value) for value in values]


def times(signals, rate_hz):
    return np.arange(len(next(iter(signals.values())))) / rate_hz


def texts(signals):
    return [cells(values) for values in signals.values()]


def opensignals(signals, rate_hz, device="biosignalsplux", wrap=65536, keep=slice(None)):
    labels = [f"CH{i + 1}" for i in range(len(signals))]
    header = {"00:07:80": {"device": device, "sampling rate": rate_hz, "label": labels,
                           "sensor": [name.upper() for name in signals],
                           "column": ["nSeq", "DI", *labels]}}
    numbers = np.arange(len(times(signals, rate_hz))) + wrap - 3
    columns = [cells(numbers % wrap, "{}"), cells(0 * numbers, "{}"), *texts(signals)]
    described = "".join(f"# {line}\n" for line in json.dumps(header, indent=1).splitlines())
    return (f"# OpenSignals Text File Format\n{described}# EndOfHeader\n"
            + rows([np.array(column)[keep] for column in columns], "\t", "\t"))


def labchart(signals, rate_hz, start_day=45000.5):
    lines = rows([cells(times(signals, rate_hz)), *texts(signals)], "\t").splitlines()
    lines[7] += "\t#* sits down"
    header = {"Interval": [f"{1 / rate_hz} s"], "ExcelDateTime": [f"{start_day:.12f}", "3/15/2023"],
              "TimeFormat": ["StartOfBlock"], "DateFormat": [""], "ChannelTitle": list(signals),
              "Range": ["10.000 V"] * len(signals), "UnitName": ["mV"] * len(signals),
              "TopValue": ["*"] * len(signals), "BottomValue": ["*"] * len(signals)}
    return "\n".join([*("\t".join([f"{key}=", *values]) for key, values in header.items()),
                      *lines, ""])


def shimmer(signals, rate_hz):
    stamps = cells(1.58e12 + 1000 * times(signals, rate_hz), "{:.16E}")
    names = "\t".join(["S_Timestamp_Unix_CAL", *(f"S_{name.upper()}_CAL" for name in signals)])
    return (f'"sep=\t"\n{names}\t\nms\t' + "mV\t" * len(signals) + "\n"
            + rows([stamps, *texts(signals)], "\t", "\t"))


def phone(signals, rate_hz):
    seconds = times(signals, rate_hz)
    stamps = [str(1709251198000000000 + round(time * 1e9)) for time in seconds]
    return (",".join(["time", "seconds_elapsed", *signals]) + "\n"
            + rows([stamps, cells(seconds), *texts(signals)], ","))


def biopac(signals, rate_hz):
    minutes = times(signals, rate_hz) / 60
    described = "".join(f"{name.upper()} - raw, DA100C\nmV\n" for name in signals)
    titles = "\t".join(["min", *(f"CH{i + 1}" for i in range(len(signals)))])
    return (f"study.acq\n{1000 / rate_hz:g} msec/sample\n{len(signals)} channels\n{described}"
            f"{titles}\t\n" + f"\t{len(minutes)}" * len(signals) + "\t\n"
            + rows([cells(minutes, "{:.4g}"), *texts(signals)], "\t", "\t"))


def mindware(signals, rate_hz):
    body = rows([cells(times(signals, rate_hz), "{:.3f}"), *texts(signals)], "\t")
    return (f"Sample Rate:\t{rate_hz:.1f}\n" + "\t".join(["Time (s)", *signals]) + "\n"
            + body).replace(".", ",")


def vu_ams(name, values, rate_hz):
    stamps = cells(123456 + 1000 * np.arange(len(values)) / rate_hz, "{:.0f}")
    return (f"{name.upper()}\nStart: 15-03-23/12:00:00\nSubject Id: 17\n"
            + rows([stamps, cells(values)], "  "))


def edf(signals, rate_hz, bits=16):
    """Records of 2 s, with a digital range that is not symmetric."""
    def fields(width, values):
        return b"".join(str(value).ljust(width).encode() for value in values)

    count, per_record = len(signals), 2 * rate_hz
    records = len(times(signals, rate_hz)) // per_record
    low, high = -2 ** (bits - 2), 2 ** (bits - 1) - 1
    header = ((b"0       " if bits == 16 else b"\xffBIOSEMI") + fields(80, ["X", "X"])
              + fields(8, ["15.03.23", "12.00.00", 256 * (count + 1)])
              + fields(44, ["" if bits == 16 else "24BIT"]) + fields(8, [records, 2])
              + fields(4, [count]) + fields(16, signals) + fields(80, [""] * count)
              + b"".join(fields(8, [value] * count) for value in ("mV", -2, 3, low, high))
              + fields(80, [""] * count) + fields(8, [per_record] * count)
              + fields(32, [""] * count))
    codes = np.array([np.round(low + (values[:records * per_record] + 2) / 5 * (high - low))
                      for values in signals.values()]).astype("<i4")
    ordered = np.ascontiguousarray(codes.reshape(count, records, per_record).swapaxes(0, 1))
    return header + ordered.view("u1").reshape(-1, 4)[:, :bits // 8].tobytes()
