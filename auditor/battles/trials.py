"""Find the ways in which a map script fails, with each terrain, size, craft and UFO that it can meet.

Most scripts end with a `fillArea` that cannot fail. Of those only the start is run, up to the last thing that needs
room, and scripts that start alike share those runs.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from auditor.battles.dice import Dice
from auditor.battles.generator import Failure, Hull, Run, Step
from auditor.battles.map_scripts import Command
from auditor.battles.maps import Battlefield, Maps
from auditor.battles.missions import Kind
from auditor.battles.proofs import can_fail, is_surely_filled, surely_fits
from auditor.battles.squares import LARGEST_SIDE, Spots
from auditor.battles.stages import Battle
from auditor.battles.terrains import Shape
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import integers
from auditor.syntax.scalars import as_text

_RUNS = 25  # enough to try each place of the first thing that is put on a map of 6 by 6
_MOST_WORK = 1_000_000  # in blocks placed; over ten times what the largest real mods take


@dataclass(frozen=True)
class Crash:
    """A run of a script that the game does not survive."""

    field: Battlefield
    battle: Battle
    failure: Failure
    command: Command | None
    hull: Entry | None  # the craft or UFO that the command is about


class _Frame(NamedTuple):
    """All of a battle that matters to a map script."""

    size: Shape
    ufo: Hull | None
    starting_condition: Entry | None
    kind_of_craft: Kind | None  # `FINAL` for spacecraft, `SITE` for any, None where no craft comes
    is_base: bool


class Trials:
    def __init__(self, maps: Maps) -> None:
        self._maps = maps
        self._spots = Spots()
        self._hull = cache(self._read_hull)
        self._frame = cache(self._read_frame)
        self._results: dict[Hashable, dict[Hashable, Failure | None]] = {}
        self._crafts: dict[Hashable, list[Entry | None]] = {}
        self._work = 0
        self.unjudged: dict[Entry, None] = {}  # the scripts that were too much work

    def crashes(self, field: Battlefield) -> Iterator[Crash]:
        """One for each setup that fails, so the same command may be blamed many times."""
        commands = self._maps.commands(field.script)
        steps = [Step(command, self._maps.sources(command.terrains, field)) for command in commands]
        start = steps[: max((index + 1 for index, step in enumerate(steps) if can_fail(step)), default=0)]
        is_filled = cache(lambda size: is_surely_filled(self._spots, steps, size))
        of_start = self._results.setdefault(_geometry(start), {})
        of_whole: dict[Hashable, Failure | None] = {}
        for frame, battle in {self._frame(battle): battle for battle in reversed(field.battles)}.items():
            if frame.is_base and any(command.conditionals or command.type == "resize" for command in commands):
                continue  # it depends on the player's facilities
            if max(*frame.size, *(max(each.size[:2]) for each in commands), 0) > LARGEST_SIDE:
                self.unjudged[field.script] = None
                continue
            whole = not is_filled(frame.size)
            tried, results = (steps, of_whole) if whole else (start, of_start)
            for craft in self._telling_crafts(frame, battle, tried):
                entries = [self._placed(craft, battle, step.command) for step in tried]
                setup = frame.size, tuple(map(self._hull, entries))
                if setup not in results:
                    results[setup] = self._try(field.script, tried, *setup, whole)
                if failure := results[setup]:
                    index = failure.step
                    command, hull = (None, None) if index is None else (commands[index], entries[index])
                    yield Crash(field, battle, failure, command, hull)

    def _read_frame(self, battle: Battle) -> _Frame:
        is_base = battle.kind is Kind.BASE_DEFENSE and not battle.previous
        kind = None if battle.previous or is_base else Kind.FINAL if battle.kind is Kind.FINAL else Kind.SITE
        ufo = self._hull(self._maps.own_ufo(battle))
        return _Frame(battle.size[:2], ufo, self._maps.starting_condition(battle), kind, is_base)

    def _read_hull(self, entry: Entry | None) -> Hull | None:
        terrain = self._maps.terrain(entry)
        shapes = tuple({block.shape: None for block in terrain.in_group(0)}) if terrain else ()
        return Hull(shapes, frozenset(integers(entry.get("groups")))) if entry and shapes else None

    def _placed(self, craft: Entry | None, battle: Battle, command: Command) -> Entry | None:
        if command.type == "addCraft":
            return craft and self._maps.placed_craft(craft, battle, command)
        return self._maps.placed_ufo(battle, command) if command.type == "addUFO" else None

    def _telling_crafts(self, frame: _Frame, battle: Battle, steps: Sequence[Step]) -> list[Entry | None]:
        """The craft to try. Unless the script tells them apart, the largest and the smallest speak for all."""
        landings = [step.command for step in steps if step.command.type == "addCraft"]
        if not landings:
            return [None]
        tells_apart = any(step.command.craft_groups for step in steps) or len(landings) > 1
        key = frame.starting_condition, frame.kind_of_craft, as_text(landings[0].node.get("craftName")), tells_apart
        if key not in self._crafts:
            crafts = {
                self._hull(self._placed(craft, battle, landings[0])): craft for craft in self._maps.crafts(battle)
            }
            by_shape = {shape: craft for hull, craft in crafts.items() if hull for shape in hull.shapes}
            ends = [shape for shape in by_shape if shape == min(by_shape) or _is_largest(shape, list(by_shape))]
            chosen = crafts.values() if tells_apart else dict.fromkeys(by_shape[shape] for shape in ends)
            self._crafts[key] = list(chosen) or [None]
        return self._crafts[key]

    def _try(
        self, script: Entry, steps: Sequence[Step], size: Shape, hulls: Sequence[Hull | None], whole: bool
    ) -> Failure | None:
        if not whole and surely_fits(self._spots, steps, size, hulls):
            return None
        dice = Dice(_RUNS)
        work = abs(size[0] * size[1]) * whole + sum(max(step.command.executions, 1) for step in steps)
        while dice.next_run():
            if self._work + work > _MOST_WORK:
                self.unjudged[script] = None
                break
            self._work += work
            try:
                Run(size, hulls, dice, self._spots).follow(steps, whole)
            except Failure as failure:
                return failure
        return None


def _is_largest(shape: Shape, shapes: Sequence[Shape]) -> bool:
    return not any(other != shape and other[0] >= shape[0] and other[1] >= shape[1] for other in shapes)


def _geometry(steps: Sequence[Step]) -> Hashable:
    """Equal for steps that take up the same squares, whichever blocks they do it with."""
    if any(command.type in ("addLine", "checkBlock", "removeBlock") for command, _ in steps):
        return tuple((command, *terrains) for command, terrains in steps)  # these ask which blocks lie there
    return tuple(map(_footprint, steps))


def _footprint(step: Step) -> Hashable:
    command = step.command
    picks = tuple(
        (pick.uses, *(blocks[0].shape if (blocks := pick.blocks(terrain)) else None for terrain in step.terrains))
        for pick in command.picks
        if pick.weight > 0
    )
    conditions = command.label, command.conditionals, command.craft_groups, command.chance, command.executions
    return command.type, command.rects, command.size, command.must_fit, conditions, picks
