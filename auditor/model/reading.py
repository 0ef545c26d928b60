"""Small readers shared by the model. A value of the wrong shape counts as absent; the schema rules report it."""

import math
import struct
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any, TypeVar

from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Node, Scalar, Source, scalars_of
from auditor.syntax.scalars import as_bool, as_float, as_int, as_text

T = TypeVar("T")
Reader = Callable[[Node | None], object]
Places = dict[str, Node]

_FLOAT32 = struct.Struct("f")
_NO_NAME = ("", "\0", "STR_NONE")


@dataclass(frozen=True, eq=False, kw_only=True)
class TypedEntry:
    """An item, armor, unit or soldier as the engine holds it. Two are equal only if they are the same object."""

    id: str
    entry: Entry = field(repr=False)
    # What last set each value that merges with side effects, by its path in `show`: `damage.ToStun`.
    places: Mapping[str, Node] = field(repr=False)

    def place(self, name: str) -> Node:
        """Where to point for a value: at the text that set it, or at the entry if it is a default."""
        return self.places.get(name) or self.entry.place(name)


def blank_entry(section: str) -> Entry:
    """An entry that sets nothing, and so has the engine's defaults."""
    return Entry(section, "", [], [], [], Map(Source("", "", "", ""), 0, 0, []))


def float32(value: float) -> float:
    """The nearest 32-bit float, which is what the engine stores and computes with."""
    try:
        return float(_FLOAT32.unpack(_FLOAT32.pack(value))[0])
    except OverflowError:
        return math.copysign(math.inf, value)


def as_float32(node: Node | None) -> float | None:
    value = as_float(node)
    return None if value is None else float32(value)


def as_name(node: Node | None) -> str | None:
    """The name of another entry; empty where the ruleset says that there is none."""
    if not isinstance(node, Scalar):
        return None
    return "" if node.is_null or node.text in _NO_NAME else node.text


def as_names(node: Node | None) -> tuple[str, ...]:
    return tuple(name.text for name in scalars_of(node))


def is_null(node: Node | None) -> bool:
    return isinstance(node, Scalar) and node.is_null


def or_default(value: T | None, default: T) -> T:
    return default if value is None else value


_READERS: dict[type, Reader] = {bool: as_bool, int: as_int, float: as_float32, str: as_text, tuple: as_names}


def keyed(key: str, default: T, read: Reader | None = None) -> T:
    """A dataclass field that one ruleset key sets with no side effects. The default's type says how to read it."""
    return field(default=default, metadata={"key": key, "read": read or _READERS[type(default)]})


@cache
def keyed_fields(cls: type[Any]) -> dict[str, tuple[str, Reader]]:
    """The name and the reader of each `keyed` field of a dataclass, by ruleset key."""
    return {f.metadata["key"]: (f.name, f.metadata["read"]) for f in fields(cls) if f.metadata}


def keyed_values(cls: type, block: Node | None) -> dict[str, Any]:
    """The `keyed` fields that a block sets, as arguments for the dataclass."""
    if not isinstance(block, Map):
        return {}
    known = keyed_fields(cls)
    values = {}
    for key in known.keys() & block.by_key.keys():
        name, read = known[key]
        if (value := read(block.by_key[key])) is not None:
            values[name] = value
    return values


def in_read_order(block: Node | None, keys: Iterable[str]) -> Mapping[str, Node]:
    """The values of a small block, for which the engine asks in the order of `keys`.

    Each search starts after the last key found and wraps around, so that order decides between repeated keys.
    """
    if not isinstance(block, Map):
        return {}
    if len(block.pairs) == len(block.by_key):
        return block.by_key
    written = [key.text for key, _ in block.pairs]
    found, start = {}, 0
    for key in keys:
        if key in block.by_key:
            index = written.index(key, start if key in written[start:] else 0)
            found[key], start = block.pairs[index][1], index + 1
    return found
