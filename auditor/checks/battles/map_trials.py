"""What goes wrong when a map script is run: a hole is left, or there is no room for something."""

from collections.abc import Iterator

from auditor.battles.facilities import BASE_SQUARES
from auditor.battles.generator import Trouble
from auditor.battles.map_scripts import Command
from auditor.battles.maps import Battlefield
from auditor.battles.terrains import TILES_PER_SQUARE, Shape
from auditor.battles.trials import Crash, Trials
from auditor.checks.battles.occasions import base_defense, moment
from auditor.lint.audit import Audit, fact
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_all, integer, integers, is_known, one_or_many
from auditor.syntax.nodes import Node, items_of
from auditor.syntax.problems import OtherPlaces, Problem, reported, unset
from auditor.words import listed

_SIDES = ("width", "length")


@fact
def map_crashes(audit: Audit) -> list[Crash]:
    trials = Trials(audit.battles.maps)
    fields = (field for field in audit.battles.battlefields if field.script.whole and field.terrain.entry.whole)
    crashes = [crash for field in fields if _is_ours(audit, field) for crash in trials.crashes(field)]
    if trials.unjudged:
        scripts = listed(script.id for script in trials.unjudged)
        audit.remarks.append(f"Whether the map is always filled was not judged for {scripts}: it is too much work.")
    return [crash for crash in crashes if crash.battle.deployment.whole]


def _is_ours(audit: Audit, field: Battlefield) -> bool:
    """Whether the audited mod has a say in any part of it. If not, whatever goes wrong is the master's doing."""
    chosen = audit.battles.maps.terrains(field.battles[0])[field.terrain.entry]
    return audit.shows(chosen) or any(audit.shows(entry.names[-1]) for entry in _parts(audit, field))


def _parts(audit: Audit, field: Battlefield) -> Iterator[Entry]:
    maps = audit.battles.maps
    yield from (field.script, field.terrain.entry)
    for battle in field.battles:
        yield from filter(None, (battle.deployment, maps.own_ufo(battle)))
    for command in maps.commands(field.script):
        yield from (terrain.entry for terrain in maps.sources(command.terrains, field))
        yield from maps.hulls(field.battles[0], command)


def tiles(shape: Shape) -> str:
    return " by ".join(str(side * TILES_PER_SQUARE) for side in shape)


def script_uses(audit: Audit, field: Battlefield) -> OtherPlaces:
    """The places that bring a script and a terrain together."""
    terrain, battle = field.terrain.entry, field.battles[0]
    chooser = battle.deployment if one_or_many(battle.deployment, "script", "mapScripts") else terrain
    chosen = find_all(audit.ruleset, "mapScripts", one_or_many(chooser, "script", "mapScripts")).get(field.script)
    used = audit.battles.maps.terrains(battle)[terrain]
    places = [(chosen, "the script is chosen here"), (used, "the terrain is chosen here")]
    return tuple((node, words) for node, words in places if node)


def crash_places(audit: Audit, crash: Crash) -> OtherPlaces:
    """All else that has a part in a crash. For a script of a master, one of them is what the mod has changed."""
    deployment, terrain = crash.battle.deployment, crash.failure.terrain or crash.field.terrain
    places: list[tuple[Node, str]] = []
    if crash.hull:
        places.append((key_or_name(crash.hull, "battlescapeTerrainData"), f"the map of `{crash.hull.id}`"))
    places += [(node, f"the `{side}` of the map") for side in _SIDES if (node := deployment.get(side))]
    places.append((key_or_name(terrain.entry, "mapBlocks"), f"the blocks of `{terrain.entry.id}`"))
    field = Battlefield(crash.field.terrain, crash.field.script, [crash.battle])
    return (*places, *script_uses(audit, field))


@rule("unfilled-map", rests_on=unset("commands") + reported("bad-label"))
def unfilled_map(audit: Audit) -> Iterator[Problem]:
    for crash in map_crashes(audit):
        if why := _why_unfilled(crash):
            script, battle = crash.field.script, crash.battle
            message = (
                f"`{script.id}` can leave a hole in the map of `{battle.deployment.id}` ({tiles(crash.failure.size)}, "
                f"on `{crash.field.terrain.entry.id}`): {why}. The game then crashes {moment(battle)}."
            )
            node = crash.command.place if crash.command else script.names[-1]
            yield Problem(node, message, script, related=crash_places(audit, crash), when_met=(battle.deployment,))


def _why_unfilled(crash: Crash) -> str | None:
    return {
        Trouble.NOT_FILLED: "no `fillArea` comes after its other commands",
        Trouble.NOT_RUN: "this `fillArea` does not always run",
        Trouble.OUT_OF_USES: "this `fillArea` runs out of blocks that it may use",
        Trouble.OUTSIDE_RECTS: "the `rects` of this `fillArea` do not cover the map",
        Trouble.BLOCK_TOO_LARGE: f"this `fillArea` ends once a block of {tiles(crash.failure.shape)} fits nowhere",
    }.get(crash.failure.trouble)


@rule("no-room-on-map", rests_on=unset(*_SIDES))
def no_room_on_map(audit: Audit) -> Iterator[Problem]:
    yield from _without_size(audit)
    for crash in map_crashes(audit):
        if crash.failure.trouble is Trouble.NO_ROOM and all(is_known(crash.battle.deployment, side) for side in _SIDES):
            yield from _without_room(audit, crash)
    yield from _base_too_large(audit)


def _without_size(audit: Audit) -> Iterator[Problem]:
    maps = audit.battles.maps
    for deployment, battle in {battle.deployment: battle for battle in audit.battles.fought}.items():
        for axis, side in enumerate(_SIDES):
            if battle.size[axis] < 1 and is_known(deployment, side):
                scripts = (field.script for field in maps.battlefields([battle]))
                if not all(any(_sets_side(each, axis) for each in maps.commands(script)) for script in scripts):
                    message = f"`{deployment.id}` has no `{side}` of at least 10. The game crashes {moment(battle)}."
                    related = ((battle.cause, "it is used here"),)
                    yield Problem(key_or_name(deployment, side), message, deployment, related=related)


def _sets_side(command: Command, axis: int) -> bool:
    return command.type == "resize" and command.size[axis] > 0


def _without_room(audit: Audit, crash: Crash) -> Iterator[Problem]:
    battle, script, size, shape = crash.battle, crash.field.script, crash.failure.size, crash.failure.shape
    deployment = battle.deployment
    if crash.command is None or crash.hull is None:
        return
    hull = f"`{crash.hull.id}` ({tiles(shape)})"
    short = next((side for side, has, needs in zip(_SIDES, size, shape, strict=True) if has < needs), None)
    if short and size == battle.size[:2]:
        node, entry = key_or_name(deployment, short), deployment
        message = (
            f"The map of `{deployment.id}` is {tiles(size)}, too small for {hull}. The game crashes {moment(battle)}."
        )
    else:
        node, entry = crash.command.place, script
        where = "in its `rects`" if crash.command.rects else "beside what was placed before"
        message = (
            f"This `{crash.command.type}` of `{script.id}` may find no room for {hull} {where}, on the map of "
            f"`{deployment.id}` ({tiles(size)}). The game then crashes {moment(battle)}."
        )
    related = tuple(place for place in crash_places(audit, crash) if place[0] is not node)
    if battle.ufo and battle.ufo is not crash.hull:
        related += ((key_or_name(battle.ufo, "battlescapeTerrainData"), f"the map of `{battle.ufo.id}`"),)
    yield Problem(node, message, entry, related=related, when_met=(deployment, crash.hull))


def _base_too_large(audit: Audit) -> Iterator[Problem]:
    if (defense := base_defense(audit)) is None:
        return
    deployment = defense.deployment
    needed = BASE_SQUARES * TILES_PER_SQUARE
    for side in _SIDES:
        if is_known(deployment, side) and (has := integer(deployment, side)) < needed:
            message = (
                f"The `{side}` of `{deployment.id}` is {has}, but a base is always {needed} by {needed}. The game "
                "crashes when a base with a facility outside the map is attacked."
            )
            yield Problem(key_or_name(deployment, side), message, deployment, when_met=())
    height = integer(deployment, "height")
    for facility in audit.ruleset.entries("facilities").values() if is_known(deployment, "height") else ():
        levels = [(*integers(tile), 0, 0, 0)[2] for tile in items_of(facility.get("storageTiles"))]
        if levels and min(levels) >= height and integer(facility, "storage") > 0:
            message = (
                f"All `storageTiles` of `{facility.id}` lie above the map of `{deployment.id}`, whose `height` is "
                f"{height}. The game crashes when a base with this facility is attacked."
            )
            related = ((deployment.place("height"), "the height of the map"),)
            yield Problem(key_or_name(facility, "storageTiles"), message, facility, related=related)
