"""Checks that the core's DLL exports the public functions and nothing else, and is linked to.

Usage: check_dll.py OBJDUMP HEADER DLL PROGRAM
"""
import re
import subprocess
import sys
from pathlib import Path


def declared_names(header: Path) -> set[str]:
    """The functions of a public header and of those that it includes."""
    text = header.read_text()
    names = set(re.findall(r"^PEP_API [^(;]*?(\w+)\(", text, re.MULTILINE))
    for included in re.findall(r'^#include "pep/(.+)"', text, re.MULTILINE):
        names |= declared_names(header.with_name(included))
    return names


def dump(objdump: str, binary: str) -> str:
    return subprocess.check_output([objdump, "--private-headers", binary], text=True)


def exported_names(objdump: str, dll: str) -> set[str]:
    table = dump(objdump, dll).partition("[Ordinal/Name Pointer] Table")[2].partition("\n\n")[0]
    return set(re.findall(r"^\s*\[ *\d+\].* (\S+)$", table, re.MULTILINE))


def main() -> None:
    objdump, header, dll, program = sys.argv[1:]
    declared, exported = declared_names(Path(header)), exported_names(objdump, dll)
    faults = [f"{dll}: exports {name}, which is not public" for name in sorted(exported - declared)]
    faults += [f"{dll}: does not export {name}" for name in sorted(declared - exported)]
    if f"DLL Name: {Path(dll).name}" not in dump(objdump, program):
        faults.append(f"{program}: is not linked to {dll}")
    if faults:
        sys.exit("\n".join(faults))
    print(f"{dll} exports the {len(exported)} public functions and nothing else")


if __name__ == "__main__":
    main()
