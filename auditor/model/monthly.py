"""Tables of weights by month, such as a script's `missionWeights`."""

import sys
from typing import NamedTuple

from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Node, Scalar, pairs_of
from auditor.syntax.scalars import as_int

EVERY_MONTH = range(sys.maxsize)


class Table(NamedTuple):
    month: Scalar  # as written
    months: range  # in which it is in force
    names: list[Scalar]  # those that can be drawn


def tables(entry: Entry, key: str, months: range = EVERY_MONTH) -> list[Table]:
    """The tables that are in force in some of these months, the earliest first.

    The game keeps the tables of all definitions in a row, and takes the last one whose month has come. So a patch's
    month 0 hides all that was there before. Only the `raceWeights` of a mission are merged and sorted.
    """
    if (entry.section, key) == ("alienMissions", "raceWeights"):
        written = [pair for pair in pairs_of(entry.get(key)) if drawn(pair[1])]
        written.sort(key=lambda pair: as_int(pair[0]) or 0)
    else:
        written = [pair for layer in entry.layers for pair in pairs_of(layer.by_key.get(key))]
    in_force, end = [], months.stop
    for month, weights in reversed(written):
        if span := range(max(as_int(month) or 0, months.start), end):
            in_force.append(Table(month, span, drawn(weights)))
            end = span.start
    return in_force[::-1]


def drawn_in(entry: Entry, key: str, months: range = EVERY_MONTH) -> list[Scalar]:
    """Each name that can be drawn in some of these months, once."""
    return list({name.text: name for table in tables(entry, key, months) for name in table.names}.values())


def drawn(weights: Node | None) -> list[Scalar]:
    """The names in one block of weights. The last weight of a name counts, and 0 takes it out."""
    last = {name.text: (name, weight) for name, weight in pairs_of(weights)}
    return [name for name, weight in last.values() if as_int(weight) != 0]


def overlap(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))
