"""Small synthetic inputs for each fuzz target, laid out as its source file says."""
import gzip
import json
import struct
import sys
import zlib
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
import lab_writers  # noqa: E402
import stream_writers  # noqa: E402

ROWS = [(i / 250, (i * 37 % 19 - 9) / 8, i * 11 % 7) for i in range(24)]
SECOND_FILE = b"\n==>\n"
TIMES, ECG, BCG = np.array(ROWS).T
SIGNALS = {"ECG": ECG, "BCG": BCG / 4}


def rows(pattern, scale=1, start=0):
    return "".join(pattern.format(start + t * scale, a, b, i) + "\n"
                   for i, (t, a, b) in enumerate(ROWS))


def tables():
    plain = "time_s,ecg,bcg\n" + rows("{0},{1},{2}")
    tabs = rows("{0}\t{1}\t{2}")
    labchart = ("Interval=\t0.004 s\nExcelDateTime=\t4.5e+004\t1/3/2024 12:00:00.5\n"
                "TimeFormat=\tStartOfBlock\nDateFormat=\t\nChannelTitle=\tECG\tBCG\n"
                "Range=\t2.000 mV\t10.000 V\n" + tabs + "0.096\t1\t2\t#* a comment\n")
    device = {"00:00": {"sampling rate": 250, "column": ["nSeq", "DI", "CH1", "CH2"],
                        "label": ["CH1", "CH2"], "sensor": ["ECG", "XYZ"], "resolution": [12, 12]}}
    texts = [
        plain, tabs, rows("{1} {2}"), plain.replace("\n", "\r"),
        "\ufeffA title\r\n\r\n" + plain.replace(",", ";").replace(".", ","),
        '# note\nt|"a ""b""\nc"|z\nms|mV|g\n' + rows("{0:.0f}|{1}|NaN", 1000) + "Mean|1|2\n",
        plain + rows("{0},{1},", start=9),
        "time,ecg\n" + rows("2024-03-01T23:59:{0:06.3f}+05:30,{1}"),
        "time,ecg\n" + rows("01-Mar-2024 11:59:{0:06.3f} PM,{1}"),
        "time,ecg\n" + rows("23:59:{0:06.3f},{1}"),
        "time,seconds_elapsed,z,y\n" + rows("1709251198{3:03}000000,{0},{1},{2}"),
        '"Time (s)","Acceleration x (m/s^2)"\n' + rows("{0:E},{1:E}"),
        '"sep=\t"\nS_Timestamp_Unix_CAL\tS_ECG_CAL\t\nms\tmV\t\n'
        + rows("{0:.13E}\t{1}\t", 1000, 1.58e12),
        f"# OpenSignals Text File Format\n# {json.dumps(device)}\n# EndOfHeader\n"
        + rows("{3}\t0\t{1}\t{2}\t"),
        2 * labchart,
        "rest.acq\n4 msec/sample\n2 channels\nECG, X\nmV\nICG - Derivative, NICO100C\nOhms/sec\n"
        "min\tCH1\tCH2\t\n\t24\t24\t\n" + rows("{0:.5f}\t{1}\t{2}\t", 1 / 60),
        "Sample Rate:\t250.0\nTime (s)\tECG\tdZdt\n" + tabs,
        "ECG\n01-03-24/12:00:00\nSubject Id: 1\n" + rows("{0:.0f} {2}", 1000)]
    return [text.encode() for text in texts] + [
        plain.encode("utf-16"), ("t,\xb5V\n" + rows("{0},{1}")).encode("cp1252"),
        gzip.compress(plain.encode(), mtime=0)]


def edf(version, kind, sample_bytes):
    """Two records of an ECG, a slower BCG and, if there is a `kind`, annotations."""
    most = 2 ** (8 * sample_bytes - 1) - 1
    signals = [("ECG", "", "mV", -1, 2, -most - 1, most, "", 12, ""),
               ("BCG", "", "g", -1, 1, 0, 4095, "", 5, "")]
    if kind:
        signals.append((kind[:3] + " Annotations", "", "", -1, 1, -most - 1, most, "", 8, ""))
    fields = [(version, 8), ("X X X X", 80), ("Startdate 01-MAR-2024 X X X", 80), ("01.03.24", 8),
              ("12.00.00", 8), (256 * (len(signals) + 1), 8), (kind, 44), (2, 8), (0.1, 8),
              (len(signals), 4)]
    for values, width in zip(zip(*signals), (16, 80, 8, 8, 8, 8, 8, 80, 8, 32)):
        fields += [(value, width) for value in values]
    content = "".join(str(value).ljust(width) for value, width in fields).encode("latin-1")
    for start in (b"+0", b"+0.1"):
        content += bytes(range(17 * sample_bytes))
        content += (start + b"\x14\x14").ljust(8 * sample_bytes, b"\0") if kind else b""
    return content


def with_defaults(contents):
    return [b"\0" + content for content in contents]


def joined(*recordings):
    """Each recording is a list of its files."""
    return with_defaults(map(SECOND_FILE.join, recordings))


def recordings():
    two_clocks = tables()[0] + SECOND_FILE + ("t,az\n" + rows("{0},{1}", 0.7, 0.01)).encode()
    return with_defaults(tables()) + [b"\x40" + two_clocks]


def edf_files():
    notes = [(0.5, None, "rest"), (2.25, 1.5, "\xb5")]
    return with_defaults([
        edf("0", "", 2), edf("\xffBIOSEMI", "", 3), edf("\xffBIOSEMI", "BDF+C", 3),
        lab_writers.edf_plus(annotations=notes),
        lab_writers.edf_plus(annotations=notes, onsets_s=[0, 1, 5, 6.5], record_count=-1)])


def acq_files():
    channels = [lab_writers.AcqChannel("ECG", (800 * ECG).astype(np.int16)),
                lab_writers.AcqChannel("dZ/dt", BCG[::2], divider=2)]
    markers = [(0, "Segment 1", "apnd"), (9, "rest")]
    return with_defaults([lab_writers.acq(version="3.5", markers=markers)] + [
        lab_writers.acq(channels, 250, version, compressed=compressed, markers=markers)
        for version, compressed in (("3.9", False), ("3.9", True), ("4.1", False), ("4.1", True),
                                    ("5", False), ("5", True))])


def mat_files():
    export = {"data": np.column_stack([ECG, BCG]), "labels": ["ECG", "BCG"], "units": ["mV", "g"],
              "isi": 4.0, "isi_units": "ms"}
    vectors = {"ecg": ECG.astype(np.float32), "bcg": BCG.astype(np.int16), "fs": 250}
    nested = {**export, "labels": np.array(["ECG", "\xb5"], object), "notes": {"age": 30}}
    return with_defaults([lab_writers.mat(export, version="4")] + [
        lab_writers.mat(variables, compressed)
        for variables in (export, vectors, nested) for compressed in (False, True)])


def wfdb_records():
    codes = {"ECG": 8 * ECG, "BCG": BCG}
    plain = [stream_writers.wfdb("r", codes, 250, form).values()
             for form in stream_writers.WFDB_BITS]
    segment = stream_writers.wfdb("s", codes, 250).values()
    framed = (b"# note\nr 3 250/360 8 12:00:00 1/3/2024\nr.dat 212x2:1+3 200(8)/mV 12 0 0 0 0 A,\n"
              b"r.dat 212 0 12 0 0 0 0 B\ns.dat 16\n")
    layout = b"t 2 250 0\n~ 0 1/mV 16 0 0 0 0 BCG\n~ 0 1/mV 16 0 0 0 0 ECG\n"
    return joined(*plain, [framed, bytes(range(96)), *segment],
                  [b"r/3 2 250 53\ns 24\n~ 5\ns 24\n", b"", *segment],
                  [b"r/4 2 250 548\nt 0\ns 24\n~ 500\ns 24\n", b"", *segment, layout])


def xdf_files():
    stream, frames = stream_writers.xdf_stream, np.column_stack([8 * ECG, BCG])
    offsets = [(i / 50, 7 + i / 50, -7 + i * 1e-5) for i in range(5)]
    markers = stream("Marks", 0, ["a"], [["rest"], ["\xb5"]], [0.01, 0.05], kind="string")
    regular = [stream("ECG", 250, list(SIGNALS), frames, 7 + TIMES, arrivals=TIMES, kind=kind,
                      offsets=offsets, per_chunk=10) for kind in stream_writers.XDF_TYPES]
    restarted = stream("B", 250, ["z"], frames[:, :1], np.where(TIMES < 0.05, 90 + TIMES, TIMES),
                       arrivals=TIMES, offsets=[(0, 90, -90), (0.06, 0.06, 0)], per_chunk=4)
    sparse = stream("C", 250, ["z"], frames[:, :1], np.where(BCG, np.nan, TIMES), arrivals=TIMES)
    return with_defaults(
        [stream_writers.xdf(each) for each in regular]
        + [stream_writers.xdf(regular[2], markers, restarted),
           stream_writers.xdf(sparse, stream("D", 0, ["n"], [[3]], [0.02]),
                              stream("E", 9, ["x"], [], []))])


def bids_files():
    events = b"onset\tduration\ttrial_type\tvalue\n0.01\tn/a\trest\t1\n0.05\t2\tn/a\t2\n"
    signals = {**SIGNALS, "trigger": np.where(BCG, BCG, np.nan)}
    return joined(*([*stream_writers.bids("r", signals, 250, -1.5, ending).values(), events]
                    for ending in (".tsv", ".tsv.gz")))


def brainvision_files():
    markers = [("Stimulus", "S, 1", 3, 1), ("New Segment", "", 9, 5)]
    layouts = [("INT_16", "MULTIPLEXED"), ("UINT_16", "VECTORIZED"), ("INT_32", "MULTIPLEXED"),
               ("IEEE_FLOAT_32", "VECTORIZED"), ("ASCII", "MULTIPLEXED")]
    return joined(*(stream_writers.brainvision({"ECG": ECG + 2, "BCG": BCG}, 250, *layout, markers,
                                               0.01, order).values()
                    for layout, order in zip(layouts, "<<><<")))


def pictures():
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    png = (b"IHDR" + struct.pack(">IIB4x", 1, 1, 8), b"IDAT" + zlib.compress(bytes(2)), b"IEND")
    return [b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, png)),
            bytes.fromhex("ffd8 ffc0000b080001000101011100 ffda0008010100003f00 00 ffd9"),
            b"BM" + struct.pack("<I4xIIiiHH28x", 58, 54, 40, 1, 1, 1, 24)]


def status(stream, samples):
    return struct.pack("<4B2H6BHfI3Q5I", 0x82, 1, 1, 1, 1000, 2, 3, 1, 0, 0, 32, 32, 3700, 1000,
                       stream, 5000 * stream, 5000 * stream + samples, samples, samples // 60,
                       0, 0, 0, 0)


QRS_TICKS, WAVE_TICKS = 72, 160  # samples of a profile's QRS, and of each template
PACKET = bytes(range(240))
BEAT = struct.pack("<4BIq10f", 0x81, 1, 0, 0, 0, 30, 0.5, 800, -40, 50, 70, 70, 2, 5, 1, 70)
PIECE = struct.pack("<BH", 0x17, 32) + bytes(range(16))
ANSWER = struct.pack("<4B2HB", 0x83, 0x1A, 0, 1, 300, 32, 16) + bytes(range(16))


def deliveries():
    session = [status(1, 0), PACKET, BEAT, PACKET, ANSWER, status(1, 180), status(2, 0), PACKET]
    return [b"".join(bytes([0, len(message)]) + message for message in session),
            b"".join(bytes([2, len(message)]) + message + struct.pack("<IIB", i, 60 * (i // 2), 1)
                     for i, message in enumerate(session))]


def profile_events():
    """A BCG's profile of one template is sent, less its checksum, and then used and read."""
    qrs = bytes(max(0, 120 - 30 * abs(i - QRS_TICKS // 2)) for i in range(QRS_TICKS))
    wave = bytes((i * 16) % 256 for i in range(WAVE_TICKS))
    profile = (b"PEPP" + struct.pack("<4B5f", 1, 1, 1, 0, 0, 0, QRS_TICKS // 2, 1, 0.01) + qrs
               + struct.pack("<2H2f", 800, 10, 80, 120) + wave)
    first = min(len(profile), 255)
    return (bytes([7, first, len(profile) - first]) + profile
            + struct.pack("<2BH", 0, 0x18, len(profile) + 4) + bytes([0, 0x1A, 0, 0]))


def device_events():
    both_at_250_hz = bytes([0, 0x10, 3, 0, 0, 0x02, 250, 0])
    connect_and_start = bytes([6, 1, 0, 0x11, 0, 0])
    a_second = bytes([2, 250, 200, 0, 0x11, 0, 0])
    return [bytes([kind]) + connect_and_start + both_at_250_hz + given + seconds * a_second
            for kind, seconds in ((0, 1), (1, 1), (2, 14), (3, 14))
            for given in (b"", profile_events())]


PROFILE_FILE = (Path(__file__).parents[1] / "interface" / "stored" / "profile.json").read_bytes()


def profiles():
    """The stored profile as each sensor's, with its one template repeated, for three hearts."""
    stored = bytes.fromhex(json.loads(PROFILE_FILE)["bytes"])
    head, template, checksum = stored[:-176], stored[-176:-4], stored[-4:]
    return [bytes([pep]) + head[:5] + bytes([sensor, count]) + head[7:]
            + count * template + checksum
            for sensor in (1, 2, 3) for pep, count in ((0, 2), (50, 1), (130, 11))]


SEEDS = {
    "messages": [b"\x02\xe8\x03", b"\x06\0", PACKET, BEAT, BEAT + bytes(4), status(1, 60), PIECE,
                 ANSWER],
    "receiver": deliveries(),
    "device": device_events(),
    "table": with_defaults(tables()),
    "recording": recordings(),
    "acq": acq_files(),
    "mat": mat_files(),
    "edf": edf_files(),
    "wfdb": wfdb_records(),
    "xdf": xdf_files(),
    "bids": bids_files(),
    "brainvision": brainvision_files(),
    "image_outline": pictures(),
    "profile": profiles(),
    "profile_file": [PROFILE_FILE, PROFILE_FILE.replace(b"landmark_ms", b"x"), b"[]"],
}
