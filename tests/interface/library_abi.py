"""A shared library's functions and types, as libabigail reads them from its debug information."""
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from differences import Differences, run

ABIDIFF_FOUND_A_CHANGE = 4  # a bit of its exit status; the lower ones mean that it failed


def describe(library: Path, headers: Path) -> str:
    return run("abidw", "--headers-dir", headers, "--drop-private-types", "--drop-undefined-syms",
               "--exported-interfaces-only", "--no-architecture", "--no-corpus-path",
               "--no-comp-dir-path", "--no-elf-needed", "--no-show-locs", "--short-locs",
               "--type-id-style", "hash", library)


def _members(abi: Element) -> list[tuple[Element, Element, str]]:
    """Each field, with its struct and its full name."""
    return [(struct, member, f"{struct.get('name')}.{member[0].get('name')}")
            for struct in abi.iter("class-decl") for member in struct.findall("data-member")]


def _with_only(fields: set[str], text: str) -> str:
    abi = ElementTree.fromstring(text)
    for struct, member, name in _members(abi):
        if name not in fields:
            struct.remove(member)
    return ElementTree.tostring(abi, encoding="unicode").replace('"', "'").replace(" />", "/>")


def _abidiff(old: str, new: str, *options: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "old").write_text(old, "utf-8")
        Path(folder, "new").write_text(new, "utf-8")
        done = subprocess.run(["abidiff", "--no-default-suppression", *options, "old", "new"],
                              cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if done.returncode < 0 or done.returncode % ABIDIFF_FOUND_A_CHANGE:
        raise RuntimeError(f"abidiff failed:\n{done.stderr}")
    return [done.stdout] if done.returncode else []


def compare(recorded: str, current: str) -> Differences:
    """A field may be cut from `reserved`, which abidiff would call a break. So breaks are sought
    without that room and without new fields; sizes and the other offsets still count."""
    promised = {name for _, _, name in _members(ElementTree.fromstring(recorded))
                if not name.endswith(".reserved")}
    breaks = _abidiff(_with_only(promised, recorded), _with_only(promised, current),
                      "--no-added-syms")
    return Differences(breaks, [] if breaks else _abidiff(recorded, current, "--harmless"))
