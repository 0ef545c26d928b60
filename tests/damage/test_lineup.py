"""Who makes an attack, and the matrix by side, stage and difficulty."""

import pytest

from auditor import api
from tests.support import SHARED, needs_shared, run, write_mod

FIGHTERS = """
items:
  - &blow {type: CLUB, battleType: 3, clipSize: -1, damageType: 7, damageBonus: {strength: 1}, tuMelee: 25,
           accuracyMelee: 100, damageAlter: {RandomType: 3}, costBuy: 1}
  - {type: TEETH, refNode: *blow, fixedWeapon: true, costBuy: 0}
  - {type: FANGS, refNode: *blow, fixedWeapon: true, costBuy: 0}
  - {type: FIST, refNode: *blow, fixedWeapon: true, costBuy: 0}
  - {type: TANK, refNode: *blow, fixedWeapon: true}
armors:
  - {type: SHIRT, loftempsSet: [3], frontArmor: 10, storeItem: STR_NONE, builtInWeapons: [FIST], units: [GRUNT]}
  - {type: FUR, loftempsSet: [3], storeItem: STR_NONE, builtInWeapons: [FANGS, TEETH], units: [DOG]}
  - {type: PLATE, loftempsSet: [3], frontArmor: 10}
  - {type: HIDE, loftempsSet: [3], frontArmor: 10, stats: {strength: 1}, builtInWeapons: [FIST]}
soldiers:
  - {type: GRUNT, armor: SHIRT, costBuy: 1}
  - {type: DOG, armor: FUR, costBuy: 1, minStats: {strength: 6}, maxStats: {strength: 8}}
units:
  - {type: TANK, armor: PLATE, standHeight: 16, stats: {tu: 50, health: 90, strength: 60}}
  - {type: RAT, armor: HIDE, standHeight: 4, stats: {tu: 50, health: 5, strength: 1}, builtInWeapons: [TEETH, CLUB]}
statGrowthMultipliers: {strength: 50}
"""
CAMPAIGN = """
startingBase: {items: {CLUB: 1}}
alienRaces: [{id: RATS, members: [RAT]}]
alienDeployments:
  - {type: NEST, data: [{alienRank: 0, lowQty: 1, highQty: 1, itemSets: [[]]}], race: RATS}
ufoTrajectories: [{id: P0, waypoints: [[0, 0, 0], [0, 0, 0]]}]
alienMissions:
  - {type: INFEST, objective: 3, spawnZone: 0, siteType: NEST, raceWeights: {0: {RATS: 1}},
     waves: [{ufo: NEST, count: 1, trajectory: P0, timer: 1}]}
missionScripts: [{type: MONTHLY, missionWeights: {0: {INFEST: 1}}}]
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return api.load(write_mod(tmp_path_factory.mktemp("lineup") / "example", FIGHTERS + CAMPAIGN))


def powers(project, **selection):
    cells = api.matrix(project, api.Selection(ranges=[1], facings="front", **selection), ["health"])
    return {cell.weapon: (cell.wielder, cell.power) for cell in cells}


def test_an_attack_is_made_by_whoever_has_it(project):
    made = {"CLUB": (None, 35), "FIST": (None, 35), "TEETH": ("RAT", 2), "FANGS": ("DOG", 7), "TANK": ("TANK", 60)}
    assert powers(project) == made
    for weapon, (_, power) in made.items():
        assert api.hit(project, api.HitCase(weapon, "HIDE")).figures["power"] == power


def test_a_given_attacker_makes_every_attack(project):
    assert set(powers(project, attacker={"strength": 9}).values()) == {(None, 9)}
    assert api.hit(project, api.HitCase("TEETH", "HIDE", attacker={"tu": 9})).figures["power"] == 35


def test_built_in_weapons_tell_without_a_campaign(tmp_path):
    project = api.load(write_mod(tmp_path / "example", FIGHTERS.replace("[FANGS, TEETH]", "[FANGS]")))
    assert {weapon: made[0] for weapon, made in powers(project).items()} == {
        "CLUB": None, "FIST": None, "TEETH": "RAT", "FANGS": "DOG", "TANK": "TANK",
    }  # fmt: skip
    with pytest.raises(api.AuditError, match="cannot be told, because there is no `startingBase`"):
        powers(project, side="enemy")


def test_each_side_attacks_with_its_own(project):
    assert powers(project, side="enemy") == dict.fromkeys(("CLUB", "TEETH", "FIST"), ("RAT", 2))
    assert powers(project, side="player", stages=[1])["TEETH"] == ("DOG", 7)
    with pytest.raises(api.AuditError, match=r"No attack fits the stages\. The campaign has"):
        powers(project, stages=[5])


def test_difficulty_changes_only_the_enemy(project):
    assert {weapon: power for weapon, (_, power) in powers(project, difficulty=4).items() if weapon[0] == "T"} == {
        "TEETH": 6, "TANK": 60,
    }  # fmt: skip
    for side, fronts in (("enemy", {"HIDE": 5}), ("player", {"SHIRT": 10, "FUR": 0, "PLATE": 10})):
        grid = api.matrix(project, api.Selection(target_side=side, difficulty=0)).grid
        assert {target.armor.id: target.sides[0] for target in grid.targets} == fronts


@pytest.mark.parametrize("wrong", [{"side": "aliens"}, {"stages": 2}, {"target_stages": [0]}, {"difficulty": "1"}])
def test_bad_forces_are_refused(project, wrong):
    with pytest.raises(api.AuditError):
        api.matrix(project, api.Selection(**wrong))


def test_the_figures_of_a_turn_come_last(project):
    options = "--figure=p_hit,health", "--side=player", "--stage=1-2", "--target-side=enemy", "--weapon=CLUB"
    head, first, *_ = run("matrix", *project.locations.mods, *options, "--format=csv").stdout.splitlines()
    assert head.endswith(",power,health,exact,unsupported,wielder,p_hit")
    assert first == "CLUB,,melee,HIDE,1,front,true,1,15,35,25,true,,,0.65"


def test_a_balance_test_by_side_and_turn(tmp_path):
    test = """
        [[balance]]
        name = "Rats last a turn"
        side = "player"
        weapons = ["CLUB"]
        target-side = "enemy"
        facings = ["front"]
        ranges = [1]
        difficulty = 0
        health_per_turn = { max = 5 }
        p_hit = { max = 0.5 }
    """
    project = api.load(write_mod(tmp_path / "example", {"a.rul": FIGHTERS + CAMPAIGN, "oxce-audit.toml": test}))
    failures = " ".join(each.message for each in api.check(project).findings if each.rule == "failed-balance-test")
    assert "deals 78.0 health damage a turn to HIDE" in failures
    assert "has a 65.0% chance to hit HIDE" in failures


def test_the_report_takes_sides(project):
    result = run("report", *project.locations.mods, "--side=enemy", "--target-side=player", "--difficulty=4", "-o", "-")
    assert result.exit_code == 0
    assert run("report", *project.locations.mods, "--side=civilian", "-o", "-").exit_code == 2


@needs_shared
def test_the_giant_rat_bites_with_its_own_strength():
    project = api.load(SHARED / "mods/x-com-files", SHARED / "game")
    assert api.hit(project, api.HitCase("STR_GIANT_RAT_WEAPON", "STR_SUIT_UC")).figures["power"] == 15
