"""What the headers compile into a program, and no shared library shows."""
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from differences import as_text, run

# 32 bits, and enums as short as their values allow.
FIRMWARE_COMPILER = "arm-none-eabi-gcc"
NO_PROMISE = re.compile(r"PEP_(\w+_H|VERSION_(MINOR|PATCH)|API|BEGIN_DECLS|END_DECLS)\b")


def _macros(source: Path, headers: Path) -> Iterator[str]:
    for macro in re.findall(r"^#define (PEP_.*)", _compile(source, headers, "-E", "-dM"), re.M):
        if not NO_PROMISE.match(macro):
            yield f"macro {macro}"


def _compile(source: Path, headers: Path, *options: str) -> str:
    return run(FIRMWARE_COMPILER, "-std=c99", "-mcpu=cortex-m4", "-I", headers.parent, *options,
               "-o", "-", source)


def _expressions(code: str) -> Iterator[str]:
    for kind, name, body in re.findall(r"typedef (struct|enum) (pep_\w+) \{(.*?)\}", code, re.S):
        yield f"sizeof({name})"
        if kind == "enum":
            yield from re.findall(r"\bPEP_\w+(?=\s*(?:[=,]|$))", body)
        else:
            yield f"__alignof__({name})"


def describe(headers: Path) -> str:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "all.c")
        includes = "".join(f'#include "{path}"\n' for path in sorted(headers.resolve().glob("*.h")))
        source.write_text(includes, "utf-8")
        facts = list(_macros(source, headers))
        expressions = list(_expressions(_compile(source, headers, "-E", "-P")))
        array = f"const int values[] = {{{', '.join(expressions)}}};\n"
        source.write_text(includes + array, "utf-8")
        values = re.findall(r"^\t\.word\t(-?\d+)", _compile(source, headers, "-S"), re.M)
    facts += [f"{'enum' if expression.isupper() else 'cortex-m'} {expression} {value}"
              for expression, value in zip(expressions, values, strict=True)]
    return as_text(facts)
