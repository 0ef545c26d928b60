"""A unit as a shot meets it: an upright cylinder, as wide as its `loftempsSet` is on average from all sides."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from auditor.damage.power import VOXELS_PER_TILE
from auditor.model.armors import Armor
from auditor.model.combatants import Combatant
from auditor.ruleset.merged import Ruleset
from auditor.symbolic.terms import Array
from auditor.syntax.nodes import scalars_of
from auditor.syntax.scalars import as_int

_TEMPLATE_BYTES = 32
_FEWEST_TEMPLATES = 112  # of the original game; a shorter file is a placeholder
# The original game's round templates, which nearly all armors use. They serve where LOFTEMPS.DAT is not at hand.
_KNOWN_RADII = {(0,): 0.0, (1,): 1.75, (2,): 2.75, (3,): 3.5, (4,): 4.5, (5,): 6.0, (92, 89, 90, 91): 16.0}
_USUAL_SETS = (3,), (92, 89, 90, 91)  # of small and of large units
_QUARTERS = (1, 0), (0, 0), (1, 1), (0, 1)  # the tile that each template of a large unit covers


class Silhouette(NamedTuple):
    """In voxels. With no `height` it is the ground under a unit: a square, with `radius` from its middle to a side."""

    radius: float
    height: int | None


def ground_under(target: Combatant) -> Silhouette:
    return Silhouette(VOXELS_PER_TILE / 2 * (2 if target.armor.size > 1 else 1), None)


class Silhouettes:
    def __init__(self, ruleset: Ruleset) -> None:
        self._ruleset = ruleset
        self._radii: dict[tuple[int, ...], float | None] = {}

    def of(self, target: Combatant) -> Silhouette:
        radius = self.radius(target.armor)
        return Silhouette(
            _KNOWN_RADII[_USUAL_SETS[target.armor.size > 1]] if radius is None else radius, target.height()
        )

    def radius(self, armor: Armor) -> float | None:
        """None if its templates are not known."""
        numbers = _template_numbers(armor)
        if numbers not in self._radii:
            at_hand = 0 < len(numbers) <= len(_QUARTERS) and all(0 <= each < len(self._templates) for each in numbers)
            self._radii[numbers] = _radius(self._templates[list(numbers)]) if at_hand else _KNOWN_RADII.get(numbers)
        return self._radii[numbers]

    @cached_property
    def _templates(self) -> Array:
        """Whether each voxel is solid, by template, y and x."""
        files = self._ruleset.files
        file = files.find("TERRAIN/LOFTEMPS.DAT") or files.find("GEODATA/LOFTEMPS.DAT")
        count = file.size // _TEMPLATE_BYTES if file else 0
        data = file.read(count * _TEMPLATE_BYTES) if file and count >= _FEWEST_TEMPLATES else b""
        rows = np.frombuffer(data, "<u2").reshape(-1, VOXELS_PER_TILE, 1)
        solid: Array = rows >> np.arange(VOXELS_PER_TILE, dtype=np.uint16)[::-1] & 1
        return solid


def _template_numbers(armor: Armor) -> tuple[int, ...]:
    numbers: Sequence[int | None] = ()
    for layer in armor.entry.layers:
        if listed := layer.by_key.get("loftempsSet"):
            numbers = list(map(as_int, scalars_of(listed)))
        if single := layer.by_key.get("loftemps"):
            numbers = [as_int(single)]
    return tuple(number or 0 for number in numbers)


def _radius(templates: Array) -> float:
    """Half the mean width, to a quarter of a voxel."""
    part, y, x = templates.nonzero()
    if not len(part):
        return 0.0
    spots = np.array(_QUARTERS)[part] * VOXELS_PER_TILE + np.stack([x, y], axis=1)
    angles = np.linspace(0, np.pi, 32, endpoint=False)
    widths = np.ptp(spots @ [np.cos(angles), np.sin(angles)], axis=0) + 1
    return round(float(widths.mean()) * 2) / 4
