"""Enemies that are taken alive."""

import pytest

from tests.checks.battlescape import armors, entries, items, section
from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

RACE = "alienRaces: [{id: MOLES, members: [MOLE]}]\n"


LAST = RACE + section("alienDeployments", A="finalDestination: true, nextStage: B", B="race: MOLES, nextStage: A")


@pytest.mark.parametrize(
    ("keys", "use", "crashes"),
    [
        ("", RACE, True),
        ("", "alienRaces: [{id: MOLES, membersRandom: [[MOLE]]}]", True),
        ("", section("alienDeployments", A="data: [{customUnitType: MOLE}]"), True),
        ("", items(BITE="zombieUnit: MOLE"), True),
        ("", items(EGG="spawnUnit: MOLE, spawnUnitFaction: 1"), True),
        ("", items(EGG="spawnUnit: MOLE, spawnUnitFaction: 0"), False),
        ("", "terrains: [{name: T, civilianTypes: [MOLE]}]", False),
        ("", "", False),
        ("", LAST, False),
        ("", LAST + "  - {type: C, race: MOLES}", True),
        ("", RACE + items(MOLE="liveAlien: true"), False),
        ("liveAlien: ''", RACE + items(MOLE="liveAlien: true"), True),
        ("liveAlien: CORPSE", RACE, False),
        ("capturable: false", RACE, False),
        ("civilianRecoveryType: STR_ENGINEER", RACE, False),
        ("spawnUnit: MOLE", RACE, False),
        ("", RACE + items(CORPSE="recover: false"), False),
    ],
)
def test_enemy_that_can_be_captured_needs_an_item(keys, use, crashes):
    mod = {"b.rul": armors(FUR="") + section("units", MOLE=f"armor: FUR, {keys}"), "a.rul": use}
    assert entries(mod, "capturable-without-item") == ["MOLE"] * crashes


def test_submod_that_deletes_the_captive_is_blamed():
    master = armors(FUR="").replace("items:\n", items(MOLE="liveAlien: true")) + section("units", MOLE="armor: FUR")
    assert pointed_at(on_master(master + RACE, "items: [{delete: MOLE}]"), "capturable-without-item") == ["MOLE"]


@pytest.mark.parametrize(
    ("engine", "keys", "odd"), [("Fork", "cell: 1", 0), ("Fork", "value: 1", 1), ("Extended", "cell: 1", 1)]
)
def test_fork_may_take_captives_in_its_own_way(engine, keys, odd):
    mod = {
        "metadata.yml": f"id: example\nisMaster: true\nrequiredExtendedEngine: {engine}",
        "example.rul": armors(SUIT="weight: 1") + section("units", MOLE=f"armor: SUIT, {keys}") + RACE,
    }
    assert len(lint(mod, "capturable-without-item")) == odd


@pytest.mark.parametrize(
    ("units", "more", "places"),
    [
        ({"MOLE": "capturable: false"}, RACE, ["false"]),
        ({"MOLE": "capturable: false"}, "", []),
        ({"MOLE": "capturable: false, liveAlien: ''"}, RACE, []),
        ({"MOLE": "capturable: false, spawnUnit: MOLE"}, RACE, []),
        ({"MOLE": "capturable: false", "KIN": "liveAlien: MOLE"}, RACE, []),
        ({"MOLE": "value: 1"}, RACE + items(CORPSE="recover: false"), ["false"]),
    ],
)
def test_live_item_needs_an_enemy_that_can_be_captured(units, more, places):
    own = armors(FUR="") + section("units", **{name: f"armor: FUR, {keys}" for name, keys in units.items()})
    mod = {"c.rul": own, "b.rul": items(MOLE="liveAlien: true"), "a.rul": more}
    assert pointed_at(mod, "captive-never-recovered") == places
