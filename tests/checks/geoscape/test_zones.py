"""Where a mission can run, and the zones that it needs there."""

import pytest

from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

ZONE = "[[0, 1, 0, 1]]"
# Each region has zone 0, and only BIG has zone 1. Bases can stand in BIG and PROXY, and in HOME if that gets areas.
WORLD = f"""
ufos: [{{type: KITE}}]
ufoTrajectories:
  - {{id: NEAR, waypoints: [[0, 4, 100], [0, 4, 100]]}}
  - {{id: FAR, waypoints: [[0, 4, 100], [1, 4, 100]]}}
  - {{id: DIVE, waypoints: [[0, 4, 100], [0, 1, 100], [0, 0, 100], [1, 4, 100]]}}
countries: [{{type: REALM, labelLon: 25, labelLat: 5}}]
regions:
  - {{type: BIG, areas: [[0, 10, 0, 10]], missionZones: [{ZONE}, {ZONE}]}}
  - {{type: PROXY, areas: [[10, 20, 0, 10]], missionRegion: BIG}}
  - {{type: HOME, missionZones: [[[25, 25, 5, 5]], []], %(home)s}}
alienRaces: [{{id: MOTHS, %(race)s}}]
alienDeployments: [{{type: NEST, %(nest)s}}, {{type: HIVE, %(hive)s}}]
alienMissions:
  - {{type: FIRST, raceWeights: {{0: {{MOTHS: 1}}}}, %(first)s}}
  - {{type: SECOND, %(second)s}}
missionScripts: [{{type: S, missionWeights: {{0: {{FIRST: 1}}}}, %(script)s}}]
"""
NEAR, FAR = (f"waves: [{{ufo: KITE, trajectory: {name}}}]" for name in ("NEAR", "FAR"))
AT_HOME, IN_BIG = (f"regionWeights: {{0: {{{name}: 1}}}}" for name in ("HOME", "BIG"))
LAND = "areas: [[20, 30, 0, 10]]"
BUILDS = f"objective: 2, spawnZone: 0, siteType: NEST, {NEAR}"
SUPPLIES = "genMissionFreq: 5, genMission: {SECOND: 1}"
HUNTS = "baseDetectionRange: 500, huntMissionWeights: {0: {SECOND: 1}}"


def world(**keys):
    return WORLD % (dict.fromkeys(("home", "race", "nest", "hive", "first", "second", "script"), "") | keys)


def failing(**keys):
    """The missions that miss a zone."""
    return sorted({found.message.split("`")[1] for found in lint(world(**keys), "missing-mission-zone")})


@pytest.mark.parametrize(
    ("script", "home", "crashes"),
    [
        (AT_HOME, "", True),
        (AT_HOME, "missionRegion: BIG", False),
        (f"{AT_HOME}, executionOdds: 0", "", False),
        ("regionWeights: {0: {BIG: 1}, 6: {HOME: 1}}, lastMonth: 5", "", False),
        ("regionWeights: {0: {BIG: 1}, 6: {HOME: 1}}, lastMonth: 6", "", True),
        ("", "regionWeight: 1", True),
        ("", LAND, False),
        (f"{IN_BIG}, targetBaseOdds: 1", LAND, True),
        (f"{AT_HOME}, targetBaseOdds: 100", "", False),
    ],
)
def test_regions_of_a_script(script, home, crashes):
    assert failing(first=FAR, script=script, home=home) == ["FIRST"] * crashes


def test_region_with_nothing_but_sea_gets_no_base():
    text = world(first=FAR, script="targetBaseOdds: 100", home=LAND) + "globe: {polygons: [[0, %s, 2, 8, 2, 8, 8]]}"
    assert pointed_at(text % 2, "missing-mission-zone") == []
    assert pointed_at(text % 28, "missing-mission-zone") == ["missionZones"]


@pytest.mark.parametrize(
    ("first", "home", "crashes"),
    [
        (f"objective: 3, spawnZone: 1, {FAR}", "", False),
        (f"objective: 3, spawnZone: 0, {FAR}", "", True),
        ("objective: 3, spawnZone: 0, waves: [{ufo: KITE, trajectory: DIVE, objective: true}]", "", False),
        ("waves: [{ufo: NEST, trajectory: FAR}]", "", False),
        ("spawnZone: 1, waves: [{ufo: NEST}]", "", True),
        (f"objective: 2, spawnZone: 1, {NEAR}", "", True),
        (f"objective: 1, spawnZone: 1, {NEAR}", LAND, True),
        (f"objective: 1, spawnZone: 1, {NEAR}", "areas: [[30, 40, 0, 10]]", False),
        (f"operationType: 3, operationSpawnZone: 1, {NEAR}", "", True),
        (f"operationType: 1, operationSpawnZone: 1, {NEAR}", "", False),
    ],
)
def test_zones_that_a_mission_needs(first, home, crashes):
    assert failing(first=first, script=AT_HOME, home=home) == ["FIRST"] * crashes


@pytest.mark.parametrize(
    ("script", "nest", "second", "crashes"),
    [
        (AT_HOME, SUPPLIES, FAR, True),
        (IN_BIG, SUPPLIES, FAR, False),
        (IN_BIG, SUPPLIES, f"{AT_HOME}, {FAR}", True),
        (IN_BIG, HUNTS, f"{AT_HOME}, {FAR}", False),
        (AT_HOME, HUNTS, FAR, True),
        (AT_HOME, "genMission: {SECOND: 1}", FAR, False),
        (AT_HOME, "alienBaseUpgrades: {0: {HIVE: 1}}", FAR, True),
        (AT_HOME, SUPPLIES, f"objective: 3, spawnZone: 1, {NEAR}", True),
        (AT_HOME, SUPPLIES, f"operationType: 2, operationSpawnZone: 1, {NEAR}", False),
    ],
)
def test_missions_of_an_alien_base(script, nest, second, crashes):
    assert (
        failing(first=BUILDS, script=script, home=LAND, nest=nest, hive=SUPPLIES, second=second) == ["SECOND"] * crashes
    )


@pytest.mark.parametrize(
    ("keys", "crashes"),
    [
        ({"script": AT_HOME}, True),
        ({"script": IN_BIG}, False),
        ({"script": IN_BIG, "home": LAND}, True),
        ({"script": AT_HOME, "first": f"retaliationOdds: 0, {NEAR}"}, False),
        ({"script": AT_HOME, "race": "retaliationMissionWeights: {0: {FIRST: 1}}"}, False),
        ({"script": AT_HOME, "second": f"objective: 4, missionWeights: {{0: 0}}, {FAR}"}, False),
        (
            {
                "script": AT_HOME,
                "first": "objective: 3, spawnZone: 0, waves: [{ufo: KITE, trajectory: DIVE, objective: true}]",
            },
            False,
        ),
    ],
)
def test_retaliation_needs_no_name(keys, crashes):
    assert failing(**{"first": NEAR, "second": f"objective: 4, {FAR}", **keys}) == ["SECOND"] * crashes


def test_submod_that_takes_the_zones_of_a_region_away_is_blamed():
    master = world(first=FAR, script="targetBaseOdds: 100", home=f"{LAND}, missionRegion: BIG")
    assert pointed_at(on_master(master, "regions: [{type: HOME, missionRegion: ''}]"), "missing-mission-zone") == [
        "HOME"
    ]
