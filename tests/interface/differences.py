"""How today's interface differs from its record."""
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]


class Differences(NamedTuple):
    breaks: list[str]
    additions: list[str]


def run(*words: object, folder: Path | None = None) -> str:
    """What a program prints. It must succeed."""
    done = subprocess.run(list(map(str, words)), cwd=folder, stdin=subprocess.DEVNULL,
                          capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(f"{' '.join(done.args)} failed:\n{done.stderr}")
    return done.stdout


def as_text(facts: Iterable[str]) -> str:
    return "".join(f"{fact}\n" for fact in sorted(set(facts)))


def of_facts(recorded: str, current: str) -> Differences:
    """Each line is a promise, so a changed one is a break as well as an addition."""
    old, new = set(recorded.splitlines()), set(current.splitlines())
    return Differences([f"no longer: {fact}" for fact in sorted(old - new)], sorted(new - old))
