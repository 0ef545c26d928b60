"""A small campaign in which moths fly kites, for the tests of battles."""

from textwrap import dedent

from auditor.lint.audit import Audit
from tests.support import lint, load

SQUAD = "{alienRank: %s, lowQty: 1, highQty: 2, itemSets: [[]]}"
FIELD = f"width: 40, length: 40, height: 4, data: [{SQUAD % 0}]"


def hull(width, length):
    return f"battlescapeTerrainData: {{name: HULL, mapBlocks: [{{name: H, width: {width}0, length: {length}0}}]}}"


WORLD = f"""
items:
  - {{type: CORPSE, battleType: 11}}
  - {{type: GUN, battleType: 1, tuSnap: 25, accuracySnap: 60, compatibleAmmo: [CLIP]}}
  - {{type: LASER, battleType: 1, tuSnap: 25, accuracySnap: 60, clipSize: -1, damageType: 4, power: 40}}
  - {{type: CLIP, battleType: 2, clipSize: 8, damageType: 1, power: 30}}
  - {{type: CELL, battleType: 2, clipSize: 8, damageType: 1, power: 30}}
armors: [{{type: FUR, corpseBattle: [CORPSE], loftempsSet: [3]}}]
units:
  - {{type: MOTH, armor: FUR, race: STR_MOTH}}
  - {{type: GRUB, armor: FUR, race: STR_GRUB, livingWeapon: true, builtInWeapons: [LASER]}}
alienRaces:
  - {{id: MOTHS, members: [MOTH, GRUB]}}
  - {{id: MITES, members: [MOTH]}}
crafts: [{{type: BARGE, soldiers: 8, {hull(1, 2)}}}]
ufos: [{{type: KITE, damageMax: 50, {hull(1, 1)}}}]
ufoTrajectories:
  - {{id: FLY, waypoints: [[0, 4, 100], [0, 4, 100]]}}
  - {{id: LAND, waypoints: [[0, 4, 100], [1, 2, 100], [1, 0, 100], [0, 4, 100]]}}
regions:
  - {{type: NORTH, areas: [[0, 360, -90, 90]], missionZones: [[[0, 9, 0, 9]], [[5, 5, 5, 5, -1]]]}}
  - {{type: MOON, missionZones: [[[0, 9, 0, 9, -2]], [[5, 5, 5, 5, -2]]]}}
globe:
  polygons: [[1, 10, -40, 30, -40, 30, -20]]
  textures:
    - {{id: 1, terrain: [{{name: FIELD}}]}}
    - {{id: -1, deployments: {{TOWN: 1}}, terrain: [{{name: FIELD}}]}}
    - {{id: -2, deployments: {{CRATER: 1}}, terrain: [{{name: FIELD}}]}}
terrains:
  - name: FIELD
    mapDataSets: [BLANKS, HAY]
    mapBlocks: [{{name: F00, groups: [0, 1]}}, {{name: F01, width: 20, length: 20}}, {{name: F02, groups: [2, 3]}}]
mapScripts:
  - {{type: DEFAULT, commands: [{{type: addUFO}}, {{type: addCraft}}, {{type: fillArea}}]}}
  - {{type: BUNKER, commands: [{{type: fillArea}}]}}
alienDeployments:
  - {{type: KITE, {FIELD}}}
  - {{type: TOWN, {FIELD}}}
  - {{type: CRATER, {FIELD}}}
  - {{type: HIVE, terrains: [FIELD], {FIELD}}}
  - {{type: CELLAR, terrains: [FIELD], {FIELD}}}
  - {{type: STR_BASE_DEFENSE, terrains: [FIELD], script: BUNKER, width: 60, length: 60, height: 2, data: [{SQUAD % 0}]}}
alienMissions:
  - {{type: SURVEY, raceWeights: {{0: {{MOTHS: 1}}}}, waves: [{{ufo: KITE, trajectory: FLY}}]}}
missionScripts: [{{type: monthly, missionWeights: {{0: {{SURVEY: 1}}}}, regionWeights: {{0: {{NORTH: 1}}}}}}]
"""
REVENGE = "alienMissions: [{type: REVENGE, objective: 4, spawnUfo: KITE, waves: [{ufo: KITE, trajectory: FLY}]}]"
SITE = "objective: 3, spawnZone: 1, waves: [{ufo: none, trajectory: FLY, objective: true}]"
BASE = "objective: 2, spawnZone: 0, siteType: HIVE, waves: [{ufo: none, trajectory: FLY}]"


def changed(*patches):
    """The campaign with each patch in a file of its own; the first is loaded first."""
    files = {f"{8 - number}.rul": dedent(patch) for number, patch in enumerate(patches)}
    return {"9.rul": WORLD, **files}


def survey(keys):
    return f"alienMissions: [{{type: SURVEY, {keys}}}]"


def deployment(name, keys):
    return f"alienDeployments: [{{type: {name}, {keys}}}]"


def battles_of(*patches):
    return Audit(load(changed(*patches))).battles


def findings(rule, *patches):
    return lint(changed(*patches), rule)


def messages(rule, *patches):
    return [found.message for found in findings(rule, *patches)]
