"""The scripts that start missions."""

import pytest

from tests.checks.geoscape.sample import WORLD, on_master, pointed_at, rules
from tests.support import lint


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
