"""The pellets of `shotgunBehavior: 1`, which scatter around the line of the first one, and so deviate twice.

Where the first lands depends on the map, so this is an estimate: both deviations are added up in the plane of the
target, sideways and upwards apart.
"""

import numpy as np

from auditor.damage.duel.silhouettes import Silhouette
from auditor.damage.duel.spread import CLASS_CHANCES, DIRECTIONS, INNER_CIRCLE, MISS_CLASSES, aim_at, spread_distance
from auditor.symbolic.terms import Array

_SHARES = np.linspace(0, 1, 33)
_SAMPLES = (np.arange(8) + 0.5) / 8
_EVEN = np.linspace(-0.5, 0.5, 33)


class PelletChances:
    """For one distance."""

    def __init__(self, tiles: int, uniform: bool) -> None:
        dx, dy = (offsets.ravel() for offsets in np.meshgrid(_EVEN, _EVEN))
        if uniform:
            inside = dx * dx + dy * dy <= 0.25
            corners = np.linspace(0, inside.sum() - 1, (~inside).sum()).astype(int)
            dx, dy = (np.append(each[inside], each[inside][corners] * INNER_CIRCLE) for each in (dx, dy))
        widths = np.array([spread_distance(*aim_at(tiles, angle), uniform) / 200 for angle in DIRECTIONS])[:, None]
        sideways = widths * (np.outer(np.sin(DIRECTIONS), dx) - np.outer(np.cos(DIRECTIONS), dy))
        # The quantiles of how far a shot of miss class 1 strays.
        self._strays = {"side": np.quantile(sideways, _SHARES), "up": np.quantile(widths * _EVEN / 4, _SHARES)}
        self._found: dict[tuple[str, float], Array] = {}

    def on(self, silhouette: Silhouette) -> Array:
        """The chance of each further pellet, by the accuracy of the first and by its own."""
        by_class = self._within("side", silhouette.radius) * self._within("up", max(silhouette.height or 0, 0) / 2)
        chances: Array = np.clip(np.round(CLASS_CHANCES @ by_class @ CLASS_CHANCES.T, 12), 0, 1)
        return chances

    def _within(self, axis: str, limit: float) -> Array:
        """By two miss classes: the chance that both deviations together stay within a limit."""
        if (axis, limit) not in self._found:
            strays, classes = self._strays[axis], np.maximum(MISS_CLASSES, 0.01)
            wide, narrow = np.maximum.outer(classes, classes)[..., None], np.minimum.outer(classes, classes)[..., None]
            shift = narrow * np.interp(_SAMPLES, _SHARES, strays)
            below, above = (np.interp((edge - shift) / wide, strays, _SHARES) for edge in (-limit, limit))
            self._found[axis, limit] = (above - below).mean(axis=-1)
        return self._found[axis, limit]
