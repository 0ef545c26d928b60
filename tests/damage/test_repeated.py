"""Hits to down."""

import pytest

from auditor.damage import repeated
from tests.damage.scripted import FLAT, ruleset_with, shoot

HIT_END = "return power part side;"


def simulated(scripts=None, **changes):
    return shoot(ruleset_with(scripts, **changes), sequence=True)


def test_a_fixed_hit():
    result = simulated()
    assert (result.hits_to_down, result.hits_to_down_stderr) == (3, 0)


def test_armor_wears_from_hit_to_hit():
    clip = {"damageAlter": FLAT | {"ToArmorPre": 0.5}}
    assert simulated(clip=clip, suit={"frontArmor": 30}).hits_to_down == 5  # 0, 0, 10, 20 and 20


def test_stun_counts_unless_the_target_feels_no_pain():
    clip = {"damageAlter": FLAT | {"ToHealth": 0, "ToStun": 1, "RandomStun": False}}
    assert simulated(clip=clip).hits_to_down == 3
    assert simulated(clip=clip, suit={"painImmune": True}).hits_to_down is None


@pytest.mark.parametrize("percent", [25, 2])
def test_a_hit_that_works_by_chance_takes_its_inverse_and_the_seed_is_fixed(percent):
    scripts = {"hitUnit": f"set power {percent}; battle_game.randomChance power; mul power 99; {HIT_END}"}
    result = simulated(scripts)
    assert result.hits_to_down == pytest.approx(100 / percent, abs=4 * result.hits_to_down_stderr)
    assert simulated(scripts).hits_to_down == result.hits_to_down


def test_what_was_drawn_at_the_start_stays_for_the_whole_trial():
    scripts = {
        "createUnit": "var int a; battle_game.randomRange a 0 1; unit.setTag Tag.MARK a; return;",
        "hitUnit": f"unit.getTag power Tag.MARK; offset power 39 6; {HIT_END}",
    }
    assert simulated(scripts).hits_to_down == pytest.approx((40 + 1) / 2, rel=0.05)


def test_something_unsupported_that_only_a_later_hit_meets_is_named():
    scripts = {"hitUnit": f"var int a; unit.getHealth a; if lt a 40; rules.getSpriteOffsetHit power 1; end; {HIT_END}"}
    assert shoot(ruleset_with(scripts)).unsupported == ()
    assert simulated(scripts).unsupported == ("RuleMod.getSpriteOffsetHit",)


def test_too_much_work_is_given_up_and_that_is_said(monkeypatch):
    monkeypatch.setattr(repeated, "_MOST_WORK", 1000)
    result = simulated()
    assert (result.hits_to_down, result.unsupported) == (None, (repeated.TOO_LONG,))
