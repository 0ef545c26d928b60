"""What a script can name in each hook: variables, constants, types and operations.

The facts are in `hooks.toml` and `names.toml`.
"""

import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from auditor.ruleset.mods import Mod
from auditor.ruleset.versions import engine_fork, engine_version, parse_version
from auditor.scripts.compile.program import Register, Signature, Type

ENGINE = "8.4.4"  # the version for which the tables are complete

INT = Type("int")
TEXT = Type("text")
NULL = Type("null")
SEPARATOR = Type("__")  # divides the parameters of a list operation
POSITION = Type("Position")
RULES = "rules"  # looks like a variable, but is a constant

# The operations on integers that stop the script if they divide by 0, each with the argument that it divides by.
DIVISORS = {"div": 1, "mod": 1, "muldiv": 2, "offsetmod": 3} | {
    f"wavegen_{shape}": 1 for shape in ("rect", "saw", "tri", "sin", "cos")
}

TomlTable = dict[str, Any]


@dataclass(eq=False)
class Names:
    """The names that some groups bring."""

    types: list[Type] = field(default_factory=list)  # every type that a variable can have
    constants: dict[str, int] = field(default_factory=dict)
    operations: dict[str, tuple[Signature, ...]] = field(default_factory=dict)

    @cached_property
    def type_names(self) -> frozenset[str]:
        return frozenset(value.name for value in self.types)


@dataclass(frozen=True, eq=False)
class Hook:
    """What the scripts of one hook are compiled against. Hooks that are alike share one."""

    variables: tuple[Register, ...]
    outputs: tuple[Register, ...]
    returned: tuple[Register, ...]  # what `return` lists: the outputs, or nothing
    immovable: str  # a type that can be neither compared nor assigned here
    names: Names


def asks_for_newer_engine(mods: Iterable[Mod]) -> bool:
    """Whether the engine that runs these mods may have names that the tables lack."""
    return any(engine_fork(mod) or engine_version(mod) > parse_version(ENGINE) for mod in mods)


def hook_names() -> list[str]:
    return list(_kinds())


def hook(name: str) -> Hook:
    return _hook(_kinds()[name])


def tag_owners() -> list[str]:
    """The types for which tags can be declared."""
    return str(_read("names.toml")["tag_owners"]).split()


def tag_type(owner: str) -> Type:
    return Type(f"{owner}.Tag")


@cache
def _read(file: str) -> TomlTable:
    return tomllib.loads(Path(__file__).with_name(file).read_text(encoding="utf-8"))


@cache
def _kinds() -> dict[str, int]:
    return {name: index for index, kind in enumerate(_read("hooks.toml")["kinds"]) for name in kind["hooks"].split()}


@cache
def _hook(index: int) -> Hook:
    kind = _read("hooks.toml")["kinds"][index]
    declarations = kind["variables"].split(",") + kind.get("newer_variables", [])
    declarations += [f"ptr RuleMod {RULES}"] if kind.get("rules", True) else []
    variables = {}
    for slot, declaration in enumerate(declarations):
        written_type, _, name = declaration.rpartition(" ")
        variables[name] = Register(slot, name, _type(written_type))
    outputs = tuple(variables[name] for name in kind.get("outputs", "").split())
    returned = () if kind.get("bare_return") else outputs
    return Hook(tuple(variables.values()), outputs, returned, kind.get("immovable", ""), _names(kind.get("sees", "")))


@cache
def _type(text: str) -> Type:
    *prefixes, name = text.split()
    return Type(name, next((word for word in prefixes if word != "var"), ""), "var" in prefixes)


@cache
def _names(seen: str) -> Names:
    sets = _read("hooks.toml")["sets"]
    names = Names()
    for word in ("always", *seen.split()):
        for group in map(_group, sets.get(word, word).split()):
            names.types += group.types
            names.constants |= group.constants
            for name, signatures in group.operations.items():
                names.operations[name] = names.operations.get(name, ()) + signatures
    return names


@cache
def _group(name: str) -> Names:
    table = _read("names.toml")[name]
    group = Names(_types_of(name), table.get("constants", {}))
    signatures = [signature for value in group.types for signature in _moves(value)]
    prefix = f"{table.get('of', name)}."
    signatures += _signatures(table.get("operations", {}), prefix)
    signatures += _signatures(table.get("newer", {}), prefix, newer=True)
    signatures += _signatures(table.get("functions", {}), "")
    for signature in signatures:
        group.operations[signature.name] = (*group.operations.get(signature.name, ()), signature)
    return group


def _types_of(name: str) -> list[Type]:
    if name == "language":
        return [INT, TEXT]
    if name == POSITION.name:
        return [POSITION]
    pointers = [Type(name, "ptr"), Type(name, "ptre")] if name[0].isupper() else []
    return pointers + ([tag_type(name)] if name in tag_owners() else [])


def _moves(value: Type) -> Iterator[Signature]:
    variable = value._replace(writable=True)
    yield Signature("set", (variable, value))
    yield Signature("clear", (variable,))
    if value != TEXT:
        yield Signature("swap", (variable, variable))


def _signatures(table: TomlTable, prefix: str, newer: bool = False) -> Iterator[Signature]:
    for written, names in table.items():
        parameters = tuple(map(_type, written.split(",")))
        for name in names.split():
            yield Signature(prefix + name, parameters, newer)
