"""How often the command advises to turn a sensor over, rightly and wrongly."""
from pathlib import Path

from beats import Method, labelled
from marked import ICG_CHANNELS
from same_wave import PATIENT_BCG, patients

ADVICE = "looks upside down"


def _advised(method: Method, paths: list[Path], channels: tuple[object, ...]) -> dict[str, float]:
    return {f"{way} recordings that get it, of {len(paths)}":
            sum(ADVICE in method.run("analyze", path, *channels, *turn).stderr for path in paths)
            for way, turn in (("upright", ()), ("inverted", ("--invert",)))}


def bcg(method: Method, folder: Path) -> dict[str, float]:
    return _advised(method, patients(folder), PATIENT_BCG)


def icg(method: Method, folder: Path) -> dict[str, float]:
    return _advised(method, [path for path, _ in labelled(folder, ".csv")], ICG_CHANNELS)
