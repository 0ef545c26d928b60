"""Alien missions and their waves."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_whole, lacks, sure_integer, weighted_by_month, whole_entries
from auditor.syntax.nodes import Map, Node, items_of, maps_of
from auditor.syntax.problems import OtherPlaces, Problem
from auditor.syntax.scalars import as_bool, as_text

BASE, SITE, INSTANT_RETALIATION = 2, 3, 6  # values of `objective`


def flown_trajectories(audit: Audit, mission: Entry) -> Iterator[tuple[Map, Entry]]:
    """The waves that send a UFO along their trajectory; the others only wait, or place a site."""
    for wave in maps_of(mission.get("waves")) if sure_integer(mission, "objective") != INSTANT_RETALIATION else ():
        trajectory = find_whole(audit.ruleset, "ufoTrajectories", wave.get("trajectory"))
        if trajectory and as_text(wave.get("ufo")) in audit.ruleset.entries("ufos"):
            yield wave, trajectory


@rule("incomplete-mission")
def incomplete_mission(audit: Audit) -> Iterator[Problem]:
    for mission in whole_entries(audit.ruleset, "alienMissions"):
        for node, message, related in _mission_faults(audit, mission):
            yield Problem(node, message, entry=mission, related=related)
    yield from _unused_without_races(audit)


def _mission_faults(audit: Audit, mission: Entry) -> Iterator[tuple[Node, str, OtherPlaces]]:
    waves = maps_of(mission.get("waves"))
    if lacks(mission, "waves"):
        if (
            sure_integer(mission, "operationType") == 0
        ):  # the others build their base as they start, which may be their job
            yield key_or_name(mission, "waves"), f"`{mission.id}` has no `waves`.", ()
        return
    for wave in waves:
        if wave.pairs and lacks(wave, "trajectory") and as_text(wave.get("ufo")) in audit.ruleset.entries("ufos"):
            yield wave.pairs[0][0], f"This wave of `{mission.id}` sends a UFO, but has no `trajectory`.", ()
    for wave, trajectory in flown_trajectories(audit, mission):
        if len(items_of(trajectory.get("waypoints"))) < 2:
            message = f"A UFO of `{mission.id}` flies `{trajectory.id}`, which needs at least two `waypoints`."
            yield key_or_name(trajectory, "waypoints"), message, ((wave.by_key["trajectory"], "it is used here"),)
    builds_base = (
        sure_integer(mission, "objective") == BASE and waves and not as_bool(waves[-1].get("objectiveOnTheLandingSite"))
    )
    if builds_base and (sure_integer(mission, "spawnZone", -1) or 0) < 0:
        yield key_or_name(mission, "spawnZone"), f"`{mission.id}` builds a base, but has no `spawnZone` for it.", ()


def _unused_without_races(audit: Audit) -> Iterator[Problem]:
    """A script or a base can give a mission its race. One that nothing starts yet is judged by those in use."""
    missions = whole_entries(audit.ruleset, "alienMissions") if audit.ruleset.complete else []
    raceless = [mission for mission in missions if not has_races(mission) and not lacks(mission, "waves")]
    usual = {sure_integer(mission, "objective") for mission in raceless if mission.id in audit.names_in_use}
    for mission in raceless:
        # Retaliation and supply missions take the race of what causes them.
        if sure_integer(mission, "objective") in set(range(SITE + 1)) - usual:
            message = f"`{mission.id}` has no `raceWeights`, and no script gives it any."
            yield Problem(key_or_name(mission, "raceWeights"), message, entry=mission)


def has_races(mission: Entry) -> bool:
    return any(weighted_by_month(mission.get("raceWeights")))
