"""The random roll that turns power into damage."""

from typing import NamedTuple

from auditor.model.damage_types import DamageType, RandomType, Resist
from auditor.model.integers import percent_of
from auditor.model.model import Constants


class Spread(NamedTuple):
    """A roll is the sum of `dice` equal dice. Each limit of a die is a percentage of the power plus a fixed amount."""

    low_percent: int = 0
    high_percent: int = 0
    low_fixed: int = 0
    high_fixed: int = 0
    dice: int = 1

    def limits(self, power: int) -> tuple[int, int]:
        low = percent_of(power, self.low_percent) + self.low_fixed
        high = percent_of(power, self.high_percent) + self.high_fixed
        return min(low, high), max(low, high)


_BY_RESIST: dict[int, int] = {
    Resist.NONE: RandomType.NONE,
    Resist.INCENDIARY: RandomType.FIRE,
    Resist.HIGH_EXPLOSIVE: RandomType.EXPLOSION,
    Resist.SMOKE: RandomType.NONE,
}


def spread_of(damage: DamageType, constants: Constants) -> Spread:
    kind = damage.random_type
    if kind == RandomType.DEFAULT:
        kind = _BY_RESIST.get(damage.resist_type, RandomType.STANDARD)
    match kind:
        case RandomType.UFO:
            return _around(100)
        case RandomType.TFTD:
            return _around(50)
        case RandomType.FLAT:
            return _around(0)
        case RandomType.STANDARD:
            return _around(constants.damage_range)
        case RandomType.EXPLOSION:
            return _around(constants.explosive_damage_range)
        case RandomType.FIRE:
            return Spread(0, 0, *constants.fire_damage_range)
        case RandomType.TWO_DICE:
            return Spread(0, 100, dice=2)
        case RandomType.EASY:
            return Spread(50, 200)
    return Spread()


def dice(damage: DamageType, power: int, constants: Constants) -> tuple[tuple[int, int], ...]:
    """The limits of each die, whose sum is the roll."""
    spread = spread_of(damage, constants)
    return (spread.limits(power),) * spread.dice


def _around(percent: int) -> Spread:
    return Spread(100 - percent, 100 + percent)
