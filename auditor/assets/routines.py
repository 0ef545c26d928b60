"""The frames of its sheet that each `drawingRoutine` asks for. Mirrors the `UnitSprite::drawRoutine` functions."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import Map

_FLY, _FLOAT, _SINK = 1, 3, 4  # as `movementType`; the last two fly only under water, and only on land
_MALE_TORSO, _FEMALE_TORSO = 1, 2  # as `forcedTorso`
_SEEN, _WALKS, _FLIES, _HOLDS = "comes into sight", "walks", "flies", "holds something"

# For the routines that draw a single tile and ask nothing about the wearer.
_STANDING = {1: range(24), 4: range(8), 6: range(32), 7: range(32), 8: range(5), 9: range(8), 16: range(8)}
_STANDING |= {17: range(64, 72), 18: range(140, 148), 19: range(8)}
_WALKING = {1: range(24, 64), 4: range(8, 72), 6: range(32, 96), 7: range(32, 224), 17: range(64)}
_WALKING |= {18: range(76, 140), 19: range(8, 16)}
_HOLDING = {1: range(67, 99), 6: range(99, 131)}
_FALLING = {0: 264, 1: 64, 4: 72, 6: 96, 7: 224, 8: 6, 9: 25, 10: 264, 13: 256, 14: 256, 15: 256, 16: 8, 17: 72}
_FALLING |= {18: 148, 19: 16}


class Wearers(NamedTuple):
    """What the wearers of an armor can be, and where."""

    men: bool = True
    women: bool = False
    turrets: tuple[int, ...] = ()
    under_water: bool = False
    can_step: bool = True


class Pose(NamedTuple):
    frames: range
    doing: str  # goes on from "a wearer"
    key: str = "drawingRoutine"  # the key of the armor that calls for it


def poses(armor: Map, wearers: Wearers) -> Iterator[Pose]:
    moves = wearers.can_step and flag(armor, "allowsMoving", default=True)
    return (pose for pose in _poses_of_routine(armor, wearers) if moves or pose.doing not in (_WALKS, _FLIES))


def _poses_of_routine(armor: Map, wearers: Wearers) -> Iterator[Pose]:
    routine, movement = integer(armor, "drawingRoutine"), integer(armor, "movementType")
    flies = movement in (_FLY, _SINK) or (movement == _FLOAT and wearers.under_water)
    if routine in (0, 10, 13, 14, 15):
        yield from _human_poses(armor, routine, wearers, flies)
    elif routine in _STANDING:
        yield Pose(_STANDING[routine], _SEEN)
        if routine in _WALKING:
            yield Pose(_WALKING[routine], _WALKS)
        if routine in _HOLDING and flag(armor, "allowInv", default=True):
            yield Pose(_HOLDING[routine], _HOLDS)
    else:
        for part in range(4 if integer(armor, "size", 1) > 1 else 1):
            yield from _poses_of_part(routine, part, wearers, flies)
    if routine in _FALLING:
        count = integer(armor, "deathFrames", 3)
        yield Pose(range(_FALLING[routine], _FALLING[routine] + count), "falls", "deathFrames")
        if routine == 13 and wearers.under_water:
            yield Pose(range(259, 259 + count), "falls under water", "deathFrames")


def _human_poses(armor: Map, routine: int, wearers: Wearers, flies: bool) -> Iterator[Pose]:
    from_the_deep, torso = routine > 10, integer(armor, "forcedTorso")
    men, women = wearers.men, wearers.women
    if routine == 0 and torso in (_MALE_TORSO, _FEMALE_TORSO):
        men, women = torso == _MALE_TORSO, torso == _FEMALE_TORSO
    yield Pose(range(24), _SEEN)
    if men:
        yield Pose(_eight(270 if routine == 13 else 32), _SEEN)
    if women:
        doing = "is a woman" if men else _SEEN
        yield Pose(_eight(262 if from_the_deep else 267), doing, "forcedTorso" if torso else "drawingRoutine")
    if routine == 13 and wearers.under_water and (torso == _FEMALE_TORSO or (women and torso != _MALE_TORSO)):
        yield Pose(_eight(286 if torso else 32), "is under water", "forcedTorso")
    yield Pose(range(40, 232), _WALKS)
    if flag(armor, "allowInv", default=True):
        yield Pose(range(232, 256 if from_the_deep else 264), _HOLDS)
    if flies:
        yield Pose(_eight(294 if from_the_deep else 275), _FLIES, "movementType")


def _poses_of_part(routine: int, part: int, wearers: Wearers, flies: bool) -> Iterator[Pose]:
    """The routines for large units draw each of the four tiles by itself."""
    match routine:
        case 2:
            yield Pose(_eight(32 * flies + 8 * part), _SEEN)
            if flies and part:
                yield Pose(_eight(96 + 8 * part), _SEEN, "movementType")
            if part == 3:
                yield from _turrets(64, wearers.turrets)
        case 3 | 22:
            yield Pose(_eight(8 * part), _SEEN)
            if part:
                yield Pose(_eight(24 + 8 * part), _SEEN)
        case 5:
            yield Pose(_eight(8 * part), _SEEN)
            yield from _each_way(32 + 4 * part, 16, 4, _WALKS)
        case 11:
            yield from _each_way(128 * flies + 4 * part, 16, 1, _SEEN)
            yield from _each_way(128 * flies + 4 * part, 16, 4, _WALKS)
            yield from _turrets(256, wearers.turrets)
        case 12:
            yield Pose(_eight(8 * part), _SEEN)
        case 20:
            yield from _each_way(5 * part, 20, 1, _SEEN)
            yield from _each_way(5 * part, 20, 4, _WALKS)
        case 21:
            yield from _each_way(4 * part, 16, 4, _SEEN)


def _eight(first: int) -> range:
    return range(first, first + 8)


def _each_way(first: int, step: int, count: int, doing: str) -> Iterator[Pose]:
    """Some frames for each of the eight directions, which lie `step` apart."""
    return (Pose(range(start, start + count), doing) for start in range(first, first + 8 * step, step))


def _turrets(first: int, turrets: Iterable[int]) -> Iterator[Pose]:
    return (Pose(_eight(first + 8 * turret), f"shows the turret {turret}") for turret in turrets)
