"""What is sure of a map script without running it. False means only that it has to be tried."""

from collections.abc import Sequence

from auditor.battles.generator import Hull, Step, resized
from auditor.battles.squares import Rects, Spots
from auditor.battles.terrains import Shape


def is_surely_filled(spots: Spots, steps: Sequence[Step], size: Shape) -> bool:
    """Whether the `fillArea`s that always run cover the map between them."""
    filled = 0
    for step in steps:
        command = step.command
        if command.type == "resize":
            if not command.always_runs:
                return False
            size, filled = resized(size, command), 0
        elif command.type == "removeBlock":
            filled = 0
        elif command.type == "fillArea" and command.always_runs:
            area = spots.inside(size, command.rects)
            filled |= area if _has_enough(step, (area & ~filled).bit_count()) else 0
    return filled == spots.inside(size, ())


def surely_fits(spots: Spots, steps: Sequence[Step], size: Shape, hulls: Sequence[Hull | None]) -> bool:
    """Whether each craft or UFO has more places to lie than all that comes before it could block."""
    laid: list[tuple[Shape, Rects, int]] = []  # at most; each with where, and how many times
    for step, hull in zip(steps, hulls, strict=True):
        command = step.command
        if command.type == "resize" and command.always_runs and not laid:
            size = resized(size, command)
        elif command.type in ("resize", "fillArea") or (command.type == "addLine" and can_fail(step)):
            return False
        elif command.must_fit and hull:
            has_room = all(_has_room(spots, size, command.rects, shape, laid) for shape in hull.shapes)
            if not has_room or command.executions > 1:
                return False
        rects = () if command.type == "addLine" else command.rects
        laid += ((shape, rects, command.executions) for shape in _largest_shapes(step, hull, size))
    return True


def _has_room(spots: Spots, size: Shape, rects: Rects, shape: Shape, laid: Sequence[tuple[Shape, Rects, int]]) -> bool:
    area, blocked = spots.inside(size, rects), 0
    for other, where, times in laid:
        if area & spots.inside(size, where):
            across, down = (min(other[axis] + shape[axis] - 1, size[axis] - shape[axis] + 1) for axis in (0, 1))
            blocked += max(across * down * times, 0)
    return blocked < len(spots.of(size, rects, shape))


def _largest_shapes(step: Step, hull: Hull | None, size: Shape) -> list[Shape]:
    """The most that one execution of a step can take up."""
    command = step.command
    if command.type == "addLine":
        return [shape for line, shape in (("V", (1, size[1])), ("H", (size[0], 1))) if command.direction in (line, "B")]
    shapes = list(hull.shapes) if hull else []
    if command.type == "addBlock":
        shapes = [block.shape for pick in command.picks for each in step.terrains for block in pick.blocks(each)[:1]]
    return [(max(width for width, _ in shapes), max(length for _, length in shapes))] if shapes else []


def _has_enough(fill: Step, squares: int) -> bool:
    """Whether each pick gives a block of one square on every terrain, and they do not run out."""
    picks = [pick for pick in fill.command.picks if pick.weight > 0]
    choices = (pick.blocks(terrain) for pick in picks for terrain in fill.terrains)
    uses = sum(pick.uses if pick.uses > 0 else squares for pick in picks)
    return uses >= squares and all(blocks and blocks[0].shape == (1, 1) for blocks in choices)


def can_fail(step: Step) -> bool:
    """Whether the game can stop at this step, depending on what is on the map by then."""
    command = step.command
    if command.type == "addLine":
        return not all(pick.blocks(terrain) for pick in command.line_picks for terrain in step.terrains)
    return command.type == "resize" or command.must_fit
