"""A key that one block gives twice: which of the two the game reads, and which can go."""

import re
from collections.abc import Iterator
from itertools import pairwise

from auditor.findings import Fix
from auditor.ruleset.sections import VERBS, id_keys
from auditor.ruleset.shapes import KeyPath, Shape, entry_shapes
from auditor.syntax.edits import removal
from auditor.syntax.nodes import Map, Node, Scalar, Seq, alike
from auditor.syntax.problems import Problem

# The engine makes an index of these entries' keys, which keeps the first of each. In any other block it searches on
# from the key that it read last, so it may find either.
_INDEXED_SECTIONS = (
    *("alienDeployments", "alienMissions", "arcScripts", "armors", "constants", "craftWeapons", "crafts"),
    *("eventScripts", "events", "facilities", "items", "manufacture", "missionScripts", "research", "soldierBonuses"),
    *("soldierTransformation", "soldiers", "startingConditions", "terrains", "ufos", "units"),
)
_INDEXED = {(), ("items", "damageAlter"), ("items", "meleeAlter"), *((section,) for section in _INDEXED_SECTIONS)}
_MERGE = re.compile(r"<< *:")

Pair = tuple[Scalar, Node]


def repeated(block: Map, shape: Shape, path: KeyPath) -> Iterator[Problem]:
    winner = shape.schema.get("x-repeats", "first" if path in _INDEXED else "either")
    if winner == "all":
        return
    by_name: dict[str, list[Pair]] = {}
    for key, value in block.pairs:
        if key.text in shape.properties or (path and not shape.closed):  # else it is never read
            by_name.setdefault(key.text, []).append((key, value))
    differing = {name for name, pairs in by_name.items() if not all(_same(pairs[0][1], each) for _, each in pairs[1:])}
    for name, pairs in by_name.items():
        first_key, first_value = pairs[0]
        related = ((first_key, "first given here"),)
        for previous, (key, value) in pairwise(pairs):
            # Where the game may read either, even the removal of an equal value can move its search.
            is_sure = winner != "either" or not differing
            if name in differing:
                fix = _without_loser(block, path, previous if winner == "last" else (key, value), winner)
            else:
                fix = _removal(block, (key, value), f"Remove this second `{name}`", is_sure)
            if shape.schema.get("x-unknown-keys") == "refuses":
                message = f"`{name}` is given twice, and the game does not accept the second."
                fix = None if name in differing else fix
                yield Problem(key, message, help="Keep one of the two.", related=related, fix=fix, rule="refused-key")
            elif alike(first_value, value):
                message = f"`{name}` is given twice, with the same value."
                yield Problem(key, message, related=related, fix=fix, rule="redundant-key")
            else:
                kept = "one of them, usually the first" if winner == "either" else f"the {winner}"
                message = f"`{name}` is given twice, and the game reads only {kept}."
                yield Problem(key, message, related=related, fix=fix, rule="duplicate-key")


def _same(one: Node, other: Node) -> bool:
    """Stricter than `alike`: order and repeats count, and so do the quotes around `~`."""
    if isinstance(one, Map) and isinstance(other, Map):
        parts = [[part for pair in block.pairs for part in pair] for block in (one, other)]
    elif isinstance(one, Seq) and isinstance(other, Seq):
        parts = [one.items, other.items]
    else:
        return (
            isinstance(one, Scalar) and isinstance(other, Scalar) and alike(one, other) and one.is_null == other.is_null
        )
    return one is other or (one.tag == other.tag and len(parts[0]) == len(parts[1]) and all(map(_same, *parts)))


def _without_loser(block: Map, path: KeyPath, loser: Pair, winner: str) -> Fix | None:
    """A second section is to be merged with the first, and a second id has mostly lost its dash. So these stay."""
    key, value = loser
    is_section = not path and not isinstance(value, Scalar)
    is_id = len(path) == 1 and path[0] in entry_shapes() and key.text in (*id_keys(path[0]), *VERBS)
    if is_section or is_id or _MERGE.search(key.source.text):
        return None
    # Under `last` the game reads each in turn, so an earlier block may leave something behind.
    is_ignored = winner == "first" or (winner == "last" and _all_are_text(block, key.text))
    line = key.source.line_text(key.line)[key.column - 1 :].strip()
    shown = f"{key.text}: {value.text}" if isinstance(value, Scalar) and value.text in line else line
    fix = _removal(block, loser, f"Remove `{shown[:200]}`", is_ignored)
    if fix and fix.edits[0].end > (key.line + 1, 1):  # too much of the author's work to drop unasked
        return Fix(f"Remove this `{key.text}` and all under it", False, fix.edits)
    return fix


def _all_are_text(block: Map, name: str) -> bool:
    return all(isinstance(value, Scalar) and not value.is_null for key, value in block.pairs if key.text == name)


def _removal(block: Map, pair: Pair, title: str, safe: bool) -> Fix | None:
    key, value = pair
    is_own = (key.line, key.column) >= (block.line, block.column)  # else `<<` has brought it
    return removal(key, value, title, safe) if is_own else None
