"""Runs fuzz targets on their seeds and on the inputs in regressions/ that once broke them.

With --seconds, the programs must be libFuzzer's, and each then searches for that long. What it
learns and what it finds stay in FOLDER/work/TARGET.
"""
import argparse
import subprocess
import sys
from pathlib import Path

from seeds import SEEDS

REGRESSIONS = Path(__file__).resolve().parent / "regressions"
HANG_S = 25
LONGEST_INPUT = 4096


def passes(folder, target, seconds):
    work = folder / "work" / target
    corpus = work / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    known = SEEDS[target] + [path.read_bytes() for path in sorted(REGRESSIONS.glob(f"{target}/*"))]
    paths = [corpus / f"seed-{i}" for i in range(len(known))]
    for path, content in zip(paths, known):
        path.write_bytes(content)
    search = [corpus, f"-max_total_time={seconds}", f"-timeout={HANG_S}",
              f"-max_len={max(LONGEST_INPUT, *map(len, known))}", f"-artifact_prefix={work}/"]
    done = subprocess.run([folder / f"fuzz_{target}", *(search if seconds else paths)], cwd=work,
                          stderr=subprocess.PIPE, text=True, errors="replace",
                          timeout=seconds + HANG_S * len(known))
    (work / "log").write_text(done.stderr, "utf-8")
    lines = done.stderr.splitlines()
    print(f"{target}:", "\n".join(lines[-60:] if done.returncode else lines[-1:]), flush=True)
    return done.returncode == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the programs were built")
    parser.add_argument("targets", nargs="*", help=f"default: {' '.join(SEEDS)}")
    parser.add_argument("--seconds", type=int, default=0)
    args = parser.parse_args()
    if not set(args.targets) <= set(SEEDS):
        parser.error(f"the targets are {', '.join(SEEDS)}")
    results = [passes(args.folder.resolve(), target, args.seconds)
               for target in args.targets or SEEDS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
