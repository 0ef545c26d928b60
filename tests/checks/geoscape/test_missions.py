"""Alien missions and their waves."""

import pytest

from tests.checks.geoscape.sample import WORLD, pointed_at, rules
from tests.support import lint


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
    ("keys", "script", "lack"),
    [
        ("operationType: 1", "", "has no `waves`"),
        ("operationType: 1", "startDelay: 60", None),
        ("objective: 3, spawnZone: 0", "startDelay: 60", "has no `waves`"),
        ("operationType: 5, waves: [{ufo: dummy}]", "", "`operationSpawnZone`"),
        ("operationType: 2, operationSpawnZone: 0, waves: [{ufo: dummy}]", "", "`operationBaseType`"),
        ("operationType: 6, waves: [{ufo: dummy}]", "executionOdds: 0", None),
        ("waves: [{ufo: FARM}]", "", "says where"),
        ("waves: [{ufo: FARM, trajectory: STILL}]", "", None),
        ("objective: 6, waves: [{ufo: dummy}]", "", "`spawnUfo`"),
        ("objective: 6, waves: [{ufo: KITE}]", "", None),
        ("objective: 4, spawnUfo: KITE, waves: [{ufo: dummy}]", "", "`trajectory`"),
        ("objective: 1, siteType: FARM, waves: [{ufo: dummy}]", "", "`spawnZone`"),
        ("objective: 2, spawnZone: 0, waves: [{ufo: dummy}]", "", "`siteType`"),
    ],
)
def test_mission_that_a_script_starts(keys, script, lack):
    text = f"""{WORLD}  - {{type: A, raceWeights: {{0: {{MOTHS: 1}}}}, {keys}}}
countries: [{{type: REALM, labelLon: 5, labelLat: 5}}]
missionScripts: [{{type: S, missionWeights: {{0: {{A: 1}}}}, regionWeights: {{0: {{BIG: 1}}}}, {script}}}]
"""
    assert [lack in found.message for found in lint(text, "incomplete-mission")] == [True] * bool(lack)
