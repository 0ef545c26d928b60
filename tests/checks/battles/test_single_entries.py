"""Deployments, map scripts and blocks that no campaign leads to."""

import pytest

from tests.checks.geoscape.sample import pointed_at
from tests.support import lint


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
        ("{type: addBlock, groups: 7, executionChances: 0}", []),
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
