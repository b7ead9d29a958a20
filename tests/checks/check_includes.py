"""Checks that includes point one way, and that front ends use public headers only.
Outside cli/os, the command includes ISO C alone.

A public header belongs to the layers that define its functions, so it needs no entry here.

Usage: check_includes.py SOURCE_DIR
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A layer is a folder of src/ and may use the rows above its own. "base" is src/ itself.
ROWS = [{"base"}, {"dsp", "stats"}, {"beat"}, {"timing", "sim"}, {"derived", "doppler", "link"}]
CORE = {layer for row in ROWS for layer in row}
ROWS += [{"io"}, {"analysis"}, {"report"}]
LIBRARIES = {layer for row in ROWS for layer in row}
FRONT_ENDS = {"cli": LIBRARIES, "examples": LIBRARIES, "firmware": CORE, "web": LIBRARIES}
MAY_USE = {layer: {layer}.union(*ROWS[:i]) for i, row in enumerate(ROWS) for layer in row}
MAY_USE |= {name: uses | {name} for name, uses in FRONT_ENDS.items()}
MAY_USE["emulator"] = MAY_USE["firmware"] | {"io", "emulator"}  # it runs on the host
MAY_USE["web"] |= {"firmware"}  # its estimator settings

ISO_C = {f"{name}.h" for name in """assert ctype errno float inttypes limits locale math setjmp
    signal stdarg stdbool stddef stdint stdio stdlib string time""".split()}
COMMAND_LIBRARIES = {"cjson/cJSON.h", "stb_image_write.h"}

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
DECLARATION = re.compile(r"^PEP_API[^;(]*\b(pep_\w+)\(", re.MULTILINE)
DEFINITION = re.compile(r"^(?:\w[\w *]*[ *])?(pep_\w+)\([^;{]*\{", re.MULTILINE)


class Tree:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.layer_defining = {name: self.folder_layer(path) for path in self.files("src")
                               for name in DEFINITION.findall(path.read_text("utf-8"))}

    def files(self, *folders: str) -> list[Path]:
        return sorted(path for folder in folders for path in (self.root / folder).rglob("*.[ch]")
                      if "node_modules" not in path.parts)

    def top_folder(self, path: Path) -> str:
        return path.relative_to(self.root).parts[0]

    def folder_layer(self, path: Path) -> str:
        parts = path.relative_to(self.root).parts
        if parts[:2] == ("firmware", "emulator"):
            return "emulator"
        if parts[0] != "src":
            return parts[0]
        return parts[1] if len(parts) > 2 else "base"

    def includes(self, path: Path) -> Iterator[tuple[int, Path]]:
        """The project's own files that `path` includes, each with its line number."""
        folders = [path.parent, self.root / self.top_folder(path), self.root / "include",
                   self.root / "src", self.root]
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            if match := INCLUDE.match(line):
                candidates = ((folder / match[1]).resolve() for folder in folders)
                found = next((file for file in candidates if file.is_file()), None)
                if found and found.is_relative_to(self.root):
                    yield number, found

    def layers(self, path: Path) -> set[str]:
        if self.top_folder(path) != "include":
            return {self.folder_layer(path)}
        names = DECLARATION.findall(path.read_text("utf-8"))
        own = {self.layer_defining[name] for name in names if name in self.layer_defining}
        # A header without functions, such as pep.h, stands for what it includes.
        return own or {layer for _, file in self.includes(path) for layer in self.layers(file)}

    def faults(self, path: Path) -> Iterator[str]:
        name = path.relative_to(self.root)
        layers = sorted(self.layers(path))
        if unknown := [layer for layer in layers if layer not in MAY_USE]:
            yield f"{name}: the layer {unknown[0]} has no place in {Path(__file__).name}"
            return
        if name.parts[0] == "cli" and name.parts[1] != "os":
            for header in re.findall(r"#\s*include\s*<(?!pep/)([^>]+)>", path.read_text("utf-8")):
                if header not in ISO_C | COMMAND_LIBRARIES:
                    yield f"{name}: includes {header}, but what is not ISO C belongs in cli/os"
        allowed = {usable for layer in layers for usable in MAY_USE[layer]}
        for number, file in self.includes(path):
            place = f"{name}:{number}: includes {file.relative_to(self.root)}"
            if self.top_folder(path) != "src" and self.top_folder(file) == "src":
                yield f"{place}, which is private"
            for used in sorted(self.layers(file) - allowed):
                yield f"{place}, but {' and '.join(layers)} may not use {used}"


def main() -> None:
    tree = Tree(Path(sys.argv[1]))
    if not tree.layer_defining:
        sys.exit(f"{tree.root}: no functions found in src/")
    paths = tree.files("include", "src", *FRONT_ENDS)
    sys.exit("\n".join(fault for path in paths for fault in tree.faults(path)) or 0)


if __name__ == "__main__":
    main()
