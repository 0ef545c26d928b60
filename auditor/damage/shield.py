"""A what-if shield: one that the user makes up, with no script behind it."""

from typing import NamedTuple

PHYSICAL = "physical_shield"
LAYERS = ("left_shield", "right_shield", "armor_shield", PHYSICAL)  # in the order in which they take a hit


class Shield(NamedTuple):
    strength: int  # `shieldHp` of an energy shield, `shieldArmor` of a physical one
    coefficient: int = 100  # `shieldResistCoeff`: lower is better, but 0 lets the hit pass

    @property
    def stops(self) -> int:
        """The most power that it takes off a hit."""
        return self.strength * 100 // self.coefficient if self.coefficient else 0
