"""Run a map script as `BattlescapeGenerator::generateMap` does, but only keep track of which squares are taken.

A failure is never a guess: it is a run that the game can make too. Every roll that is possible at all is taken to be
as likely as any other, so that a few runs come upon rare ones.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import product
from typing import NamedTuple

from auditor.battles.dice import Dice
from auditor.battles.map_scripts import LANDING, Command, Pick
from auditor.battles.squares import LARGEST_SIDE, Rects, Spots, Square, Squares, covered
from auditor.battles.terrains import Block, Shape, Terrain

_MOST_EXECUTIONS = LARGEST_SIDE**2
_LINE_TRIES = 21


class Step(NamedTuple):
    """A command, with the terrains that it may take its blocks from."""

    command: Command
    terrains: list[Terrain]


class Hull(NamedTuple):
    """What `addCraft` or `addUFO` has to find room for."""

    shapes: tuple[Shape, ...]  # one of them is picked
    groups: frozenset[int] = frozenset()  # the craft's, for `craftGroups`


class Trouble(Enum):
    NO_ROOM = auto()
    NO_BLOCK = auto()
    BLOCK_TOO_LARGE = auto()
    OUT_OF_USES = auto()
    NOT_RUN = auto()
    OUTSIDE_RECTS = auto()
    NOT_FILLED = auto()
    LATE_RESIZE = auto()


@dataclass(frozen=True)
class Failure(Exception):
    trouble: Trouble
    step: int | None  # the one to blame; None if the script has no `fillArea`
    size: Shape  # of the map by then
    shape: Shape = (1, 1)  # of what did not fit
    pick: Pick | None = None
    terrain: Terrain | None = None


class Run:
    """One attempt at a map. Each method raises `Failure` where the game would stop."""

    def __init__(self, size: Shape, hulls: Sequence[Hull | None], dice: Dice, spots: Spots) -> None:
        self._size = size
        self._hulls = hulls  # by step
        self._choose = dice.choose
        self._spots = spots
        self._taken: Squares = 0
        self._blocks: dict[Square, Block] = {}  # by their first square
        self._craft: Hull | None = None
        self._gap: Failure | None = None  # why the last `fillArea` may have left squares empty
        self._index = 0
        self._is_last = False

    def follow(self, steps: Sequence[Step], to_the_end: bool) -> None:
        succeeded: dict[int, bool] = {}
        for self._index, step in enumerate(steps):
            command = step.command
            self._is_last = not to_the_end and step is steps[-1]
            succeeded[command.label] = False
            if any(abs(label) not in succeeded for label in command.conditionals):
                return  # the game stops here, as `bad-label` says
            holds = all(succeeded[abs(label)] == (label > 0) for label in command.conditionals if label)
            if holds and self._is_due(command):
                succeeded[command.label] = self._execute(step)
            elif command.type == "fillArea" and self._gap is None:
                self._gap = self._failure(Trouble.NOT_RUN)
        if to_the_end and self._taken != self._spots.inside(self._size, ()):
            raise self._gap or Failure(Trouble.NOT_FILLED, None, self._size)

    def _failure(
        self, trouble: Trouble, shape: Shape = (1, 1), pick: Pick | None = None, terrain: Terrain | None = None
    ) -> Failure:
        return Failure(trouble, self._index, self._size, shape, pick, terrain)

    def _is_due(self, command: Command) -> bool:
        if self._craft and command.craft_groups and self._craft.groups.isdisjoint(command.craft_groups):
            return False
        return command.chance >= 100 or (command.chance > 0 and self._choose((True, False)))

    def _execute(self, step: Step) -> bool:
        command, success = step.command, False
        uses = {pick: pick.uses for pick in command.picks if pick.weight > 0}
        for _ in range(min(command.executions, _MOST_EXECUTIONS)):
            terrain = self._choose(step.terrains)
            if command.type == "addBlock":
                _, block = self._next_block(uses, terrain)
                success |= block is not None and self._add_block(block, command.rects)
            elif command.type == "fillArea":
                success |= self._fill(command, uses, terrain)
            elif command.type in LANDING:
                success |= self._land(command, uses, terrain)
            elif command.type == "addLine":
                success = self._add_lines(command, terrain)
            elif command.type == "checkBlock":
                success = any(_matches(command, self._blocks.get(at), terrain) for at in self._taken_in(command.rects))
            elif command.type == "removeBlock":
                success = self._remove(command, terrain)
            elif command.type == "resize":
                self._resize(command)
            else:
                success = True
        return success

    def _next_block(self, uses: dict[Pick, int], terrain: Terrain) -> tuple[Pick | None, Block | None]:
        if not uses:
            return None, None
        pick = self._choose(list(uses))
        uses[pick] -= 1
        if uses[pick] == 0:
            del uses[pick]
        blocks = pick.blocks(terrain)
        return pick, self._choose(blocks) if blocks else None

    def _free_spots(self, rects: Rects, shape: Shape) -> list[tuple[Square, Squares]]:
        taken = self._taken
        return [spot for spot in self._spots.of(self._size, rects, shape) if not spot[1] & taken]

    def _add_block(self, block: Block, rects: Rects) -> bool:
        spots = self._free_spots(rects, block.shape)
        if spots:
            corner, squares = self._choose(spots)
            self._taken |= squares or covered(corner, (1, 1))
            self._blocks[corner] = block
        return bool(spots)

    def _fill(self, command: Command, uses: dict[Pick, int], terrain: Terrain) -> bool:
        """It ends at the first pick that fails, even if another would fit."""
        before, area = self._taken, self._spots.inside(self._size, command.rects)
        while area & ~self._taken:
            pick, block = self._next_block(uses, terrain)
            if block is None:
                self._gap = self._failure(Trouble.NO_BLOCK if pick else Trouble.OUT_OF_USES, pick=pick, terrain=terrain)
                break
            if not self._add_block(block, command.rects):
                self._gap = self._failure(Trouble.BLOCK_TOO_LARGE, block.shape, pick, terrain)
                break
        else:
            if self._gap is None or self._gap.trouble is Trouble.OUTSIDE_RECTS:
                self._gap = self._failure(Trouble.OUTSIDE_RECTS)
        return self._taken != before

    def _land(self, command: Command, uses: dict[Pick, int], terrain: Terrain) -> bool:
        """The hull itself takes no square, only the ground that is laid under it does."""
        hull = self._hulls[self._index]
        if hull is None:
            return False
        shape = self._choose(hull.shapes)
        spots = self._free_spots(command.rects, shape)
        if not spots and command.must_fit:
            raise self._failure(Trouble.NO_ROOM, shape)
        if not spots or self._is_last:
            return bool(spots)
        (left, top), _ = self._choose(spots)
        for square in product(range(left, left + shape[0]), range(top, top + shape[1])):
            if block := self._next_block(uses, terrain)[1]:
                self._put(square, block)
        if command.type == "addCraft":
            self._craft = hull
        return True

    def _put(self, square: Square, block: Block) -> None:
        self._taken |= 1 << square[0] + LARGEST_SIDE * square[1]
        self._blocks[square] = block

    def _is_taken(self, square: Square) -> bool:
        return bool(self._taken >> square[0] + LARGEST_SIDE * square[1] & 1)

    def _add_lines(self, command: Command, terrain: Terrain) -> bool:
        if command.direction != "B":
            return self._add_line(command, terrain, vertical=command.direction == "V")
        has_first = self._add_line(command, terrain, vertical=True)
        if has_first:
            self._add_line(command, terrain, vertical=False)
        return has_first

    def _add_line(self, command: Command, terrain: Terrain, vertical: bool) -> bool:
        keys = ("verticalGroup", "horizontalGroup") if vertical else ("horizontalGroup", "verticalGroup")
        along, across = (command.line_groups[key] for key in keys)
        starts = self._free_spots(command.rects, (1, 1))
        for _ in range(_LINE_TRIES if starts else 0):
            (x, y), _ = self._choose(starts)
            line = [(x, step) if vertical else (step, y) for step in range(self._size[vertical])]
            crossed = [square for square in line if self._is_taken(square)]
            if all(square in self._blocks and across.number in self._blocks[square].groups for square in crossed):
                for square in line:
                    pick = command.line_groups["crossingGroup"] if square in crossed else along
                    if not (blocks := pick.blocks(terrain)):
                        raise self._failure(Trouble.NO_BLOCK, pick=pick, terrain=terrain)
                    self._put(square, self._choose(blocks))
                return True
        return False

    def _taken_in(self, rects: Rects) -> list[Square]:
        """Without `rects`, a check or a removal looks nowhere."""
        return [square for square, bit in self._spots.of(self._size, rects, (1, 1)) if bit & self._taken and rects]

    def _remove(self, command: Command, terrain: Terrain) -> bool:
        """The game does not compare `blocks` here: any block goes, as long as one of the numbers exists."""
        by_number = command.picks[0].shape is None
        removed = False
        for square in self._taken_in(command.rects):
            block = self._blocks.get(square)
            goes = (
                any(pick.blocks(terrain) for pick in command.picks) if by_number else _matches(command, block, terrain)
            )
            if block and goes:
                self._taken &= ~covered(square, block.shape)
                del self._blocks[square]
                self._gap, removed = None, True
        return removed

    def _resize(self, command: Command) -> None:
        if self._taken:
            raise self._failure(Trouble.LATE_RESIZE)
        self._size = resized(self._size, command)


def resized(size: Shape, command: Command) -> Shape:
    width, length, _ = command.size
    return width if width > 0 else size[0], length if length > 0 else size[1]


def _matches(command: Command, block: Block | None, terrain: Terrain) -> bool:
    """For a square that is taken; `block` is None on the later squares of a large block, which are in group 0."""
    if not command.names_blocks:
        return True
    groups = block.groups if block else (0,)
    return any(pick.number in groups if pick.shape else block in pick.blocks(terrain) for pick in command.picks)
