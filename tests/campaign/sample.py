"""A small whole game, and patches on it."""

from textwrap import dedent

from auditor.lint.audit import Audit
from tests.support import load

GAME = """
startingBase:
  facilities: [{type: CELLS}]
  crafts: [{type: VAN}]
  randomSoldiers: 4
  items: {RIFLE: 2, CLIP: 8}
alienItemLevels: [[0], [0], [1]]
facilities: [{type: CELLS, aliens: 10}]
crafts: [{type: VAN, soldiers: 8}]
soldiers: [{type: AGENT, armor: SUIT}]
armors:
  - {type: SUIT, storeItem: STR_NONE}
  - {type: FUR, corpseBattle: [RAT_BODY], builtInWeapons: [TEETH]}
  - {type: COAT}
items:
  - {type: RIFLE, battleType: 1, compatibleAmmo: [CLIP]}
  - {type: CLIP, battleType: 2}
  - {type: TEETH, battleType: 3, fixedWeapon: true}
  - {type: RAT_BODY, battleType: 11}
  - {type: RAT, liveAlien: true}
  - {type: KNIFE, battleType: 3}
  - {type: RAY, battleType: 3, requires: [RAY]}
  - {type: PRIZE}
units:
  - {type: RAT, race: STR_RAT, armor: FUR, livingWeapon: true}
  - {type: THUG, armor: COAT}
  - {type: GHOST, armor: COAT}
research: [{name: RAY, cost: 100, needItem: true}]
alienRaces: [{id: GANG, members: [THUG, RAT, GHOST]}]
terrains: [{name: YARD}]
regions: [{type: LAND, missionZones: [[[0, 1, 0, 1]]]}]
alienDeployments:
  - type: DEN
    terrains: [YARD]
    data:
      - {alienRank: 0, lowQty: 1, highQty: 1, itemSets: [[KNIFE], [RAY]]}
      - {alienRank: 1, lowQty: 1, highQty: 1, itemSets: [[PRIZE]]}
alienMissions:
  - {type: RAID, objective: 3, spawnZone: 0, raceWeights: {0: {GANG: 1}}, waves: [{ufo: DEN}]}
missionScripts: [{type: raids, missionWeights: {0: {RAID: 1}}}]
"""


def game(*patches):
    """The files of the game, with each patch in a file that loads later."""
    return {"z.rul": GAME} | {f"{chr(ord('y') - index)}.rul": dedent(patch) for index, patch in enumerate(patches)}


def campaign_of(*patches):
    return Audit(load(game(*patches))).campaign
