"""The commands of a map script, as `MapScript::load` reads them."""

from dataclasses import dataclass
from functools import cached_property

from auditor.battles.terrains import Block, Shape, Terrain
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import blocks_with, flag, integer, integers, name_at, one_or_many
from auditor.syntax.nodes import Map, Node, Scalar, Seq, items_of
from auditor.syntax.scalars import as_int, as_text

LANDING = ("addCraft", "addUFO")
PLACING = ("addBlock", "fillArea", "addLine", *LANDING)

_LINE_GROUPS = {"verticalGroup": 3, "horizontalGroup": 2, "crossingGroup": 4}
_LINE_KEYS = {"V": ("verticalGroup",), "H": ("horizontalGroup",), "B": ("verticalGroup", "horizontalGroup")}
LANDING_ZONE = 1  # the group that goes under a craft or UFO by default


@dataclass(frozen=True, eq=False)
class Pick:
    """One of the things that a command picks from: a block by its number, or any of a group that has the shape."""

    node: Node
    number: int
    shape: Shape | None  # None if `number` is that of a block
    weight: int = 1
    uses: int = -1  # only a number above 0 is a limit

    def blocks(self, terrain: Terrain) -> list[Block]:
        if self.shape is not None:
            return terrain.in_group(self.number, self.shape)
        return terrain.blocks[self.number : self.number + 1] if self.number >= 0 else []


@dataclass(frozen=True, eq=False)
class Level:
    """One of `verticalLevels`."""

    node: Map
    type: str
    picks: tuple[Pick, ...]
    terrain: Scalar | None


@dataclass(frozen=True, eq=False)
class Command:
    node: Map
    type: str
    picks: tuple[Pick, ...]  # what it lays on the ground; under a craft or UFO, that is the landing zone
    terrains: tuple[Scalar, ...]  # those that it takes them from, if not the battle's
    levels: tuple[Level, ...]  # in the order of use, from the ground up
    size: tuple[int, int, int]  # squares, squares and levels
    rects: tuple[tuple[int, ...], ...]  # x, y, width and length in squares
    direction: str  # "V", "H", "B" or ""
    label: int
    conditionals: tuple[int, ...]
    craft_groups: tuple[int, ...]
    chance: int
    executions: int

    @property
    def place(self) -> Node:
        return self.node.by_key["type"]

    @property
    def can_run(self) -> bool:
        return self.chance > 0 and self.executions > 0

    @property
    def always_runs(self) -> bool:
        return self.chance >= 100 and self.executions > 0 and not self.conditionals and not self.craft_groups

    @cached_property
    def must_fit(self) -> bool:
        """Whether the game stops if it finds no room for the craft or UFO. A label says that the script copes."""
        is_needed = self.type == "addCraft" or (self.type == "addUFO" and not flag(self.node, "canBeSkipped", True))
        return is_needed and not self.label

    @property
    def names_blocks(self) -> bool:
        return self.picks[0].node is not self.place

    @cached_property
    def line_groups(self) -> dict[str, Pick]:
        """What `addLine` takes for its `verticalGroup`, `horizontalGroup` and `crossingGroup`."""
        return {
            key: Pick(self.node.get(key) or self.place, integer(self.node, key, default), (1, 1))
            for key, default in _LINE_GROUPS.items()
        }

    @property
    def line_picks(self) -> list[Pick]:
        """Those for its direction. The last is for the squares on which it crosses another line."""
        return [self.line_groups[key] for key in (*_LINE_KEYS.get(self.direction, ()), "crossingGroup")]


def read_commands(script: Entry) -> list[Command]:
    return [_command(node) for node in blocks_with("type", script.get("commands"))]


def _command(node: Map) -> Command:
    kind = as_text(node.by_key["type"]) or ""
    size = _size(node.get("size"), 0 if kind == "resize" else 1)
    levels = read_levels(node.get("verticalLevels"), kind, size[:2])
    first = next((level for level in levels if level.type == "line" or kind != "addLine"), None)
    default_group = LANDING_ZONE if kind in LANDING else 0
    return Command(
        node=node,
        type=kind,
        picks=first.picks if first else _picks(node, size[:2], default_group, weighted=True),
        terrains=(first.terrain,) if first and first.terrain else tuple(one_or_many(node, "terrain", "randomTerrain")),
        levels=levels,
        size=size,
        rects=tuple(rect[:4] for rect in map(integers, items_of(node.get("rects"))) if len(rect) >= 4),
        direction=(as_text(node.get("direction")) or "")[:1].upper(),
        label=abs(integer(node, "label")),
        conditionals=integers(node.get("conditionals")),
        craft_groups=integers(node.get("craftGroups")),
        chance=integer(node, "executionChances", 100),
        executions=integer(node, "executions", 1),
    )


def _size(node: Node | None, default: int) -> tuple[int, int, int]:
    given = integers(node) if isinstance(node, Seq) else integers(node) * 2
    width, length, height = (*given, *(default, default, 0)[len(given) :])[:3]
    return width, length, height


def _picks(node: Map, shape: Shape, default_group: int, weighted: bool) -> tuple[Pick, ...]:
    """`blocks` wins over `groups`. A level has no `freqs` and `maxUses`."""
    by_number = "blocks" in node.by_key
    written = node.by_key.get("blocks" if by_number else "groups")
    values = written.items if isinstance(written, Seq) else [written] if written else []
    if not values and (written or not default_group):
        return (Pick(node.by_key["type"], 0, shape),)
    weights, uses = (integers(node.get(key)) if weighted else () for key in ("freqs", "maxUses"))
    numbers = [(value, as_int(value) or 0) for value in values] or [(node.by_key["type"], default_group)]
    return tuple(
        Pick(value, number, None if by_number else shape, _at(weights, index, 1), _at(uses, index, -1))
        for index, (value, number) in enumerate(numbers)
    )


def _at(values: tuple[int, ...], index: int, default: int) -> int:
    return values[index] if index < len(values) else default


def read_levels(written: Node | None, kind: str, shape: Shape) -> tuple[Level, ...]:
    """The levels that a command or a facility uses, as `BattlescapeGenerator::populateVerticalLevels` orders them."""
    allowed = {"craft": kind in LANDING, "line": kind == "addLine"}
    levels: list[Level] = []
    for node in blocks_with("type", written):
        name = as_text(node.by_key["type"]) or ""
        is_repeat = name in ("ground", "ceiling", *allowed) and any(level.type == name for level in levels)
        if allowed.get(name, True) and not is_repeat:
            default_group = LANDING_ZONE if name == "ground" and kind in LANDING else 0
            levels.append(
                Level(node, name, _picks(node, shape, default_group, weighted=False), name_at(node, "terrain"))
            )
    return tuple(sorted(levels, key=lambda level: {"ground": 0, "ceiling": 2}.get(level.type, 1)))
