"""Which deployments a campaign leads to, and with which races."""

import pytest

from auditor.battles.squads import members, read_squads, terrain_civilians
from auditor.lint.audit import Audit
from auditor.ruleset.load import load_ruleset
from tests.invasion import BASE, FIELD, REVENGE, SITE, battles_of, deployment, survey
from tests.support import SHARED, needs_shared


def met(*patches):
    found = {}
    battles = battles_of(*patches)
    for battle in battles.fought:
        found.setdefault(battle.enemies.id, set()).update(race.id for race in battles.races(battle))
    return {name: " ".join(sorted(races)) for name, races in found.items()}


@pytest.mark.parametrize(
    ("ufo", "wave", "is_fought"),
    [
        ("", "trajectory: FLY", True),
        ("unmanned: true", "trajectory: FLY", False),
        ("unmanned: true", "trajectory: LAND", True),
        ("damageMax: 1", "trajectory: FLY", False),
        ("huntBehavior: 1", "trajectory: FLY", True),
        ("huntBehavior: 1", "trajectory: FLY, hunterKillerPercentage: 100", False),
        ("huntBehavior: 1, hunterKillerPercentage: 100", "trajectory: FLY, huntBehavior: 2", True),
    ],
)
def test_a_ufo_is_fought_only_if_it_can_come_down(ufo, wave, is_fought):
    assert ("KITE" in met(f"ufos: [{{type: KITE, {ufo}}}]", survey(f"waves: [{{ufo: KITE, {wave}}}]"))) == is_fought


@pytest.mark.parametrize(("ufo", "is_fought"), [("damageMax: 1", True), ("unmanned: true", False)])
def test_a_tractor_beam_brings_down_any_ufo_with_a_crew(ufo, is_fought):
    rules = f"ufos: [{{type: KITE, {ufo}}}]\ncraftWeapons: [{{type: NET, tractorBeamPower: 900}}]"
    assert ("KITE" in met(rules, survey("waves: [{ufo: KITE, trajectory: FLY}]"))) == is_fought


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (SITE, {"TOWN"}),
        (f"{SITE}, siteType: CELLAR", {"CELLAR"}),
        ("objective: 3, spawnZone: 1, siteType: CELLAR, waves: [{ufo: HIVE, trajectory: FLY}]", {"HIVE"}),
        ("objective: 3, spawnZone: 1, waves: [{ufo: KITE, trajectory: LAND, objective: true}]", {"TOWN", "KITE"}),
        ("objective: 3, spawnZone: 1, waves: [{ufo: KITE, trajectory: FLY, objective: true}]", {"KITE"}),
        (BASE, {"HIVE"}),
        ("operationType: 2, operationBaseType: HIVE", {"HIVE", "KITE"}),
        ("objective: 6, spawnUfo: KITE", {"STR_BASE_DEFENSE"}),
    ],
)
def test_what_a_mission_places(keys, expected):
    assert met(survey(keys)) == dict.fromkeys(expected, "MOTHS")


def test_a_site_depends_on_the_regions_of_the_script():
    assert set(met(survey(SITE), "missionScripts: [{type: monthly, regionWeights: {0: {MOON: 1}}}]")) == {"CRATER"}


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("", "MITES MOTHS"),
        ("lastMonth: 4", "MOTHS"),
        ("firstMonth: 5", "MITES"),
        ("raceWeights: {0: {MOTHS: 1}}", "MOTHS"),
        ("executionOdds: 0", None),
    ],
)
def test_races_come_from_the_months_in_which_the_script_runs(script, expected):
    late = survey("raceWeights: {5: {MITES: 1}}")
    assert met(late, f"missionScripts: [{{type: monthly, {script}}}]").get("KITE") == expected


@pytest.mark.parametrize(
    ("patch", "attacks"),
    [
        ("", True),
        (survey("retaliationOdds: 0"), False),
        ("alienRaces: [{id: MOTHS, retaliationAggression: -20}]", False),
        ("alienRaces: [{id: MOTHS, retaliationAggression: -19}]", True),
        ("alienRaces: [{id: MOTHS, retaliationMissionWeights: {0: {SURVEY: 1}}}]", False),
        ("alienRaces: [{id: MOTHS, retaliationMissionWeights: {0: {SURVEY: 1}, 9: {UNKNOWN: 1}}}]", True),
        ("alienMissions: [{type: REVENGE, missionWeights: {0: 0}}]", False),
        ("ufos: [{type: KITE, missilePower: 1}]", False),
    ],
)
def test_retaliation_brings_the_same_race_to_the_base(patch, attacks):
    assert met(REVENGE, patch).get("STR_BASE_DEFENSE") == ("MOTHS" if attacks else None)


def test_an_alien_base_is_upgraded_evolves_and_sends_missions():
    hive = deployment("HIVE", "alienBaseUpgrades: {0: {CELLAR: 1}}, alienRaceEvolution: [[3, MOTHS, MITES]]")
    cellar = deployment("CELLAR", "upgradeRace: MITES, genMission: {RAID: 1}, genMissionFreq: 5")
    raid = f"alienMissions: [{{type: RAID, {SITE}}}]"
    assert met(survey(BASE), hive, cellar, raid) == {"HIVE": "MITES MOTHS", "CELLAR": "MITES", "TOWN": "MITES"}


def test_custom_deployments_go_by_race():
    both = survey("raceWeights: {0: {MITES: 1}}")
    bonus = "ufos: [{type: KITE, raceBonus: {MITES: {craftCustomDeploy: CELLAR}}}]"
    assert met(both, bonus) == {"KITE": "MOTHS", "CELLAR": "MITES"}
    assert met(both, bonus, deployment("CELLAR", "data: []")) == {"KITE": "MITES MOTHS"}


def test_only_a_site_or_a_base_hands_its_race_on_and_stages_may_go_round():
    cellar = deployment("CELLAR", "nextStage: CELLAR")
    assert met(deployment("KITE", "nextStage: CELLAR"), cellar)["CELLAR"] == ""
    assert met(survey(SITE), deployment("TOWN", "nextStage: CELLAR"), cellar)["CELLAR"] == "MOTHS"


@pytest.mark.parametrize(("depth", "expected"), [("1, 2", "MOTHS_UNDERWATER"), ("0, 2", "MOTHS MOTHS_UNDERWATER")])
def test_under_water_another_race_comes(depth, expected):
    divers = "alienRaces: [{id: MOTHS_UNDERWATER}]"
    assert met(divers, f"terrains: [{{name: FIELD, depth: [{depth}]}}]") == {"KITE": expected}


def test_fake_water_has_deployments_of_its_own():
    water = "globe: {textures: [{id: 1, fakeUnderwater: true}]}"
    assert met(water, deployment("KITE_UNDERWATER", FIELD)) == {"KITE_UNDERWATER": "MOTHS"}


@pytest.mark.parametrize(("medium", "expected"), [(0, [2, 2, 5, 5, 9]), (5, [2, 3, 5, 7, 9])])
def test_size_of_a_squad_on_each_difficulty(medium, expected):
    ruleset = battles_of(deployment("KITE", f"data: [{{lowQty: 2, medQty: {medium}, highQty: 9}}]")).ruleset
    [squad] = read_squads(ruleset.entries("alienDeployments")["KITE"])
    assert [squad.fewest(difficulty) for difficulty in range(5)] == expected


def test_civilians_are_edited_from_their_default():
    edits = (
        f"terrains: [{{name: FIELD, civilianTypes: {edit}}}]" for edit in ("!add [MOTH]", "!remove [MALE_CIVILIAN]")
    )
    assert terrain_civilians(battles_of(*edits).ruleset.entries("terrains")["FIELD"]) == ["FEMALE_CIVILIAN", "MOTH"]


def test_blocks_that_a_script_can_place():
    levels = "[{type: ceiling, blocks: 2}, {type: ground, groups: 1}]"
    commands = f"[{{type: addBlock, verticalLevels: {levels}}}, {{type: fillArea, size: 2}}]"
    battles = battles_of(f"mapScripts: [{{type: DEFAULT, commands: {commands}}}]")
    [field] = battles.battlefields
    placed = [(each.block.name, each.level and each.level.type) for each in battles.maps.placements(field)]
    assert placed == [("F00", None), ("F02", "ceiling"), ("F01", None)]


@needs_shared
@pytest.mark.parametrize("game", ["xcom1", "xcom2"])
def test_every_battle_of_the_base_games_is_reached_and_has_its_units(game):
    battles = Audit(load_ruleset([SHARED / "game" / "standard" / game], SHARED / "game")).battles
    assert [battle.deployment.id for battle in battles.spare] == ["STR_CRAFT_DEPLOYMENT_PREVIEW"]
    for battle in battles.fought:
        races = battles.races(battle)
        assert races
        assert all(members(race, squad.rank) for race in races for squad in battles.squads(battle.enemies))
