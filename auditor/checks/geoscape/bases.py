"""Facilities, and the services that a base provides."""

from collections.abc import Iterator

from auditor.battles.facilities import facility_shape
from auditor.checks.patches import lost_patch_hint
from auditor.findings import Effect
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name, switched_off
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import (
    find_whole,
    flag,
    integer,
    lacks,
    lacks_item,
    placed_integers,
    whole_entries,
)
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Node, Scalar, items_of, scalars_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool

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


def _described(facility: Entry) -> str:
    return "`{}` ({} by {})".format(facility.id, *facility_shape(facility))


def _replacements(audit: Audit, facility: Entry) -> Iterator[_Fault]:
    ruin = find_whole(audit.ruleset, "facilities", facility.get("destroyedFacility"))
    if ruin and facility_shape(ruin) != facility_shape(facility):
        message = f"{_described(facility)} turns into {_described(ruin)} when destroyed; they must be of one size."
        yield facility.place("destroyedFacility"), message, [ruin]
    names = scalars_of(facility.get("leavesBehindOnSell"))
    first = find_whole(audit.ruleset, "facilities", names[0]) if names else None
    if first is None:
        return
    if facility_shape(first) == facility_shape(facility):
        if len(names) > 1:
            yield names[1], f"`{first.id}` takes all the room of `{facility.id}`, so nothing more can be left.", [first]
        return
    for name in names:
        if (left := find_whole(audit.ruleset, "facilities", name)) and facility_shape(left) != (1, 1):
            message = f"{_described(facility)} leaves {_described(left)}; leave one of equal size, or ones of 1 by 1."
            yield name, message, [left]


def _storage_tiles(facility: Entry) -> Iterator[_Fault]:
    tiles = items_of(facility.get("storageTiles"))
    limits = [*(10 * side for side in facility_shape(facility)), _HIGHEST_STORAGE_LEVEL] if tiles else []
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


@rule("oversized-rubble")
def oversized_rubble(audit: Audit) -> Iterator[Problem]:
    name = audit.ruleset.settings.get("destroyedFacility")
    rubble = find_whole(audit.ruleset, "facilities", name)
    if name and rubble and facility_shape(rubble) != (1, 1):
        message = (
            f"`destroyedFacility` is {_described(rubble)}, but must be 1 by 1. "
            "The game crashes when an attack destroys a facility."
        )
        yield Problem(name, message, related=changed_later(name, rubble), when_met=())


@rule("no-access-lift")
def no_access_lift(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    start = ruleset.settings.key("startingBase")
    lifts = [facility for facility in ruleset.entries("facilities").values() if flag(facility, "lift")]
    hindrances = [_hindrance(lift) for lift in lifts]
    if not ruleset.complete or start is None or not ruleset.entries("facilities") or not all(hindrances):
        return
    effect: Effect
    lack = "No facility with `lift: true` can be built on land at the start"
    if as_bool(ruleset.settings.get("fixedUserOptions", "customInitialBase")) is not False:
        message, effect = f"{lack}. The game crashes when a campaign starts with a custom first base.", "crashes"
    elif all(flag(lift, "upgradeOnly") for lift in lifts):
        message, effect = f"{lack} or later, so no further base can be finished.", "misbehaves"
    else:
        return
    places = [*filter(None, hindrances), *switched_off(ruleset, "facilities", "lift"), start]
    related = tuple((node, "another lift is ruled out here") for node in places[1:-1])
    yield Problem(places[0], message, related=related, effect=effect, when_met=())


def _hindrance(lift: Entry) -> Node | None:
    """What keeps the first base from having this lift."""
    if flag(lift, "upgradeOnly"):
        return lift.key("upgradeOnly")
    if integer(lift, "fakeUnderwater", -1) == 1:
        return lift.key("fakeUnderwater")
    return lift.key("requires") if scalars_of(lift.get("requires")) else None
