"""The commands of map scripts, each by itself."""

from collections.abc import Iterator

from auditor.battles.generator import Trouble
from auditor.battles.map_scripts import LANDING, Command
from auditor.battles.maps import Battlefield
from auditor.battles.missions import Kind
from auditor.checks.battles.map_trials import map_crashes, script_uses
from auditor.checks.battles.occasions import fields_by_script, met_on
from auditor.checks.geoscape.labels import repeated_script_labels
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.reading import blocks_with, integer, is_known, lacks, placed_integers, sure_integer
from auditor.syntax.nodes import Map, Node, Scalar, items_of, maps_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_text

# The replacements under `tunnelData` that the game uses, by the direction of the tunnel.
_TUNNEL_PARTS = {
    "H": ("floor", "corner", "northWall"),
    "V": ("floor", "corner", "westWall"),
    "B": ("floor", "corner", "northWall", "westWall"),
}
_OUTCOME = "The game crashes when it builds a map with this script."


@rule("bad-map-command")
def bad_map_command(audit: Audit) -> Iterator[Problem]:
    for script in filter(audit.shows, audit.ruleset.loaded["mapScripts"]):
        for command in maps_of(script.get("commands")):
            kind = command.get("type")
            if not isinstance(kind, Scalar):
                continue
            if kind.text in ("addLine", "digTunnel") and lacks(command, "direction"):
                message = f"`{kind.text}` needs a `direction`: `vertical`, `horizontal` or `both`."
                yield Problem(kind, message)
            for key in ("freqs", "maxUses"):
                if isinstance(command.get(key), Scalar) and not _has_choices(command, kind.text):
                    message = f"`{key}` is for the values of `groups` or `blocks`, but this command has none."
                    yield Problem(command.key(key) or kind, message)


def _has_choices(command: Map, kind: str) -> bool:
    choices = command.get("blocks") or command.get("groups")
    return isinstance(choices, Scalar) or bool(items_of(choices)) if choices else kind in LANDING


@rule("bad-label")
def bad_label(audit: Audit) -> Iterator[Problem]:
    yield from repeated_script_labels(audit)
    for script in audit.ruleset.entries("mapScripts").values():
        labels: dict[int, Node] = {}
        for command in maps_of(script.get("commands")):
            label, place = abs(sure_integer(command, "label") or 0), command.get("label") or command
            if label and label in labels:
                message = f"Two commands of `{script.id}` have `label: {label}`. {_OUTCOME}"
                yield Problem(place, message, entry=script, related=((labels[label], "the first one"),))
            labels[label] = place
            for condition, node in placed_integers(command.get("conditionals")):
                if abs(condition) not in labels:
                    message = f"No command above this one has `label: {abs(condition)}`. {_OUTCOME}"
                    yield Problem(node, message, entry=script)


@rule("failing-map-command", rests_on=unset("tunnelData"))
def failing_map_command(audit: Audit) -> Iterator[Problem]:
    for crash in map_crashes(audit):
        if crash.failure.trouble is Trouble.LATE_RESIZE and crash.command:
            script = crash.field.script
            message = f"`{script.id}` can `resize` the map after it has placed something. {_OUTCOME}"
            help_line = "Move `resize` above the commands that place things."
            yield Problem(crash.command.place, message, script, help=help_line, when_met=(crash.battle.deployment,))
    for script, fields in fields_by_script(audit).items():
        for command in audit.battles.maps.commands(script):
            for field in fields if command.can_run and command.type in ("addLine", "digTunnel", "resize") else ():
                for node, fault in _faults(audit, command, field):
                    related, met = script_uses(audit, field), met_on(field)
                    yield Problem(node, f"{fault} {_OUTCOME}", script, related=related, when_met=met)


def _faults(audit: Audit, command: Command, field: Battlefield) -> Iterator[tuple[Node, str]]:
    if command.type == "resize":
        if any(battle.kind is Kind.BASE_DEFENSE and not battle.previous for battle in field.battles):
            yield command.place, "The map of a base defence cannot be changed by `resize`."
    elif command.type == "addLine":
        if command.levels and not any(level.type == "line" for level in command.levels):
            node = command.node.key("verticalLevels") or command.place
            yield node, "This `addLine` has `verticalLevels`, but none of `type: line`."
    elif isinstance(tunnel := command.node.get("tunnelData"), Map):
        yield from _tunnel_faults(audit, command, tunnel, field)
    elif tunnel is None and command.direction:
        yield command.place, "This `digTunnel` has no `tunnelData`."


def _tunnel_faults(audit: Audit, command: Command, tunnel: Map, field: Battlefield) -> Iterator[tuple[Node, str]]:
    maps = audit.battles.maps
    written = {as_text(part.get("type")): part for part in blocks_with("type", tunnel.get("MCDReplacements"))}
    parts = {name: written[name] for name in _TUNNEL_PARTS.get(command.direction, ()) if name in written}
    for terrain in maps.sources(command.terrains, field):
        for name, part in parts.items():
            number, sets = sure_integer(part, "set", -1), len(terrain.tile_sets)
            if number is not None and terrain.entry.whole and not 0 <= number < sets:
                has = f"has `set: {number}`" if "set" in part.by_key else "has no `set`"
                fault = (
                    f"This tunnel's `{name}` {has}, but the `mapDataSets` of `{terrain.entry.id}` end at {sets - 1}."
                )
                yield part.get("set") or part.by_key["type"], fault
    level = integer(tunnel, "level")
    for battle in field.battles if parts.keys() - {"floor"} else ():
        height = maps.height(field.script, battle)
        if is_known(battle.deployment, "height") and not 0 <= level < height:
            fault = f"This tunnel is at `level` {level}, counted from 0, but `{battle.deployment.id}` is {height} high."
            yield tunnel.get("level") or command.place, fault
            break
