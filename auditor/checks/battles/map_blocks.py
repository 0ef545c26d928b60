"""A map block that the game looks for and does not find: for a command, a craft, a UFO or a facility."""

from collections.abc import Iterator

from auditor.battles.facilities import block_names, facility_levels
from auditor.battles.generator import Trouble
from auditor.battles.map_scripts import LANDING, Command, Pick
from auditor.battles.maps import Battlefield
from auditor.battles.stages import Battle
from auditor.battles.terrains import Terrain
from auditor.checks.battles.map_trials import crash_places, map_crashes, script_uses, tiles
from auditor.checks.battles.occasions import base_defense, fields_by_script, met_on, moment
from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_whole, whole_entries
from auditor.syntax.problems import OtherPlaces, Problem, unset
from auditor.words import listed


@rule("missing-map-block", rests_on=unset("mapBlocks"))
def missing_map_block(audit: Audit) -> Iterator[Problem]:
    """The crashes come first, as only the first problem at a place is shown."""
    yield from _that_leave_holes(audit)
    for script in audit.ruleset.entries("mapScripts").values():
        for command in audit.battles.maps.commands(script):
            if command.type == "addLine":
                yield from _of_line(audit, script, command)
            elif command.type in ("addBlock", "fillArea") and not command.label and not command.levels:
                yield from _never_placed(audit, script, command)  # one with a label may be there to see if it works
    yield from _of_facilities(audit)


def _lack(terrains: list[Terrain], pick: Pick) -> str:
    names = f"{listed(terrain.entry.id for terrain in terrains)} {'has' if len(terrains) == 1 else 'have'}"
    if pick.shape is None:
        return f"{names} no block {pick.number}, counting from 0"
    return f"{names} no block of {tiles(pick.shape)} in group {pick.number}"


def _places(terrains: list[Terrain]) -> OtherPlaces:
    return tuple((each.entry.names[-1], f"`{each.entry.id}` is here") for each in terrains)


def _that_leave_holes(audit: Audit) -> Iterator[Problem]:
    crashes = [crash for crash in map_crashes(audit) if crash.failure.trouble is Trouble.NO_BLOCK]
    for command, crash in {crash.command: crash for crash in reversed(crashes)}.items():
        if command and (pick := crash.failure.pick):
            same = (other.failure.terrain for other in crashes if other.command is command)
            lacking = [each for each in dict.fromkeys(same) if each and each.entry.whole and not pick.blocks(each)]
            script = crash.field.script
            if command.type == "addLine":
                outcome = f"which this `addLine` of `{script.id}` needs. The game crashes"
            else:
                outcome = f"so this `fillArea` of `{script.id}` can end early and leave a hole. The game then crashes"
            if lacking:
                message = f"{_lack(lacking, pick)}, {outcome} {moment(crash.battle)}."
                related = tuple(dict.fromkeys((*_places(lacking), *crash_places(audit, crash))))
                met = (crash.battle.deployment,)
                yield Problem(pick.node, message, script, related=related, effect="crashes", when_met=met)


def _sources(audit: Audit, script: Entry, command: Command) -> dict[Terrain, Battlefield | None]:
    """The terrains that a command takes its blocks from, each with a battlefield on which it does."""
    maps, fields = audit.battles.maps, fields_by_script(audit).get(script, [])
    if fields:
        return {terrain: field for field in reversed(fields) for terrain in maps.sources(command.terrains, field)}
    named = [maps.terrain(find_whole(audit.ruleset, "terrains", name)) for name in command.terrains]
    return dict.fromkeys(filter(None, named)) if all(named) else {}


def _of_line(audit: Audit, script: Entry, command: Command) -> Iterator[Problem]:
    """A single line needs a crossing only where it meets another, which takes a run of the script to tell."""
    sources = _sources(audit, script, command) if command.can_run else {}
    for pick in command.line_picks if command.direction == "B" else command.line_picks[:-1]:
        if lacking := [terrain for terrain in sources if terrain.entry.whole and not pick.blocks(terrain)]:
            field = sources[lacking[0]]
            when = moment(field.battles[0]) if field else "when it builds the map"
            message = f"{_lack(lacking, pick)}, which this `addLine` of `{script.id}` needs. The game crashes {when}."
            related = (*_places(lacking), *(script_uses(audit, field) if field else ()))
            met = met_on(field) if field else None
            yield Problem(pick.node, message, script, related=related, effect="crashes", when_met=met)


def _never_placed(audit: Audit, script: Entry, command: Command) -> Iterator[Problem]:
    """A script that serves several terrains asks for blocks that only some have, so all must lack the block."""
    named = [find_whole(audit.ruleset, "terrains", name) for name in command.terrains]
    is_sure = all(named) if named else audit.ruleset.complete
    terrains = list(_sources(audit, script, command)) if is_sure and command.can_run else []
    for pick in command.picks if terrains else ():
        if not any(pick.blocks(terrain) or not terrain.entry.whole for terrain in terrains):
            outcome = "places nothing" if command.type == "addBlock" else "ends early"
            message = f"{_lack(terrains, pick)}, so this `{command.type}` {outcome} when it picks it."
            yield Problem(pick.node, message, script, related=_places(terrains))
            if pick.shape is None:  # the other numbers are missing for the same reason
                break


def _of_facilities(audit: Audit) -> Iterator[Problem]:
    maps = audit.battles.maps
    defense = base_defense(audit)
    entries = maps.terrains(defense) if defense and defense.deployment.whole else {}
    terrains = [terrain for terrain in map(maps.terrain, entries) if terrain and terrain.entry.whole]
    outcome = "The game crashes when a base with this facility is attacked."
    for facility in whole_entries(audit.ruleset, "facilities"):
        for name in block_names(facility):
            if lacking := [terrain for terrain in terrains if name not in terrain.by_name]:
                names = listed(terrain.entry.id for terrain in lacking)
                message = f"`{facility.id}` needs the map block `{name}`, which is not in {names}. {outcome}"
                help_line = "Add a block for each of its squares, numbered up from the last two digits of `mapName`."
                node, related = facility.place("mapName"), _places(lacking)
                yield Problem(node, message, facility, help=help_line, related=related, effect="crashes")
        for level in facility_levels(facility)[:1]:
            sources = {source: None for terrain in terrains for source in maps.facility_sources(level, terrain)}
            for pick in level.picks:
                if lacking := [source for source in sources if source.entry.whole and not pick.blocks(source)]:
                    message = f"{_lack(lacking, pick)}, which the first level of `{facility.id}` asks for. {outcome}"
                    yield Problem(pick.node, message, facility, related=_places(lacking), effect="crashes")


@rule("craft-without-map", rests_on=unset("battlescapeTerrainData", "mapBlocks", "allowLanding"))
def craft_without_map(audit: Audit) -> Iterator[Problem]:
    maps = audit.battles.maps
    unfit = set()
    for hull in whole_entries(audit.ruleset, "crafts", "ufos"):
        terrain = maps.terrain(hull)
        # A UFO without any map is simply left out of the battle.
        if not terrain.in_group(0) if terrain else hull.section == "crafts":
            unfit.add(hull)
    for hull, (battle, command) in _placed(audit, unfit).items():
        if maps.terrain(hull):
            lack = f"The `battlescapeTerrainData` of `{hull.id}` has no map block in group 0, from which the game picks"
        else:
            lack = f"`{hull.id}` is placed where troops land, but has no `battlescapeTerrainData`"
        keys = (hull.key(key) for key in ("soldiers", "maxUnitsLimit", "allowLanding"))
        related = (*((key, "this lets it land troops") for key in keys if key), (command.place, "it is placed here"))
        message = f"{lack}. The game crashes {moment(battle)}."
        yield Problem(key_or_name(hull, "battlescapeTerrainData"), message, hull, related=related)


def _placed(audit: Audit, hulls: set[Entry]) -> dict[Entry, tuple[Battle, Command]]:
    """Those of some craft and UFOs that a command places in some battle."""
    maps = audit.battles.maps
    found: dict[Entry, tuple[Battle, Command]] = {}
    uses = {
        (field.script, battle.deployment): battle for field in audit.battles.battlefields for battle in field.battles
    }
    for (script, _), battle in uses.items():
        for command in maps.commands(script):
            if command.type in LANDING and command.can_run:
                found |= {hull: (battle, command) for hull in maps.hulls(battle, command) if hull in hulls}
    return found
