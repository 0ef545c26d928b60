"""The twelve stats of a unit."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from auditor.model.integers import to_short
from auditor.model.reading import Places, in_read_order
from auditor.syntax.nodes import Node
from auditor.syntax.scalars import as_int


class Stats(NamedTuple):
    tu: int = 0
    stamina: int = 0
    health: int = 0
    bravery: int = 0
    reactions: int = 0
    firing: int = 0
    throwing: int = 0
    strength: int = 0
    psi_strength: int = 0
    psi_skill: int = 0
    melee: int = 0
    mana: int = 0

    def by_key(self) -> dict[str, int]:
        """The stats under the names that rulesets use."""
        return dict(zip(STAT_KEYS, self, strict=True))

    def updated(self, by_key: Mapping[str, int]) -> "Stats":
        return Stats(*(by_key.get(key, value) for key, value in self.by_key().items()))

    def with_bonus(self, bonus: "Stats") -> "Stats":
        """These stats inside an armor: none falls below 0, nor health below 1."""
        total = Stats(*(max(0, own + extra) for own, extra in zip(self, bonus, strict=True)))
        return total._replace(health=max(1, total.health))


STAT_KEYS = tuple(name.replace("psi_s", "psiS") for name in Stats._fields)
STAT_LIMIT = 2**15 - 1  # stats are 16-bit

# A seasoned soldier: the attacker, and the wearer of an armor that no unit has, unless the user says otherwise.
DEFAULT_SOLDIER = Stats(
    tu=60,
    stamina=70,
    health=40,
    bravery=50,
    reactions=50,
    firing=65,
    throwing=65,
    strength=35,
    psi_strength=50,
    psi_skill=0,
    melee=65,
    mana=50,
)


def merge_stats(blocks: Iterable[Node | None], places: Places, path: str = "stats") -> Stats:
    """The stats after each block in turn. A stat of 0 keeps the earlier value."""
    values = {}
    for block in blocks:
        for key, node in in_read_order(block, STAT_KEYS).items():
            value = to_short(as_int(node) or 0)
            if value and key in STAT_KEYS:
                values[key] = value
                places[f"{path}.{key}"] = node
    return Stats(*(values.get(key, 0) for key in STAT_KEYS))
