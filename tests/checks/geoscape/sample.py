"""Shorthand for the tests of the rules on the geoscape, bases and maps."""

from auditor.checks.collection import all_rules
from tests.support import lint

ON_UFO = "id: example\nisMaster: true\nloadResources: [UFO]\n"


def pointed_at(files, rule):
    """The text that each finding of a rule underlines."""
    return [found.source_line[found.column - 1 : found.end_column - 1] for found in lint(files, rule)]


def on_master(master, own):
    """A mod and the master that it builds on, which stands for the original game."""
    return {
        "metadata.yml": "id: example\nmaster: base",
        "example.rul": own,
        "../base/metadata.yml": ON_UFO.replace("example", "base"),
        "../base/base.rul": master,
    }


WORLD = """
ufos: [{type: KITE}]
alienDeployments: [{type: FARM}]
alienRaces: [{id: MOTHS}]
ufoTrajectories: [{id: FAR, waypoints: [[0, 4, 100], [1, 4, 100]]}, {id: STILL, waypoints: [[0, 0, 0]]}]
regions:
  - {type: BIG, areas: [[0, 360, -90, 90]], missionZones: [[[0, 1, 0, 1]], [[0, 1, 0, 1]]]}
  - {type: SMALL, missionZones: [[[0, 1, 0, 1]], []]}
  - {type: PROXY, missionRegion: BIG}
alienMissions:
  - {type: SURVEY, raceWeights: {0: {MOTHS: 1}}, waves: [{ufo: KITE, trajectory: FAR}]}
  - {type: RAID, objective: 3, spawnZone: 1, raceWeights: {0: {MOTHS: 1}}, waves: [{ufo: FARM}]}
  - {type: RACELESS, objective: 5, waves: [{ufo: dummy}]}
  - {type: NOWHERE, objective: 3, raceWeights: {0: {MOTHS: 1}}, waves: [{ufo: dummy}]}
"""


_OWN = {rule.name for rule in all_rules(matrix=False) if ".geoscape." in rule.find.__module__}


def rules(text):
    """The rules on the geoscape, and on names, that have something grave to say."""
    grave = [found.rule for found in lint(text) if found.severity != "note"]
    return [name for name in grave if name in _OWN or name.endswith("-reference")]
