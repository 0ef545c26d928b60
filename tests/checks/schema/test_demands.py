"""What the schemas demand of merged values. Each case has one blank, with a value that fails and one that passes."""

import pytest

from tests.support import lint

# A script starts a mission that builds the alien base `BASE` and flies a UFO, with the race `R`.
WORLD = """
alienRaces: [{id: R}]
regions: [{type: LAND, missionZones: [[[0, 1, 0, 1]]]}]
ufos: [{type: UFO}]
ufoTrajectories: [{id: PATH, waypoints: [[0, 1, 50], [0, 1, 50]]}]
alienDeployments: [{type: BASE}, {type: FORT}, {type: SITE}]
alienMissions:
  - {type: BUILD, objective: 2, siteType: BASE, spawnZone: 0, waves: [{ufo: UFO, count: 1, trajectory: PATH}]}
  - {type: RAID, objective: 3, spawnZone: 0, waves: [{ufo: SITE, count: 1, trajectory: PATH}]}
  - {type: SUPPLY, waves: [{ufo: UFO, count: 1, trajectory: PATH}]}
missionScripts:
  - {type: S, missionWeights: {0: {BUILD: 1}}, raceWeights: {0: {R: 1}}}
  - {type: T, missionWeights: {0: {RAID: 1}}, raceWeights: {0: {R: 1}}}
"""
SUPPLY = """
alienDeployments: [{type: BASE, genMission: {SUPPLY: 1}, genMissionFreq: 5}]
alienMissions: [{type: SUPPLY, %s}]
"""
UPGRADE = """
alienDeployments:
  - {type: BASE, alienBaseUpgrades: {0: {BASE: 1}, 4: {FORT: 1}}}
  - {type: FORT, %s}
"""
LEVELS = "alienItemLevels: [[0, 0, 0, 0, 0, 0, 0, 0, 0, 1]]\nweaponSets: [{type: W}]\n"
UNIT = """
armors: [{type: A, stats: {health: 5}}]
units: [{type: U, armor: A, stats: {%s}}]
alienRaces: [{id: R, members: [U]}]
"""
TANK = """
units: [{type: TANK}]
items: [{type: TANK, fixedWeapon: true, compatibleAmmo: [SHELL]}, {type: SHELL, clipSize: %s}]
"""
POD = "craftWeapons: [{type: POD, stats: {soldiers: -4}}]\n"
PARKED = "startingBase: {crafts: [{type: C, weapons: [{type: POD}]}]}"
MEDAL = """
items: [{type: GUN}, {type: GUN_2, name: GUN}]
units: [{type: U, race: MOTH}]
alienDeployments: [{type: SITE, markerName: FARM}]
commendations: [{type: M, %s}]
"""
CASES = {
    "empty-value": [
        ("alienDeployments: [{type: %s, baseDetectionRange: 9}]", "BASE", "SITE"),
        ("alienDeployments: [{type: BASE, baseDetectionRange: 9, baseDetectionChance: %s}]", 1, 0),
        ("alienDeployments: [{type: BASE, baseDetectionRange: 9, huntMissionWeights: {%s}}]", "", "0: {RAID: 0}"),
        ("alienItemLevels: [%s]", "", "[0]"),
        ("alienFuel: ['%s', 1]", "", "OIL"),
    ],
    "zero-weights": [
        (LEVELS + "units: [{type: U, weightedBuiltInWeaponSets: [%s]}]", "{W: 1}, {W: 0}", "{W: 1}, {W: 1}, {W: 0}"),
        ("items: [{type: A, recoveryTransformations: {A: [%s]}}]", "0, 0", "0"),
        ("manufacture: [{name: A, randomProducedItems: [%s]}]", "[0, {}], [0, {}]", "[0, {}], [1, {}]"),
        (SUPPLY % "regionWeights: {0: {LAND: 1}, 3: {LAND: %s}}", 0, 1),
    ],
    "weights-start-late": [
        ("alienDeployments: [{type: BASE, baseDetectionRange: %s, huntMissionWeights: {2: {RAID: 1}}}]", 9, 0),
        ("alienDeployments: [{type: BASE, alienBaseUpgrades: {%s: {FORT: 1}}}]", 2, 1),
        (UPGRADE % "alienBaseUpgrades: {%s: {BASE: 1}}", 6, 5),
        (UPGRADE % "alienBaseUpgrades: {5: {BASE: 1}}, resetAlienBaseAge: %s", "true", "false"),
        ("alienRaces: [{id: %s, retaliationMissionWeights: {1: {RAID: 1}}}]", "R", "UNSEEN"),
        (SUPPLY % "regionWeights: {1: {LAND: 1}}, targetBaseOdds: %s", 99, 100),
        ("eventScripts: [{type: E, researchTriggers: {X: %s}, eventWeights: {1: {}}}]", "false", "true"),
        ("missionScripts: [{type: A, missionWeights: {3: {RAID: 1}}, minScore: 900, firstMonth: %s}]", 2, 3),
        ("missionScripts: [{type: %s, missionWeights: {3: {RAID: 1}}}]", "NEW", "T"),
    ],
    "zero-or-negative": [
        ("armors: [{type: A, deathFrames: %s}]", -1, 1),
        ("items: [{type: A}]\ncrafts: [{type: C}]\nmanufacture: [{name: A, requiredItems: {%s: 0}}]", "A", "C"),
        ("soldierTransformation: [{name: A, requiredItems: {B: %s}}]", 0, 1),
        ("soldiersPer%s: 0", "Colonel", "Commander"),
        ("costEngineer: 0\ncostHireEngineer: %s", 0, 9),
        ("crafts: [{type: C, costBuy: %s}]", 9, 0),
        ("crafts: [{type: C, costBuy: 9, weapons: 1}]\ncraftWeapons: [{type: W, stats: {speedMax: %s}}]", 0, 9),
        (UNIT, "health: 9", "tu: 0"),
        (UNIT, "tu: 9, health: -5", "tu: 9"),
        (TANK, 0, 9),
    ],
    "reversed-range": [
        ("alienDeployments: [{type: %s, duration: [8, 7]}]", "SITE", "FORT"),
        ("terrains: [{name: A, depth: [%s]}]", "2, 1", "1, 0"),
        ("alienDeployments: [{type: A, reinforcements: [{data: [{extraQty: %s}]}]}]", -1, 0),
        ("ufos: [{type: A, battlescapeTerrainData: {mapBlocks: [{name: B, fuseTimers: {C: [%s, 1]}}]}}]", 2, 1),
        ("constants: [{fireDamageRange: [%s, 1]}]", 2, 1),
    ],
    "unknown-word": [
        ("ufos: [{type: A, size: STR_TINY, %s}]", "radius: 1", "radius: 1, blobSize: 1"),
        (MEDAL % "killCriteria: [[[1, [%s, DT_HE, MOTH]]]]", "GUN_2", "GUN"),
        (MEDAL % "missionMarkerFilter: [%s]", "SITE", "FARM"),
        (MEDAL % "missionTypeFilter: [%s]", "FARM", "SITE, STR_UFO_CRASH_RECOVERY"),
    ],
    "overloaded-craft": [
        (POD + "crafts: [{type: C, fixedWeapons: [POD], weapons: %s}]", 2, 1),
        (
            POD + "crafts: [{type: C, weapons: 2, soldiers: %s}]\n" + PARKED,
            3,
            4,
        ),
    ],
    "missing-builtin-entry": [
        ("invs: [{id: STR_BELT}, {delete: STR_BELT}%s]", "", ", {id: STR_BELT}"),
        ("interfaces: [{type: %(a)s}, {delete: %(a)s}]", {"a": "sellMenu"}, {"a": "myMenu"}),
    ],
    "refused-value": [
        ("ufopaedia: [{id: A, type_id: %s}]", 18, 17),
        ("ufopaedia: [{id: A, type_id: 8}, {id: %s, type_id: 0}]", "B", "A"),
    ],
}


def found(rule, text):
    return lint({"b.rul": WORLD, "a.rul": text}, rule)


@pytest.mark.parametrize(("rule", "text", "bad", "good"), [(rule, *case) for rule in CASES for case in CASES[rule]])
def test_demand(rule, text, bad, good):
    assert len(found(rule, text % bad)) == 1
    assert found(rule, text % good) == []


@pytest.mark.parametrize(("spread", "effect"), [(-1, "crashes"), (-2, "misbehaves")])
def test_only_a_range_of_no_values_crashes(spread, effect):
    (finding,) = lint(f"events: [{{name: A, timerRandom: {spread}}}]", "reversed-range")
    assert finding.effect == effect


def test_demand_is_judged_on_the_merged_entry():
    assert lint("armors: [{type: A, deathFrames: 0}, {type: A, deathFrames: 3}]", "zero-or-negative") == []


def test_misspelt_key_is_the_only_finding_about_what_it_leaves_empty():
    text = "alienDeployments: [{type: BASE, baseDetectionRange: 9, huntMisionWeights: {0: {RAID: 1}}}]"
    assert found("empty-value", text) == []


def test_later_article_types_pass_where_the_mod_asks_for_their_engine():
    metadata = "id: example\nisMaster: true\nrequiredExtendedVersion: '8.5'"
    assert lint({"metadata.yml": metadata, "a.rul": "ufopaedia: [{id: A, type_id: 19}]"}, "refused-value") == []


def test_whole_game_needs_what_it_never_defined():
    text = "startingBase: {}\ninterfaces: [{type: geoscape, elements: []}]\nalienDeployments: [{type: A}]"
    messages = " ".join(finding.message for finding in lint(text, "missing-builtin-entry"))
    assert "`STR_BASE_DEFENSE`" in messages
    assert "`elements` of `geoscape`" in messages
    assert lint("interfaces: [{type: geoscape}]", "missing-builtin-entry") == []
