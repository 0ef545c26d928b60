"""The chance that a level shot hits a unit on open ground (`Projectile::applyAccuracy`).

The engine rolls 0 to 100 against the accuracy. That gives a *miss class*, which with the distance gives a *deviation*:
the width of a box of voxels around the aim, through one of which the shot goes. Which voxels lead to a hit does not
depend on the deviation, so they are found once and then counted for each box.
"""

import math
from functools import cached_property

import numpy as np

from auditor.damage.duel.silhouettes import Silhouette
from auditor.damage.power import VOXELS_PER_TILE
from auditor.symbolic.terms import Array

SURE_ACCURACY = 110  # from here on every shot has the least deviation
MISS_CLASSES = np.array([*range(10), *range(50, 151)])
INNER_CIRCLE = 0.85  # with `oxceUniformShootingSpread`, a shot that falls outside its circle gets a smaller one
DIRECTIONS = (np.arange(8) + 0.5) * np.pi / 16  # a quarter of the circle; the other three mirror it


def _class_chances() -> Array:
    margin = np.arange(101) - np.arange(SURE_ACCURACY + 1)[:, None]
    classes = np.where(margin >= 0, margin + 50, np.maximum(margin + 10, 0))
    chances: Array = (classes[..., None] == MISS_CLASSES).mean(axis=1)
    return chances


CLASS_CHANCES = _class_chances()  # by accuracy and miss class


def aim_at(tiles: int, angle: float) -> tuple[int, int]:
    """The voxel, seen from the shooter."""
    return round(tiles * VOXELS_PER_TILE * math.cos(angle)), round(tiles * VOXELS_PER_TILE * math.sin(angle))


def spread_distance(x: int, y: int, uniform: bool) -> int:
    """What the engine takes for the distance. Without `uniform`, it is half as far along x as along y."""
    if uniform:
        return int((max(x, y) + min(x, y) // 4) * 0.839)
    return x // 4 + y if x // 2 <= y else (x + y) // 2


def hit_chances(tiles: int, silhouettes: list[Silhouette], uniform: bool) -> Array:
    """By silhouette and accuracy, averaged over all directions."""
    chances: Array = np.mean(
        [chances_along(*aim_at(tiles, angle), silhouettes, uniform) for angle in DIRECTIONS], axis=0
    )
    return chances


def chances_along(x: int, y: int, silhouettes: list[Silhouette], uniform: bool) -> Array:
    """By silhouette and accuracy, for one direction."""
    deviations = np.maximum(1, spread_distance(x, y, uniform) * MISS_CLASSES // 200)
    clouds = _Circles(deviations) if uniform else _Squares(deviations)
    found: dict[tuple[float, bool], tuple[Array, Array]] = {}
    by_class = []
    for radius, height in silhouettes:
        if (key := (radius, height is None)) not in found:
            reach = int(deviations[-1]) // 2 + 1
            dx, dy, entry = _landings(radius) if height is None else _crossings(x, y, radius, reach)
            found[key] = clouds.first_holding(dx, dy), entry
        cloud, entry = found[key]
        # The line starts level with the middle of the unit, so it hits if it is not yet too high or low as it enters.
        with np.errstate(divide="ignore"):
            leeway = np.full(len(entry), np.inf) if height is None else max(height, 0) / 2 / np.maximum(entry, 1e-9)
        by_class.append(clouds.chances(cloud, leeway) * (radius > 0 and (height is None or height > 0)))
    chances: Array = np.clip(np.round(by_class @ CLASS_CHANCES.T, 12), 0, 1)
    return chances


def _landings(radius: float) -> tuple[Array, Array, Array]:
    """The offsets that lie on the ground under a unit."""
    dx, dy = np.mgrid[-int(radius) : int(radius), -int(radius) : int(radius)].reshape(2, -1)
    return dx, dy, np.zeros(len(dx))


def _crossings(x: int, y: int, radius: float, reach: int) -> tuple[Array, Array, Array]:
    """The offsets whose line crosses a circle around the aim, and at which share of the way to the offset it enters."""
    if x > y:
        dy, dx, entry = _crossings(y, x, radius, reach)
        return dx, dy, entry
    beside = min(2 * reach, math.ceil(5 * radius) + 1)  # no line that is farther from the true one can cross
    dy, dx = np.mgrid[-reach : reach + 1, -beside : beside + 1].reshape(2, -1)
    dx = dx + dy * x // max(y, 1)
    if x * x + y * y <= radius * radius:
        return dx, dy, np.zeros(len(dx))
    length, towards = ((x + dx) ** 2 + (y + dy) ** 2) * 1.0, ((x + dx) * x + (y + dy) * y) * 1.0
    room = radius * radius * length - (dx * y - dy * x) ** 2.0
    crosses = (room >= 0) & (towards > 0)
    return dx[crosses], dy[crosses], (towards[crosses] - np.sqrt(room[crosses])) / length[crosses]


class _Squares:
    """The classic clouds of shots: one for each of some rising deviations, each inside the next."""

    def __init__(self, deviations: Array) -> None:
        self.deviations = deviations

    def first_holding(self, dx: Array, dy: Array) -> Array:
        """For each offset, the index of the smallest cloud that has it."""
        least = np.maximum(*(2 * np.abs(offset) - (offset > 0) for offset in (dx, dy)))
        cloud: Array = np.searchsorted(self.deviations, least)
        return cloud

    def chances(self, cloud: Array, leeway: Array) -> Array:
        """For each deviation, from the offsets that can hit and how far up or down each of them may go."""
        chances: Array = self.hits(cloud, leeway) / (self.deviations + 1) ** 2
        return chances

    def hits(self, cloud: Array, leeway: Array) -> Array:
        """The offsets in each cloud, each counted by the chance that the shot's height is within its leeway."""
        clouds, steps = self._within.shape
        cells = cloud * steps + np.minimum(leeway, steps - 1).astype(np.int64)
        counts = np.bincount(cells, minlength=(clouds + 1) * steps).reshape(-1, steps)[:clouds].cumsum(axis=0)
        hits: Array = (counts * self._within).sum(axis=1)
        return hits

    @cached_property
    def _within(self) -> Array:
        """By deviation and leeway. The shot goes up by a draw from 0 to half the deviation, halved, less an eighth."""
        most, down = self.deviations[:, None] // 2, self.deviations[:, None] // 8
        leeway = np.arange(down.max() + 3)
        within: Array = (np.minimum(most, 2 * (down + leeway) + 1) - np.maximum(0, 2 * (down - leeway)) + 1) / (
            most + 1
        )
        return within


class _Circles(_Squares):
    """The clouds of `oxceUniformShootingSpread`: a circle for each deviation, and a smaller one for its corners."""

    def __init__(self, deviations: Array) -> None:
        inner = (deviations * INNER_CIRCLE).astype(np.int64)
        both, index = np.unique([deviations, inner], return_inverse=True)
        super().__init__(both)
        self._outer, self._inner = index.reshape(2, -1)
        self._sizes = np.array([_offsets_in_circle(radius) for radius in both // 2])

    def first_holding(self, dx: Array, dy: Array) -> Array:
        cloud: Array = np.searchsorted((self.deviations // 2) ** 2, dx * dx + dy * dy)
        return cloud

    def chances(self, cloud: Array, leeway: Array) -> Array:
        in_circle = self.hits(cloud, leeway) / self._sizes
        kept = (self._sizes / (self.deviations + 1) ** 2)[self._outer]
        chances: Array = kept * in_circle[self._outer] + (1 - kept) * in_circle[self._inner]
        return chances


def _offsets_in_circle(radius: int) -> int:
    return int((2 * np.floor(np.sqrt(radius**2 - np.arange(-radius, radius + 1) ** 2)) + 1).sum())
