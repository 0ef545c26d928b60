"""The power of an attack before the roll."""

from auditor.model.attacks import Attack
from auditor.model.integers import to_int
from auditor.model.items import BattleType
from auditor.model.reading import float32

VOXELS_PER_TILE = 16


def range_reduction(attack: Attack, tiles: int) -> float:
    """The power lost on the way, which a negative `powerRangeReduction` makes a gain. The engine counts in voxels."""
    if attack.is_butt:
        return 0.0
    item = attack.power_item
    only_first_pellet = attack.is_shotgun and attack.pellets == 1  # see `first_pellet_differs`
    voxels = tiles * VOXELS_PER_TILE if attack.mode.ranged and not only_first_pellet else 0
    beyond = float32(voxels - float32(item.power_range_threshold * VOXELS_PER_TILE))
    return float32(float32(item.power_range_reduction / VOXELS_PER_TILE) * (beyond if beyond > 0 else 0))


def less_range(attack: Attack, power: int, tiles: int) -> int:
    return to_int(float32(float32(power) - range_reduction(attack, tiles)))


def reduce_by_range(attack: Attack, power: int, tiles: int | None) -> int:
    """The power that is rolled, from the power with its bonus. With no `tiles`, range is left out."""
    power = power if tiles is None else less_range(attack, power, tiles)
    return int(power / 2) if is_blast(attack, power) and attack.damage.fire_blast_calc else power


def is_blast(attack: Attack, power: int) -> bool:
    """Whether it explodes. A firearm that is its own ammo just misses when no power is left."""
    return attack.explodes and not (attack.ammo.battle_type == BattleType.FIREARM and power <= 0)


def first_pellet_differs(attack: Attack, tiles: int) -> bool:
    """A shotgun's first pellet arrives as if from 0 tiles (`ProjectileFlyBState::think`), unlike the others."""
    return attack.pellets > 1 and range_reduction(attack, tiles) != range_reduction(attack, 0)
