"""The Python package's public names and signatures, read from its source."""
import ast
from collections.abc import Iterator
from pathlib import Path

from differences import as_text


def function_facts(name: str, function: ast.FunctionDef) -> Iterator[str]:
    """A keyword may be added at any place, so only positions are numbered."""
    given = function.args
    kinds = [ast.unparse(each) for each in function.decorator_list]
    yield f"{name} is a {' '.join(kinds) or 'function'}"
    placed = given.posonlyargs + given.args
    defaults = [None] * (len(placed) - len(given.defaults)) + given.defaults + given.kw_defaults
    for place, (argument, default) in enumerate(zip(placed + given.kwonlyargs, defaults)):
        if argument.arg != "self" and not argument.arg.startswith("_"):
            yield (f"{name} takes {'a value' if argument in given.posonlyargs else argument.arg}"
                   + (f" at {place}" if argument in placed else "")
                   + (f", by default {ast.unparse(default)}" if default else ""))
    yield from (f"{name} takes {what}" for what, rest in
                (("more values", given.vararg), ("more keywords", given.kwarg)) if rest)


def class_facts(name: str, node: ast.ClassDef, defined: dict[str, ast.stmt],
                public: list[str]) -> Iterator[str]:
    """With what it inherits, so that a member may move to a base."""
    for base in map(ast.unparse, node.bases):
        parent = defined.get(base)
        if base in public or not parent:
            yield f"{name} is a {base}"
        if isinstance(parent, ast.ClassDef):
            yield from class_facts(name, parent, defined, public)
    for member in node.body:
        if isinstance(member, ast.AnnAssign):
            yield f"{name}.{ast.unparse(member.target)} is an attribute"
        elif isinstance(member, ast.FunctionDef) and (
                member.name in ("__init__", "__enter__", "_repr_html_")
                or not member.name.startswith("_")):
            yield from function_facts(f"{name}.{member.name}", member)


def describe(package: Path) -> str:
    statements = [statement for path in package.glob("*.py")
                  for statement in ast.parse(path.read_text("utf-8")).body]
    defined: dict[str, ast.stmt] = {each.name: each for each in statements
                                    if isinstance(each, (ast.FunctionDef, ast.ClassDef))}
    public = next(ast.literal_eval(each.value) for each in statements
                  if isinstance(each, ast.Assign) and ast.unparse(each.targets[0]) == "__all__")
    facts: list[str] = []
    for name in public:
        node = defined[name]
        if isinstance(node, ast.ClassDef):
            facts += class_facts(name, node, defined, public)
        elif isinstance(node, ast.FunctionDef):
            facts += function_facts(name, node)
    return as_text(facts)
