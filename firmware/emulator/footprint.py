"""Measures the image's memory and instructions, and fails if a target is missed."""
import argparse
import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RECORDING = Path(__file__).resolve().parents[2] / "data/recordings/wearable_bcg.csv"

ESTIMATOR_FLASH_BYTES = 32 * 1024
ESTIMATOR_RAM_BYTES = 16 * 1024
STACK_BYTES = 2 * 1024
MEAN_INSTRUCTIONS = 400
WORST_BLOCK_INSTRUCTIONS = 64_000_000 * 60 // 1000 // 4  # a quarter of a block's 60 ms

HEAP = re.compile(r"_*(malloc|calloc|realloc|free|memalign|sbrk)(_r)?")
DOUBLE = re.compile(r"__aeabi_(c?d\w+|\w+2d)|__[a-z]+df[a-z]*\d?")

Profile = dict[str, Any]


@dataclass
class Figure:
    name: str
    value: float
    target: int | None = None

    def is_missed(self) -> bool:
        return self.target is not None and self.value > self.target

    def __str__(self) -> str:
        target = "" if self.target is None else self.target
        line = f"{self.name:<58}{self.value:>8.0f}{target:>9}"
        return line + "  MISSED" if self.is_missed() else line.rstrip()


def output_of(*command: str | Path) -> str:
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if result.returncode != 0:
        sys.exit(f"{command[0]} failed")
    return result.stdout


def flash_and_ram(elf: Path) -> tuple[int, int]:
    text, data, bss = map(int, output_of("arm-none-eabi-size", elf).splitlines()[1].split()[:3])
    return text + data, data + bss


def symbols_matching(pattern: re.Pattern[str], elf: Path) -> list[str]:
    names = output_of("arm-none-eabi-nm", "--format=just-symbols", elf).split()
    return [name for name in names if pattern.fullmatch(name)]


def measure(folder: Path, output: str, playback: list[str]) -> Profile:
    profile: Profile = json.loads(output_of(
        folder / "pep-emulator", folder / "pep-xiao-ble.elf", *playback, "--profile", output))
    if profile["losses"] or not profile["timed_beats"]:
        sys.exit("The run lost samples or timed no beat, so its figures would be too low.")
    return profile


def memory_figures(folder: Path, runs: list[Profile]) -> list[Figure]:
    flash, ram = flash_and_ram(folder / "pep-xiao-ble.elf")
    estimator_flash, estimator_ram = flash_and_ram(folder / "estimator-alone.elf")
    return [
        Figure("Flash, whole image (bytes)", flash),
        Figure("Flash, estimator with its libc and libm", estimator_flash, ESTIMATOR_FLASH_BYTES),
        Figure("Static RAM, whole image with its stack", ram),
        Figure("Static RAM, estimator at 1 kHz",
               estimator_ram + runs[0]["estimator_bytes_on_host"], ESTIMATOR_RAM_BYTES),
        Figure("Peak stack", max(run["stack_bytes"] for run in runs), STACK_BYTES)]


def instruction_figures(label: str, run: Profile) -> list[Figure]:
    pairs = run["sample_pairs"]
    return [
        Figure(f"{label}: instructions a sample pair", run["instructions"] / pairs,
               MEAN_INSTRUCTIONS),
        Figure("  of these in the estimator", run["estimator_instructions"] / pairs),
        Figure("  in the worst block of 60 pairs", run["worst_block_instructions"],
               WORST_BLOCK_INSTRUCTIONS)]


def print_ranking(title: str, counts: list[tuple[str, int]], divisor: int) -> None:
    """Leaves out the functions under a thousandth of the whole."""
    least = sum(count for _, count in counts) / 1000
    print(f"\n{title}:")
    for name, count in sorted(counts, key=lambda entry: -entry[1]):
        if count >= least:
            print(f"{count / divisor:10.1f}  {name}")


def print_functions(label: str, run: Profile, image: Path) -> None:
    print_ranking(f"{label}, instructions a sample pair", run["functions"], run["sample_pairs"])
    print_ranking(f"{label}, instructions in the worst block", run["worst_block_functions"], 1)
    place = output_of("arm-none-eabi-addr2line", "-fips", "-e", image, hex(run["deepest_address"]))
    print(f"\n{label}, the stack reaches {run['stack_bytes']} bytes in {place}", end="")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the build's firmware folder")
    parser.add_argument("--functions", action="store_true", help="list instructions by function")
    parser.add_argument("--recording", default=str(RECORDING))
    parser.add_argument("--ecg", default="ecg")
    parser.add_argument("--bcg", default="bcg")
    options = parser.parse_args()

    playback = [options.recording, "--ecg", options.ecg, "--bcg", options.bcg]
    beats, both = (measure(options.folder, output, playback) for output in ("beats", "both"))
    image = options.folder / "pep-xiao-ble.elf"
    heap, double = symbols_matching(HEAP, image), symbols_matching(DOUBLE, image)
    figures = [*memory_figures(options.folder, [beats, both]),
               *instruction_figures("Beats only", beats),
               *instruction_figures("With samples", both),
               Figure("Heap functions linked", len(heap), 0),
               Figure("Double-precision helpers linked", len(double), 0)]

    print(f"{'Two channels at 1 kHz, ' + Path(options.recording).name:<58}measured   target")
    print(*figures, *heap, *double, sep="\n")
    if options.functions:
        print_functions("Beats only", beats, image)
        print_functions("With samples", both, image)
    if any(figure.is_missed() for figure in figures):
        sys.exit("A target is missed.")


if __name__ == "__main__":
    main()
