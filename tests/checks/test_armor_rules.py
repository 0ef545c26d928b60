"""Resistances, and values that stand out."""

import pytest

from tests.checks.battlescape import armors, entries, section, without_master
from tests.checks.geoscape import on_master, pointed_at

LENGTH = "damage-modifier-length"


def ones(length, **changes):
    values = [changes.get(f"at{index}", "1.0") for index in range(length)]
    return f"damageModifier: [{', '.join(values)}]"


def many(count, keys):
    return {f"N{number}X": f"frontArmor: {number}, {keys}" for number in range(count)}


def test_negative_resistance_is_found_once_and_only_while_it_counts():
    shared = armors(A="damageModifier: &all [1, -0.5]", B="damageModifier: *all")
    assert pointed_at(shared, "negative-resistance") == ["-0.5"]
    for later, kept in (("[1]", ["-1"]), ("[1, 0]", [])):
        mod = armors(A=f"refNode: {{damageModifier: [1, -1]}}, damageModifier: {later}")
        assert pointed_at(mod, "negative-resistance") == kept


@pytest.mark.parametrize(("length", "odd"), [(12, False), (11, True), (5, True), (14, True), (15, False), (21, True)])
def test_list_is_held_to_the_usual_length(length, odd):
    assert entries(armors(**many(4, ones(12)), A=ones(length)), LENGTH) == ["A"] * odd


def test_length_needs_a_norm_and_must_be_rare():
    assert entries(armors(**many(3, ones(12)), A=ones(11)), LENGTH) == []
    assert entries(armors(**many(30, ones(12)), A=ones(11), B=ones(11)), LENGTH) == []
    assert entries(armors(**many(100, ones(12)), A=ones(11), B=ones(11)), LENGTH) == ["A", "B"]


@pytest.mark.parametrize(
    ("name", "length", "odd"), [("NEW", 11, True), ("NEW", 13, False), ("N0X", 11, True), ("N0X", 3, False)]
)
def test_small_submod_is_held_to_its_master(name, length, odd):
    mod = on_master(armors(**many(5, ones(12))), armors(**{name: ones(length)}))
    assert entries(mod, LENGTH) == [name] * odd


@pytest.mark.parametrize(
    ("value", "copies", "odd"),
    [("0.0", 1, 1), (".0", 3, 3), ("0.0", 3, 0), ("9.0", 1, 1), ("9.0", 3, 0), ("2.0", 1, 0)],
)
def test_resistance_is_odd_if_hardly_any_other_has_it(value, copies, odd):
    mod = armors(**many(12, ones(10)), **{name: ones(10, at4=value) for name in "ABC"[:copies]})
    assert pointed_at(mod, "odd-resistance") == [value] * odd


def family(name, **changes):
    return {f"{name}_SUIT_RED": ones(10), f"{name}_SUIT_BLUE": ones(10), f"{name}_SUIT_FIRE": ones(10, **changes)}


def test_variant_drifts_unless_it_differs_more_or_by_design():
    assert entries(armors(**family("MAIL", at2="0.5")), "variant-resistance") == ["MAIL_SUIT_FIRE"]
    assert entries(armors(**family("MAIL", at2="0.5", at3="0.5")), "variant-resistance") == []
    series = family("MAIL", at2="0.5") | family("PLATE", at2="0.4") | family("FUR", at2="0.3")
    assert entries(armors(**series), "variant-resistance") == []


def test_copies_with_a_tough_rear_are_one_finding():
    swapped = "frontArmor: 10, rearArmor: 30"
    mod = armors(A=swapped, B=swapped, C="frontArmor: 30, rearArmor: 30")
    assert entries(mod, "rear-tougher-than-front") == ["A"]
    assert entries(without_master(section("armors", A="rearArmor: 30")), "rear-tougher-than-front") == []


@pytest.mark.parametrize(("health", "odd"), [(800, True), (8, True), (200, False), (1, False)])
def test_stat_is_compared_within_the_race(health, odd):
    healths = {"A": 70, "B": 90, "C": health}
    units = {name: f"race: MOLE, stats: {{health: {value}}}" for name, value in healths.items()}
    mod = section("units", **units, WHALE="race: WHALE, stats: {health: 900}")
    assert pointed_at(mod, "stat-outlier") == [str(health)] * odd


@pytest.mark.parametrize(("front", "under", "odd"), [(400, 30, ["400"]), (4, 30, ["4"]), (40, 4, [])])
def test_facing_is_compared_with_the_others(front, under, odd):
    mod = armors(A=f"frontArmor: {front}, sideArmor: 35, rearArmor: 30, underArmor: {under}")
    assert pointed_at(mod, "stat-outlier") == odd
