import pytest

from auditor.model.damage_types import DamageType
from auditor.model.model import Constants
from auditor.model.rolls import dice


@pytest.mark.parametrize(
    ("random_type", "resist_type", "limits"),
    [
        (0, 0, [(0, 0)]),
        (0, 1, [(-8, 90)]),
        (0, 2, [(3, 7)]),
        (0, 3, [(30, 51)]),
        (0, 9, [(0, 0)]),
        (1, 1, [(0, 82)]),
        (2, 1, [(20, 61)]),
        (3, 1, [(41, 41)]),
        (4, 1, [(3, 7)]),
        (5, 1, [(0, 0)]),
        (6, 1, [(0, 41), (0, 41)]),
        (7, 1, [(20, 82)]),
        (8, 3, [(-8, 90)]),
        (9, 1, [(30, 51)]),
        (10, 1, [(0, 0)]),
    ],
)
def test_the_dice_of_each_random_type(random_type, resist_type, limits):
    damage = DamageType(resist_type=resist_type, random_type=random_type)
    assert list(dice(damage, 41, Constants(120, 25, (3, 7)))) == limits
