"""Checks what a built ELF library refers to, stores and exports.

Usage: check_symbols.py NM {imports|quiet|globals|exports} LIBRARY...
"""
import re
import subprocess
import sys
from typing import NamedTuple

# An allow-list, since the ways into the heap are many: glibc's qsort, for one, allocates.
# lgamma is absent because it writes a global.
MATHS = """
    acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 expm1 fabs
    fdim floor fma fmax fmin fmod frexp hypot ldexp llrint llround log log10 log1p log2 lrint lround
    modf nan nearbyint nextafter pow remainder rint round scalbn sin sincos sinh sqrt tan tanh
    tgamma trunc
""".split()
ALLOWED_IMPORT = re.compile("|".join([
    f"({'|'.join(MATHS)})f?",
    "memchr|memcmp|memcpy|memmove|memset|bcmp|strlen|strcmp|strncmp",
    "kiss_fft|kiss_fft_alloc",  # given its memory by the caller, in src/dsp/fft.c
    "__(memcpy|memmove|memset)_chk|__stack_chk_(fail|fail_local|guard)",  # hardening
    "__aeabi_[a-z0-9]+|__u?(div|mod|divmod)[dt]i[34]|_GLOBAL_OFFSET_TABLE_",  # compiler support
    "__cpu_model",  # the compiler runtime's record of whether there is AVX2
]))
NOISY_IMPORT = re.compile(r"(__)?(v?printf|puts|putchar|perror)(_chk)?|stdout|stderr"
                          r"|_?[eE]xit|abort|__assert\w*")
# .data.rel.ro holds constant tables of pointers, and is read-only once loaded.
WRITABLE_SECTION = re.compile(r"\.[ts]?bss|\.[ts]?data(?!\.rel\.ro)|\*COM\*")


class Symbol(NamedTuple):
    place: str
    name: str
    kind: str
    section: str

    def is_defined(self) -> bool:
        return self.section != "*UND*"

    def is_exported(self) -> bool:
        return self.is_defined() and self.kind.isupper()


def read_symbols(nm: str, library: str) -> list[Symbol]:
    table = [] if library.endswith(".a") else ["--dynamic"]
    listing = subprocess.check_output([nm, "--format=sysv", "-A", *table, library], text=True)
    symbols = []
    for line in listing.splitlines():
        fields = [field.strip() for field in line.split("|")]
        if len(fields) == 7:
            place, _, name = fields[0].rpartition(":")
            symbols.append(Symbol(place, name.strip(), fields[2], fields[6]))
    if not symbols:
        sys.exit(f"{library}: {nm} lists no symbols")
    return symbols


def foreign_imports(symbols: list[Symbol]) -> list[str]:
    own = {s.name for s in symbols if s.is_exported()}
    return [f"{s.place}: refers to {s.name}, which the core may not use" for s in symbols
            if not (s.is_defined() or s.name in own or ALLOWED_IMPORT.fullmatch(s.name))]


def noisy_imports(symbols: list[Symbol]) -> list[str]:
    return [f"{s.place}: refers to {s.name}, but a library neither prints nor exits"
            for s in symbols if NOISY_IMPORT.fullmatch(s.name)]


def mutable_globals(symbols: list[Symbol]) -> list[str]:
    return [f"{s.place}: {s.name} is mutable global state" for s in symbols
            if WRITABLE_SECTION.match(s.section)]


def stray_exports(symbols: list[Symbol]) -> list[str]:
    """An archive counts too: hidden visibility does not keep its names from clashing."""
    return [f"{s.place}: exports {s.name}, which lacks the prefix pep_" for s in symbols
            if s.is_exported() and not s.name.startswith(("pep_", "__x86.get_pc_thunk"))]


def main() -> None:
    nm, rule, *libraries = sys.argv[1:]
    check = {"imports": foreign_imports, "quiet": noisy_imports,
             "globals": mutable_globals, "exports": stray_exports}[rule]
    faults = [fault for library in libraries for fault in check(read_symbols(nm, library))]
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
