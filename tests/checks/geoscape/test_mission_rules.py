"""Missions, regions, deployments and maps."""

import pytest

from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

WORLD = """
ufos: [{type: KITE}]
alienRaces: [{id: MOTHS}]
ufoTrajectories: [{id: FAR, waypoints: [[0, 4, 100], [1, 4, 100]]}, {id: STILL, waypoints: [[0, 0, 0]]}]
regions:
  - {type: BIG, missionZones: [[[0, 1, 0, 1]], [[0, 1, 0, 1]]]}
  - {type: SMALL, missionZones: [[[0, 1, 0, 1]], []]}
  - {type: PROXY, missionRegion: BIG}
alienMissions:
  - {type: SURVEY, raceWeights: {0: {MOTHS: 1}}, waves: [{ufo: KITE, trajectory: FAR}]}
  - {type: RAID, objective: 3, spawnZone: 1, raceWeights: {0: {MOTHS: 1}}, waves: [{ufo: KITE, trajectory: FAR}]}
  - {type: RACELESS, objective: 4, waves: [{ufo: dummy}]}
  - {type: NOWHERE, objective: 3, raceWeights: {0: {MOTHS: 1}}, waves: [{ufo: dummy}]}
"""


def rules(text):
    return [found.rule for found in lint(text) if found.severity != "note" and found.rule != "orphan-patch"]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("waves: []", ["incomplete-mission"]),
        ("operationType: 3", []),
        ("waves: [{ufo: KITE}]", ["incomplete-mission"]),
        ("waves: [{ufo: KITE, trajectory: STILL}]", ["incomplete-mission"]),
        ("waves: [{ufo: dummy, trajectory: STILL}]", []),
        ("objective: 2, waves: [{ufo: dummy}]", ["incomplete-mission"]),
        ("objective: 2, spawnZone: 0, waves: [{ufo: dummy}]", []),
        ("objective: 2, waves: [{ufo: dummy, objectiveOnTheLandingSite: true}]", []),
    ],
)
def test_mission(keys, expected):
    assert rules(f"{WORLD}  - {{type: A, raceWeights: {{0: {{MOTHS: 1}}}}, {keys}}}") == expected


def test_mission_that_nothing_starts_needs_races_unless_its_like_do_without():
    world = f"{WORLD}  - {{type: A, waves: [{{ufo: dummy}}]}}\n"
    assert pointed_at(world, "incomplete-mission") == ["A"]
    script = "missionScripts: [{type: S, missionWeights: {0: {B: 1}}, raceWeights: {0: {MOTHS: 1}}}]"
    assert rules(f"{world}  - {{type: B, waves: [{{ufo: dummy}}]}}\n{script}") == []


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("missionWeights: {0: {SURVEY: 1}, 5: {RAID: 1}}", ["misplaced-site-mission"]),
        ("missionWeights: {0: {SURVEY: 1, RAID: 0}}", []),
        ("missionWeights: {0: {SURVEY: 1, ABSENT: 1}}", ["missing-reference"]),
        ("missionWeights: {0: {SURVEY: 1, VANISHED: 1}}", ["dangling-reference"]),
        ("missionWeights: {0: {RACELESS: 1}}", ["unstartable-mission"]),
        ("missionWeights: {0: {RACELESS: 1}}, raceWeights: {0: {MOTHS: 1}}", []),
        ("missionWeights: {0: {NOWHERE: 1}}", ["unstartable-mission"]),
        ("missionWeights: {0: {SURVEY: 1}}, regionWeights: {0: {BIG: 1, PROXY: 1}}", []),
        ("missionWeights: {0: {SURVEY: 1}}, regionWeights: {0: {SMALL: 1}}", ["missing-mission-zone"]),
        ("missionWeights: {0: {RAID: 1}}, regionWeights: {0: {SMALL: 1}}", []),
        ("missionWeights: {3: {SURVEY: 1}}, firstMonth: 2", ["weights-start-late"]),
        ("missionWeights: {3: {SURVEY: 1}}, firstMonth: 3", []),
        ("missionWeights: {3: {SURVEY: 1}}, minScore: 900", []),
        ("maxRuns: 0", []),
        ("avoidRepeats: 1", ["script-without-var-name"]),
        ("refNode: {varName: V}, maxRuns: 1", []),
        ("refNode: {maxRuns: 1}, varName: V", ["script-without-var-name"]),
    ],
)
def test_mission_script(keys, expected):
    assert rules(f"{WORLD}missionScripts: [{{type: A, {keys}}}]") == expected


@pytest.mark.parametrize(
    ("keys", "clash"),
    [
        ("firstMonth: 5", True),
        ("firstMonth: 6", False),
        ("minDifficulty: 3", False),
        ("itemTriggers: {A: false}", False),
    ],
)
def test_scripts_may_share_a_label_if_they_never_meet(keys, clash):
    first = "{type: A, label: 1, lastMonth: 5, maxDifficulty: 2, itemTriggers: {A: true}}"
    assert len(lint(f"missionScripts: [{first}, {{type: B, label: 1, {keys}}}]", "bad-label")) == clash


def test_mission_that_becomes_a_site_breaks_the_masters_region():
    master = "alienMissions: [{type: M}]\nregions: [{type: R, missionWeights: {M: 1}}]"
    assert pointed_at(on_master(master, "alienMissions: [{type: M, objective: 3}]"), "misplaced-site-mission") == ["M"]


@pytest.mark.parametrize(
    ("zone", "expected"),
    [
        ("[350, 368, 30, 20]", []),
        ("[350, 8, 20, 30]", ["zone-crosses-meridian"]),
        ("[1, 1, 2, 2], [3, 3, 4, 4, -1]", []),
        ("[1, 1, 2, 2], [3, 3, 4, 5], [3, 4, 4, 5]", ["mixed-mission-zone"]),
    ],
)
def test_zone(zone, expected):
    assert rules(f"regions: [{{type: A, areas: [[350, 8, 20, 30]], missionZones: [[{zone}]]}}]") == expected


@pytest.mark.parametrize(
    ("race", "squad", "expected"),
    [
        ("", "alienRank: 0, itemSets: [[]]", ["incomplete-squad"]),
        ("", "alienRank: 0, lowQty: 0, highQty: 0", []),
        ("", "alienRank: 0, highQty: 1", ["incomplete-squad"]),
        ("", "alienRank: 1, highQty: 1", []),
        ("race: MEN,", "alienRank: 1, highQty: 1", ["incomplete-squad"]),
        ("race: MEN,", "alienRank: 5, highQty: 1, customUnitType: DOG", []),
        ("", "highQty: 1, customUnitType: MAN", ["incomplete-squad"]),
        ("race: MEN,", "alienRank: 2, highQty: 1, itemSets: [[]]", ["rank-missing-in-race"]),
        ("race: MEN, randomRace: [PACK],", "alienRank: 2, highQty: 1, itemSets: [[]]", []),
    ],
)
def test_squad(race, squad, expected):
    text = f"""
        units: [{{type: MAN}}, {{type: DOG, livingWeapon: true}}]
        alienRaces: [{{id: MEN, members: [MAN, MAN]}}, {{id: PACK, membersRandom: [[MAN], [DOG], [DOG]]}}]
        alienDeployments: [{{type: A, {race} data: [{{{squad}}}]}}]
    """
    assert [found.rule for found in lint(text) if found.section == "alienDeployments"] == expected


def test_only_a_deployment_that_is_fought_needs_enemies():
    text = """
        alienDeployments: [{type: SITE}, {type: OVERLAY}, {type: UNUSED}]
        alienMissions: [{type: M, siteType: SITE}]
        ufos: [{type: U, craftCustomDeploy: OVERLAY}]
    """
    assert pointed_at(text, "deployment-without-enemies") == ["SITE"]


MAPS = """
terrains:
  - {name: DOCKS, mapBlocks: [{name: A}, {name: B, groups: [2, 5]}]}
  - {name: DOCKS, addOnly: true, mapBlocks: [{name: C, width: 20, length: 10}]}
  - {name: FIELD, mapBlocks: [{name: D, groups: 6}]}
alienDeployments: [{type: A, script: S, terrains: [DOCKS, FIELD]}]
mapScripts: [{type: S, commands: [%s]}]
"""


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("{type: digTunnel}", ["bad-map-command"]),
        ("{type: addBlock, maxUses: 1}", ["bad-map-command"]),
        ("{type: addBlock, maxUses: [1]}, {type: addUFO, freqs: 1}, {type: addBlock, groups: 0, freqs: 1}", []),
        ("{type: addBlock, label: 1}, {type: addBlock, label: -1}", ["bad-label"]),
        ("{type: addBlock, label: 1}, {type: addBlock, conditionals: [-1]}", []),
        ("{type: addBlock, conditionals: 1}, {type: addBlock, label: 1}", ["bad-label"]),
        ("{type: addBlock, groups: [5, 6]}, {type: addBlock, size: [2, 1]}, {type: addBlock, blocks: 2}", []),
        ("{type: addBlock, groups: 7}", ["missing-map-block"]),
        ("{type: addBlock, groups: 7, label: 1}", []),
        ("{type: addBlock, groups: 6, terrain: DOCKS}", ["missing-map-block"]),
        ("{type: addBlock, groups: 7, terrain: globeTerrain}", []),
        ("{type: addBlock, size: 2}", ["missing-map-block"]),
        ("{type: fillArea, blocks: [3]}", ["missing-map-block"]),
        ("{type: addLine, direction: h}", ["missing-map-block"]),
        ("{type: addLine, direction: h, terrain: DOCKS}", []),
    ],
)
def test_map_command(commands, expected):
    assert [found.rule for found in lint(MAPS % commands) if found.section == "mapScripts"] == expected


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("length: 15", ["bad-map-block-size"]),
        ("width: 20, items: {LAMP: [[19, 9, 30]]}", []),
        ("width: 20, items: {LAMP: [[0, 10, 0]]}", ["bad-map-item"]),
        ("randomizedItems: [{position: [10, 0, 0], itemList: [LAMP]}]", ["bad-map-item"]),
        ("extendedItems: [{type: BODY, pos: [[0, 0, 0]]}]", ["bad-map-item"]),
    ],
)
def test_map_block_of_a_ufo(keys, expected):
    terrain = f"{{name: T, mapBlocks: [{{name: B, {keys}}}]}}"
    items = "items: [{type: LAMP}, {type: BODY, battleType: 11}]"
    text = f"{items}\nufos: [{{type: U, battlescapeTerrainData: {terrain}}}]"
    assert [found.rule for found in lint(text) if found.section == "ufos"] == expected


@pytest.mark.parametrize(("name", "odd"), [("RAID", True), ("STR_CRAFT_DEPLOYMENT_PREVIEW", False)])
def test_deployment_that_nothing_names_yet(name, odd):
    mod = f"alienDeployments: [{{type: {name}, terrains: [BOG]}}]"
    assert pointed_at(mod, "deployment-without-enemies") == [name] * odd
