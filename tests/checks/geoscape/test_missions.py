"""Alien missions and their waves."""

import pytest

from tests.checks.geoscape.sample import WORLD, pointed_at, rules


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
