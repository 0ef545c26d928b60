"""Where the write-up's order of steps gives another answer than the game's."""

import pytest

from auditor.damage.shield import Shield
from tests.damage.scripted import FLAT, ruleset_with, shoot


def both_orders(ruleset, **case):
    return [shoot(ruleset, formula=formula, **case).figures for formula in ("engine", "published")]


def test_they_agree_without_range_reduction_shields_and_pre_damage():
    engine, published = both_orders(ruleset_with(clip={"damageAlter": {}}, suit={"damageModifier": [1, 0.7]}))
    for name in ("health", "stun", "wounds", "after_resistance", "p_kill"):
        assert published[name] == pytest.approx(engine[name])


def test_the_write_up_takes_range_off_the_roll():
    clip = {"powerRangeReduction": 1, "damageAlter": FLAT | {"RandomType": 1}}
    engine, published = both_orders(ruleset_with(clip=clip), range=10)
    assert (engine["power"], engine["health_max"]) == (10, 15)
    assert (published["power"], published["health_max"]) == (20, 25)
    assert published["after_range"] == pytest.approx(sum(range(31)) / 41)


def test_the_write_up_has_resistance_after_the_shields():
    engine, published = both_orders(ruleset_with(suit={"damageModifier": [1, 2]}), armor_shield=Shield(8))
    assert (engine["health"], published["health"]) == (20 * 2 - 8 - 5, (20 - 8) * 2 - 5)


def test_in_the_write_up_pre_damage_helps_the_same_hit():
    engine, published = both_orders(ruleset_with(clip={"damageAlter": FLAT | {"ToArmorPre": 0.1}}))
    assert (engine["armor"], engine["health"]) == (2, 15)
    assert (published["armor"], published["health"]) == (2, 17)
