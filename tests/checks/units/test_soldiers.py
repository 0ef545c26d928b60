"""Soldier types, bonuses, transformations and inventory sections."""

import pytest

from tests.checks.battlescape import entries, section, without_master
from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint


@pytest.mark.parametrize(
    ("names", "nameless"), [("[]", False), ("[delete]", True), ("[delete, Own/]", False), ("[Own/, delete]", True)]
)
def test_name_files_add_up_until_deleted(names, nameless):
    master = section("soldiers", S="armor: SUIT, soldierNames: [Names/]")
    mod = on_master(master, section("soldiers", S=f"soldierNames: {names}"))
    assert entries(mod, "soldier-without-names") == ["S"] * nameless


@pytest.mark.parametrize(("stats", "place"), [("tu: 60", []), ("tu: 61", ["61"]), ("psiSkill: 9", [])])
def test_lowest_stat_must_not_pass_the_highest(stats, place):
    own = section("soldiers", S=f"minStats: {{{stats}}}")
    assert pointed_at(on_master(section("soldiers", S="maxStats: {tu: 60}"), own), "inverted-stat-range") == place
    assert pointed_at(without_master(own), "inverted-stat-range") == []


@pytest.mark.parametrize(
    ("bonuses", "blamed"),
    [
        ("{name: A}, {name: B}", []),
        ("{name: A, listOrder: 5}, {name: B, listOrder: 5}", ["B"]),
        ("{name: A, listOrder: 200}, {name: B}", ["A"]),
        ("{name: A, listOrder: 200}, {name: B}, {name: B, listOrder: 7}", []),
        ("{name: X}, {delete: X}, {name: A, listOrder: 200}, {name: B}", []),
        ("{name: X}, {delete: X}, {name: A, listOrder: 300}, {name: B}", ["A"]),
    ],
)
def test_bonus_orders_are_unique_with_the_defaults(bonuses, blamed):
    assert entries(f"soldierBonuses: [{bonuses}]", "repeated-bonus-order") == blamed


@pytest.mark.parametrize(
    ("keys", "useless"),
    [
        ("allowedSoldierTypes: [S], allowsDeadSoldiers: true", False),
        ("allowedSoldierTypes: [S]", True),
        ("allowsLiveSoldiers: true", True),
    ],
)
def test_transformation_needs_a_type_and_a_state(keys, useless):
    own = f"soldierTransformation: [{{name: T, {keys}}}]"
    assert entries(own, "transformation-for-nobody") == ["T"] * useless
    assert entries(without_master(own), "transformation-for-nobody") == []


def test_new_inventory_section_needs_a_cost_from_the_old_ones():
    master = "invs: [{id: A, costs: {B: 1}}, {id: B, costs: {A: 1}}]"
    assert entries(master, "missing-move-cost") == []
    mod = on_master(master, "invs: [{id: C, costs: {A: 1, B: 1}}, {id: A, costs: {B: 1, C: 1}}]")
    assert entries(mod, "missing-move-cost") == ["B"]


@pytest.mark.parametrize(
    ("stats", "effects"),
    [("tu: 61", ["crashes"]), ("tu: 62", ["misbehaves"]), ("bravery: 69", []), ("bravery: 75", ["crashes"])],
)
def test_range_of_no_values_divides_by_zero(stats, effects):
    mod = section("soldiers", S=f"minStats: {{{stats}}}, maxStats: {{tu: 60, bravery: 60}}")
    assert [found.effect for found in lint(mod, "inverted-stat-range")] == effects
