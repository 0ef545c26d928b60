"""Alien missions that lack something which the game reads as they run."""

from collections.abc import Iterator

from auditor.battles.missions import DEFAULT_BASE, Kind, Objective
from auditor.checks.geoscape.runs import By, Run, runs_by_mission
from auditor.checks.geoscape.waves import Mission, Wave, infiltrates_in_zone, missions
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.model.monthly import drawn_in
from auditor.ruleset.reading import (
    integer,
    is_known,
    lacks,
    sure_integer,
)
from auditor.syntax.nodes import Node, items_of
from auditor.syntax.problems import Problem, unset

_BASE_BUILDERS = (Objective.INFILTRATION, Objective.BASE)
_ALWAYS_BUILDS = 2  # the `operationType`
_WHEN_DUE = "The game crashes when the wave is due."
_WHEN_STARTED = "The game crashes when the mission starts."


@rule("incomplete-mission")
def incomplete_mission(audit: Audit) -> Iterator[Problem]:
    for mission in missions(audit).values():
        runs = runs_by_mission(audit).get(mission, [])
        yield from _without_keys(audit, mission, runs)
        for wave in mission.waves:
            yield from _incomplete_wave(mission, wave)
    yield from _without_base_type(audit)
    yield from _unused_without_races(audit)


def _lack(mission: Mission, key: str, complaint: str, node: Node | None = None) -> Problem:
    node = node or key_or_name(mission.entry, key)
    return Problem(node, complaint, mission.entry, related=changed_later(node, mission.entry), rests_on=unset(key))


def _without_keys(audit: Audit, mission: Mission, runs: list[Run]) -> Iterator[Problem]:
    entry, name = mission.entry, f"`{mission.id}`"
    if lacks(entry, "waves") and (any(map(_reads_first_wave, runs)) or (not runs and not mission.may_build_own_base)):
        yield _lack(mission, "waves", f"{name} has no `waves`. {_WHEN_STARTED}")
    if mission.may_build_own_base and any(run.by is not By.BASE for run in runs):
        always = integer(entry, "operationType") == _ALWAYS_BUILDS
        builds = f"{name} builds a base to start from{'' if always else ' if it finds none'}, but has no"
        if integer(entry, "operationSpawnZone", -1) < 0 and is_known(entry, "operationSpawnZone"):
            yield _lack(mission, "operationSpawnZone", f"{builds} `operationSpawnZone`. {_WHEN_STARTED}")
        elif lacks(entry, "operationBaseType"):
            yield _lack(mission, "operationBaseType", f"{builds} `operationBaseType`. {_WHEN_STARTED}")
    if (mission.spawn_zone or 0) < 0 and (mission.ends_with_base or _makes_pact(audit, mission, runs)):
        message = f"{name} builds a base, but has no `spawnZone` for it. The game crashes when the last wave is due."
        yield _lack(mission, "spawnZone", message)


def _reads_first_wave(run: Run) -> bool:
    """A script with a delay does not, so a mission without waves is a way to build a base, or to do nothing."""
    script = run.starter if run.by is By.SCRIPT else None
    return script is None or run.mission.objective == Objective.SITE or sure_integer(script, "startDelay") == 0


def _makes_pact(audit: Audit, mission: Mission, runs: list[Run]) -> bool:
    if not infiltrates_in_zone(audit, mission):
        return False
    globe = audit.battles.globe
    regions = (globe.mission_region(region) for run in runs for region in run.regions)
    return any(region and globe.holds_country(region) for region in regions)


def _incomplete_wave(mission: Mission, wave: Wave) -> Iterator[Problem]:
    if not wave.block.pairs or wave.names_ufo is None:
        return
    this, first_key = f"This wave of `{mission.id}`", wave.block.pairs[0][0]
    attacks = mission.objective in (Objective.RETALIATION, Objective.INSTANT_RETALIATION)
    flies = mission.objective == Objective.RETALIATION or (wave.names_ufo and not attacks)
    waypoints = len(items_of(wave.trajectory.get("waypoints"))) if wave.trajectory else None
    if attacks and not wave.names_ufo and lacks(mission.entry, "spawnUfo"):
        message = (
            f"{this} names no UFO, and the mission has no `spawnUfo`. The game crashes when it is to attack a base."
        )
        yield _lack(mission, "spawnUfo", message, wave.block.get("ufo") or first_key)
    elif flies and lacks(wave.block, "trajectory"):
        yield _lack(mission, "trajectory", f"{this} sends a UFO, but has no `trajectory`. {_WHEN_DUE}", first_key)
    elif flies and wave.names_ufo and wave.trajectory and (waypoints or 0) < 2:
        node, related = (
            key_or_name(wave.trajectory, "waypoints"),
            ((wave.block.by_key["trajectory"], "it is used here"),),
        )
        message = f"A UFO of `{mission.id}` flies `{wave.trajectory.id}`, which needs at least two `waypoints`."
        yield Problem(node, f"{message} {_WHEN_DUE}", mission.entry, related=related)
    elif wave.places_site and mission.spawn_zone == -1 and (lacks(wave.block, "trajectory") or waypoints == 0):
        message = f"{this} places a site, but neither a `spawnZone` nor a `trajectory` says where. {_WHEN_DUE}"
        yield _lack(mission, "spawnZone", message, first_key)


def _without_base_type(audit: Audit) -> Iterator[Problem]:
    """A base is of the mission's `siteType`, else of a deployment of the area's texture, else of the default."""
    ruleset = audit.ruleset
    if DEFAULT_BASE in ruleset.entries("alienDeployments") or not ruleset.complete:
        return
    deletion = ruleset.deleted.get(("alienDeployments", DEFAULT_BASE))
    for start in audit.battles.starts:
        mission = start.mission
        bases = [target.deployment for target in start.targets if target.kind is Kind.ALIEN_BASE]
        if DEFAULT_BASE in bases and lacks(mission, "siteType") and integer(mission, "objective") in _BASE_BUILDERS:
            message = (
                f"`{mission.id}` has no `siteType`, and there is no deployment `{DEFAULT_BASE}` to fall back on. "
                "The game crashes when it builds its base."
            )
            related = ((deletion, "deleted here"),) if deletion else ()
            cause = f"there is no deployment `{DEFAULT_BASE}`"
            yield Problem(mission.names[-1], message, mission, related=related, rests_on=unset("siteType"), cause=cause)


def _unused_without_races(audit: Audit) -> Iterator[Problem]:
    """A script or a base can give a mission its race. One that nothing starts yet is judged by those in use."""
    known = missions(audit).values() if audit.ruleset.complete else []
    raceless = [mission for mission in known if mission.waves and not drawn_in(mission.entry, "raceWeights")]
    usual = {mission.objective for mission in raceless if mission.id in audit.names_in_use}
    for mission in raceless:
        # Retaliation and supply missions take the race of what causes them.
        if mission.objective in set(range(Objective.SITE + 1)) - usual:
            message = f"`{mission.id}` has no `raceWeights`, and no script gives it any. {_WHEN_STARTED}"
            yield _lack(mission, "raceWeights", message)
