"""Joins the core's sources into pep.c and pep.h. It rewrites nothing, so static names must be
unique across the core.

Usage: join.py FOLDER
"""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OWN_INCLUDE = re.compile(r'^#include "([^"]+)".*\n', re.MULTILINE)


def version() -> str:
    header = (ROOT / "include/pep/base.h").read_text("utf-8")
    return ".".join(re.findall(r"#define PEP_VERSION_[A-Z]+ (\d+)", header))


def core_sources() -> list[Path]:
    listing = (ROOT / "src/CMakeLists.txt").read_text("utf-8")
    return [ROOT / "src" / name for name in re.findall(r"[\w/]+\.c\b", listing)]


def joined(path: Path, seen: set[Path]) -> str:
    """The file's text, with each of our headers in the place of its first #include."""
    if path in seen:
        return ""
    seen.add(path)

    def header(include: re.Match[str]) -> str:
        places = (folder / include[1] for folder in (path.parent, ROOT / "include", ROOT / "src"))
        return joined(next(place for place in places if place.is_file()).resolve(), seen)

    text = OWN_INCLUDE.sub(header, path.read_text("utf-8"))
    return f"\n/* ---- {path.relative_to(ROOT).as_posix()} ---- */\n{text}"


def main() -> None:
    folder = Path(sys.argv[1])
    licence = (ROOT / "LICENSE").read_text("utf-8")
    title = f"/* The core of libpep {version()}, joined from its source files.\n\n{licence}*/\n"
    seen: set[Path] = set()
    header = joined(ROOT / "include/pep/pep.h", seen)
    preamble = Path(__file__).with_name("preamble.h").read_text("utf-8")
    sources = "".join(joined(path, seen) for path in core_sources())
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "pep.h").write_text(title + header, "utf-8")
    (folder / "pep.c").write_text(f'{title}\n{preamble}\n#include "pep.h"\n{sources}', "utf-8")


if __name__ == "__main__":
    main()
