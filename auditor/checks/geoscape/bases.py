"""Facilities, and the services that a base provides."""

from collections.abc import Iterator

from auditor.checks.patches import lost_patch_hint
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_whole, lacks, lacks_item, placed_integers, whole_entries
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Node, Scalar, items_of, scalars_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_int

_NO_TILES = [-1, -1, -1]
_HIGHEST_STORAGE_LEVEL = 8
_MOST_BASE_FUNCTIONS = 127

# Where, what, and the other facilities that take part.
_Fault = tuple[Node, str, list[Entry]]


@rule("bad-facility")
def bad_facility(audit: Audit) -> Iterator[Problem]:
    for facility in whole_entries(audit.ruleset, "facilities"):
        faults = [*_missing_keys(audit, facility), *_replacements(audit, facility), *_storage_tiles(facility)]
        for node, message, others in faults:
            related = changed_later(node, facility, *others)
            yield Problem(node, message, entry=facility, related=related)


def _missing_keys(audit: Audit, facility: Entry) -> Iterator[_Fault]:
    if lacks(facility, "mapName"):
        message = f"`{facility.id}` has no `mapName`.{lost_patch_hint(audit, facility)}"
        yield key_or_name(facility, "mapName"), message, []
    if as_bool(facility.get("unifiedDamageFormula")) and lacks_item(facility, "ammoItem"):
        message = f"`{facility.id}` has `unifiedDamageFormula`, but no `ammoItem` to take the damage from."
        yield key_or_name(facility, "unifiedDamageFormula"), message, []


def _size(facility: Entry) -> tuple[int, int]:
    """`size` sets both sides, also over an earlier `sizeX` or `sizeY`."""
    sides = {"sizeX": 1, "sizeY": 1}
    for layer in facility.layers:
        for side in sides:
            if (value := as_int(layer.get(side) or layer.get("size"))) is not None:
                sides[side] = value
    return sides["sizeX"], sides["sizeY"]


def _described(facility: Entry) -> str:
    return "`{}` ({} by {})".format(facility.id, *_size(facility))


def _replacements(audit: Audit, facility: Entry) -> Iterator[_Fault]:
    ruin = find_whole(audit.ruleset, "facilities", facility.get("destroyedFacility"))
    if ruin and _size(ruin) != _size(facility):
        message = f"{_described(facility)} turns into {_described(ruin)} when destroyed; they must be of one size."
        yield facility.place("destroyedFacility"), message, [ruin]
    names = scalars_of(facility.get("leavesBehindOnSell"))
    first = find_whole(audit.ruleset, "facilities", names[0]) if names else None
    if first is None:
        return
    if _size(first) == _size(facility):
        if len(names) > 1:
            yield names[1], f"`{first.id}` takes all the room of `{facility.id}`, so nothing more can be left.", [first]
        return
    for name in names:
        if (left := find_whole(audit.ruleset, "facilities", name)) and _size(left) != (1, 1):
            message = f"{_described(facility)} leaves {_described(left)}; leave one of equal size, or ones of 1 by 1."
            yield name, message, [left]


def _storage_tiles(facility: Entry) -> Iterator[_Fault]:
    tiles = items_of(facility.get("storageTiles"))
    limits = [*(10 * side for side in _size(facility)), _HIGHEST_STORAGE_LEVEL] if tiles else []
    for tile in tiles:
        position = [value for value, _ in placed_integers(tile)][:3]
        if position == _NO_TILES:
            if len(tiles) > 1:
                yield tile, "`[-1, -1, -1]` turns storage tiles off, so it must be the only one in the list.", []
        elif len(position) == 3 and not all(0 <= at <= limit for at, limit in zip(position, limits, strict=True)):
            yield tile, f"The storage tile {position} is outside `{facility.id}`, which ends at {limits}.", []


@rule("too-many-base-functions")
def too_many_base_functions(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    blocks = [
        (layer, keys)
        for section, shape in entry_shapes().items()
        if (keys := [key for key in shape.properties if key.endswith("BaseFunc")])
        for entry in ruleset.entries(section).values()
        for layer in entry.layers
    ]
    blocks.append((ruleset.settings, [key for key in ruleset.settings.by_key if key.endswith("BaseFunc")]))
    uses = [name for block, keys in blocks for key in keys for name in scalars_of(block.by_key.get(key))]
    if len({name.text for name in uses}) <= _MOST_BASE_FUNCTIONS:
        return
    order = {document.source: place for place, document in enumerate(ruleset.documents)}
    firsts: dict[str, Scalar] = {}
    for name in sorted(uses, key=lambda name: (order[name.source], name.line)):
        firsts.setdefault(name.text, name)
    message = f"The mods name {len(firsts)} different base functions; the game has room for {_MOST_BASE_FUNCTIONS}."
    yield Problem(list(firsts.values())[_MOST_BASE_FUNCTIONS], message)
