"""Positions on the map, which scripts hold by value, and what stands in for the map."""

from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter

from auditor.scripts.objects.operation import Operations, always


@dataclass(frozen=True)
class Position:
    x: int = 0
    y: int = 0
    z: int = 0


def _position(*numbers: int) -> Position:
    """Each coordinate has 16 bits."""
    return Position(*((number + 2**15) % 2**16 - 2**15 for number in numbers))


def _set(axis: str, position: Position, value: int) -> Position:
    changed = replace(position, **{axis: value})
    return _position(changed.x, changed.y, changed.z)


def _add(axis: str, position: Position, change: int) -> Position:
    return _set(axis, position, getattr(position, axis) + change)


def _scaled(position: Position, factor: int, divisor: int = 1) -> Position:
    numbers = (position.x, position.y, position.z)
    return _position(*(int(number * factor / divisor) for number in numbers)) if divisor else Position()


PURE: Operations = {
    **{f"Position.get{axis.upper()}": attrgetter(axis) for axis in "xyz"},
    **{f"Position.set{axis.upper()}": partial(_set, axis) for axis in "xyz"},
    **{f"Position.add{axis.upper()}": partial(_add, axis) for axis in "xyz"},
    "clear": lambda _: Position(),
    "set int int int": lambda _, x, y, z: _position(x, y, z),
    "add Position": lambda a, b: _position(a.x + b.x, a.y + b.y, a.z + b.z),
    "sub Position": lambda a, b: _position(a.x - b.x, a.y - b.y, a.z - b.z),
    "mul Position": lambda a, b: _position(a.x * b.x, a.y * b.y, a.z * b.z),
    "mul int": _scaled,
    "muldiv int int": _scaled,
}

# The scene has no map: it has no size and no tiles, and both units stand at its origin.
NO_MAP: Operations = {
    "BattleGame.getTile": always(None),
    "BattleUnit.getPosition": always(Position()),
    "BattleUnit.getTileShade": always(0),
    **{f"BattleGame.getSize.get{axis}": always(0) for axis in "XYZ"},
    **{f"BattleUnit.getPosition.get{axis}": always(0) for axis in "XYZ"},
}
