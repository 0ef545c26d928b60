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
        ("missionWeights: {0: {RAID: 1}}, regionWeights: {0: {SMALL: 1, BIG: 1}}", []),
        ("maxRuns: 0", []),
        ("avoidRepeats: 1", ["script-without-var-name"]),
        ("refNode: {varName: V}, maxRuns: 1", []),
        ("refNode: {maxRuns: 1}, varName: V", ["script-without-var-name"]),
    ],
)
def test_mission_script(keys, expected):
    assert rules(f"{WORLD}missionScripts: [{{type: A, {keys}}}]") == expected


@pytest.mark.parametrize(
    ("races", "script", "crashes"),
    [
        ("3: {MOTHS: 1}", "firstMonth: 2", True),
        ("3: {MOTHS: 1}", "firstMonth: 3", False),
        ("0: {MOTHS: 0}, 3: {MOTHS: 1}", "researchTriggers: {A: false}", True),
        ("3: {MOTHS: 1}", "researchTriggers: {A: true}", False),
        ("0: {MOTHS: 1}", "raceWeights: {0: {MOTHS: 1}, 4: {MOTHS: 0}}", True),
        ("0: {MOTHS: 1}", "raceWeights: {0: {MOTHS: 1}, 4: {MOTHS: 0}}, lastMonth: 3", False),
    ],
)
@pytest.mark.parametrize("source", ["missionWeights: {0: {M: 1}}", "useTable: true"])
def test_mission_needs_a_race_in_every_month(source, races, script, crashes):
    text = f"""
        alienMissions: [{{type: M, raceWeights: {{{races}}}}}]
        regions: [{{type: R, regionWeight: 1, missionWeights: {{M: 1}}}}]
        missionScripts: [{{type: S, {source}, {script}}}]
    """
    assert len(lint(text, "unstartable-mission")) == crashes


@pytest.mark.parametrize(
    ("keys", "other", "crashes"),
    [
        ("lastMonth: 2", "", True),
        ("lastMonth: 1", "", False),
        ("varName: V, maxRuns: 2", "", False),
        ("useTable: false", "", False),
        ("useTable: false", "{type: OTHER}", True),
        ("useTable: false", "{type: OTHER, missionWeights: {0: {A: 1}}}", False),
        ("missionWeights: {0: {A: 1}}", "{type: OTHER}", False),
        ("useTable: false, targetBaseOdds: 10", "", True),
    ],
)
def test_table_of_a_region_runs_out(keys, other, crashes):
    text = f"""
        alienMissions: [{{type: A}}, {{type: B}}]
        regions: [{{type: R, regionWeight: 1, missionWeights: {{A: 1, B: 1}}}}]
        missionScripts: [{{type: S, regionWeights: {{0: {{R: 1}}}}, {keys}}}, {other}]
    """
    assert len(lint(text, "script-without-missions")) == crashes


def test_mission_that_becomes_a_site_breaks_the_masters_region():
    master = "alienMissions: [{type: M}]\nregions: [{type: R, missionWeights: {M: 1}}]"
    assert pointed_at(on_master(master, "alienMissions: [{type: M, objective: 3}]"), "misplaced-site-mission") == ["M"]
