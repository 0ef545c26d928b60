"""The commands of map scripts, on their own and against the terrains that they run on."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from auditor.checks.battles.terrains import map_blocks
from auditor.checks.geoscape.labels import repeated_script_labels
from auditor.lint.audit import Audit
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_whole, lacks, placed_integers, sure_integer, whole_entries
from auditor.syntax.nodes import Map, Node, Scalar, items_of, maps_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text

_PLACING = ("addBlock", "fillArea")
_WITH_DEFAULT_GROUP = ("addCraft", "addUFO")
_LINE_GROUPS = {"V": [("verticalGroup", 3)], "H": [("horizontalGroup", 2)]}
_LINE_GROUPS["B"] = [*_LINE_GROUPS["V"], *_LINE_GROUPS["H"], ("crossingGroup", 4)]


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
    return isinstance(choices, Scalar) or bool(items_of(choices)) if choices else kind in _WITH_DEFAULT_GROUP


@rule("bad-label")
def bad_label(audit: Audit) -> Iterator[Problem]:
    yield from repeated_script_labels(audit)
    for script in audit.ruleset.entries("mapScripts").values():
        labels: dict[int, Node] = {}
        for command in maps_of(script.get("commands")):
            label, place = abs(sure_integer(command, "label") or 0), command.get("label") or command
            if label and label in labels:
                message = f"Two commands of `{script.id}` have `label: {label}`."
                yield Problem(place, message, entry=script, related=((labels[label], "the first one"),))
            labels[label] = place
            for condition, node in placed_integers(command.get("conditionals")):
                if abs(condition) not in labels:
                    message = f"No command above this one has `label: {abs(condition)}`."
                    yield Problem(node, message, entry=script)


@rule("missing-map-block")
def missing_map_block(audit: Audit) -> Iterator[Problem]:
    terrains_of = _terrains_by_script(audit)

    @cache
    def stock(terrain: Entry) -> tuple[int, set[tuple[int, int | None, int | None]]]:
        """How many blocks a terrain has, and each group with the width and length of a block in it."""
        blocks = map_blocks(terrain)
        return len(blocks), {
            (group, sure_integer(block, "width", 10), sure_integer(block, "length", 10))
            for block in blocks
            for group in ([group for group, _ in placed_integers(block.get("groups"))] if block.get("groups") else [0])
        }

    for script in audit.ruleset.entries("mapScripts").values():
        for command in maps_of(script.get("commands")):
            kind = as_text(command.get("type"))
            if kind not in (*_PLACING, "addLine") or "verticalLevels" in command.by_key:
                continue
            own = items_of(command.get("randomTerrain")) or list(filter(None, [command.get("terrain")]))
            terrains = [find_whole(audit.ruleset, "terrains", name) for name in own] or terrains_of[script.id]
            known = [terrain for terrain in terrains if terrain]
            if not known or (kind in _PLACING and (len(known) < len(terrains) or command.get("label"))):
                continue  # a command with a label may be there to find out whether it works
            for node, wanted, key in _wanted_blocks(command, kind):
                lacking = [
                    terrain
                    for terrain in known
                    if not (0 <= key < stock(terrain)[0] if isinstance(key, int) else key in stock(terrain)[1])
                ]
                # Scripts that serve several terrains ask for blocks that only some have. A line cannot do without.
                if lacking and (kind == "addLine" or len(lacking) == len(known)):
                    outcome = "the game crashes" if kind == "addLine" else "the command places nothing when it picks it"
                    message = f"`{lacking[0].id}` has no {wanted}, so {outcome}."
                    related = ((lacking[0].names[-1], "the terrain is here"),)
                    yield Problem(
                        node, message, entry=script, related=related, effect="crashes" if kind == "addLine" else None
                    )
                    if isinstance(key, int):  # the other numbers are missing for the same reason
                        break


def _wanted_blocks(command: Map, kind: str | None) -> Iterator[tuple[Node, str, int | tuple[int, int, int]]]:
    start = command.by_key["type"]
    if kind == "addLine":
        for key, default in _LINE_GROUPS.get((as_text(command.get("direction")) or "")[:1].upper(), ()):
            if (group := sure_integer(command, key, default)) is not None:
                yield command.get(key) or start, f"block of 10 by 10 in group {group}", (group, 10, 10)
    elif command.get("blocks"):
        yield from (
            (node, f"block {index}, counting from 0", index) for index, node in placed_integers(command.get("blocks"))
        )
    else:
        size = [10 * side for side, _ in placed_integers(command.get("size"))] or [10]
        width, length = size[0], size[0] if isinstance(command.get("size"), Scalar) else [*size, 10][1]
        for group, node in placed_integers(command.get("groups")) or [(0, start)]:
            yield node, f"block of {width} by {length} in group {group}", (group, width, length)


def _scripts(entry: Entry) -> list[str | None]:
    names = items_of(entry.get("mapScripts")) or filter(None, [entry.get("script")])
    return [name for name in map(as_text, names) if name]


def _terrains_by_script(audit: Audit) -> defaultdict[str | None, list[Entry | None]]:
    """The terrains on which each script is known to run. None stands for one that the globe chooses."""
    terrains: defaultdict[str | None, dict[Entry | None, None]] = defaultdict(dict)
    chosen = {
        choice.get("name"): None
        for texture in maps_of(audit.ruleset.settings.get("globe", "textures"))
        for choice in maps_of(texture.get("terrain"))
    }
    names = list(chosen)
    for deployment in whole_entries(audit.ruleset, "alienDeployments"):
        listed = items_of(deployment.get("terrains"))
        for script in _scripts(deployment):
            terrains[script] |= dict.fromkeys(
                [find_whole(audit.ruleset, "terrains", name) for name in listed] or [None]
            )
        if not _scripts(deployment):
            names += listed
    for terrain in filter(None, (find_whole(audit.ruleset, "terrains", name) for name in names)):
        for script in _scripts(terrain) or ["DEFAULT"]:
            terrains[script][terrain] = None
    unread: list[Entry | None] = [] if audit.ruleset.complete else [None]
    return defaultdict(list, {script: [*found, *unread] for script, found in terrains.items()})
