"""Merged entries, as text or as JSON lines."""

import json
import math
from collections.abc import Iterator
from functools import lru_cache

from auditor.model.reading import float32
from auditor.output.escape import json_text, terminal
from auditor.queries.entries import ShownEntry, flattened
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of

_VALUE_WIDTH = 48


def entry_json(shown: ShownEntry) -> str:
    entry = shown.entry
    return json_text(
        {
            "section": entry.section,
            "id": entry.id,
            **{key: _tidy(value) for key, value in shown.loaded.items()},
            **({"in_battle": shown.in_battle} if shown.in_battle else {}),
            "origins": {path: _place(node) for path, node in shown.origins.items()},
            "definitions": [_place(name) for name in entry.names],
            "written": {key: {"value": _plain(node), **_place(node)} for key, node in _written(shown.entry).items()},
        }
    )


def entry_text(shown: ShownEntry, with_defaults: bool) -> str:
    """The loaded values, then the keys that these do not cover."""
    rows = [
        (path, _compact(_tidy(value)), _where(shown.origins[path]) if path in shown.origins else "default")
        for path, value in flattened(shown.loaded)
        if with_defaults or path in shown.origins
    ]
    covered = set(shown.origins.values())
    for key, node in _written(shown.entry).items():
        rows += [(path, _compact(_plain(leaf)), _where(leaf)) for path, leaf in _leaves(key, node, covered)]
    rows += [(f"in_battle.{path}", str(value), "") for path, value in flattened(shown.in_battle or {})]
    key_width = max((len(key) for key, _, _ in rows), default=0)
    value_width = max((len(value) for _, value, _ in rows if len(value) <= _VALUE_WIDTH), default=0)
    lines = [f"{shown.entry.section} {shown.entry.id}", *(f"  defined at {_where(name)}" for name in shown.entry.names)]
    lines += [f"  {key:{key_width}}  {value:{value_width}}  {where}".rstrip() for key, value, where in rows]
    return "\n".join(terminal(line) for line in lines) + "\n"


def written_rows(entry: Entry) -> Iterator[tuple[str, str, Node]]:
    """Each merged value as it is written: its dotted path, its text in short, and its place."""
    for key, node in _written(entry).items():
        yield from ((path, _compact(_plain(leaf)), leaf) for path, leaf in _leaves(key, node, set()))


@lru_cache(1024)  # a mod has few different factors
def _short_float(value: float) -> float | str:
    """The fewest digits that give the same 32-bit float. JSON has no infinity, so that is text."""
    if not math.isfinite(value):
        return str(value)
    return next(short for digits in range(1, 18) if float32(short := float(f"{value:.{digits}g}")) == value)


def _written(entry: Entry) -> dict[str, Node]:
    """The last word on each key, in the order written, without the entry's id."""
    merged, names = entry.merged, entry.names
    return {key.text: node for key, _ in merged.pairs if (node := merged.by_key[key.text]) not in names}


def _leaves(path: str, node: Node, covered: set[Node]) -> Iterator[tuple[str, Node]]:
    """A block merges key by key, so each of its values has a place of its own."""
    if isinstance(node, Map) and node.pairs:
        for key in dict.fromkeys(key.text for key, _ in node.pairs):
            yield from _leaves(f"{path}.{key}", node.by_key[key], covered)
    elif node not in covered and covered.isdisjoint(items_of(node)):
        yield path, node


def _plain(node: Node) -> object:
    if isinstance(node, Map):
        return {key.text: _plain(node.by_key[key.text]) for key, _ in node.pairs}
    if isinstance(node, Seq):
        return [_plain(item) for item in node.items]
    return node.text if isinstance(node, Scalar) and not node.is_null else None


def _tidy(value: object) -> object:
    if isinstance(value, dict):
        return {key: _tidy(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [_tidy(inner) for inner in value]
    return _short_float(value) if isinstance(value, float) else value


def _compact(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_compact(inner)}" for key, inner in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(_compact(inner) for inner in value) + "]"
    if isinstance(value, str):
        lines = value.strip().splitlines()
        return f"({len(lines)} lines)" if len(lines) > 1 else value.strip()
    return json.dumps(value)


def _place(node: Node) -> dict[str, object]:
    return {"file": node.source.path, "line": node.line}


def _where(node: Node) -> str:
    return f"{node.source.path}:{node.line}"
