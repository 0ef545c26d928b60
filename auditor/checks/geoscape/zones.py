"""The zones that missions need in the regions in which they can run."""

from collections.abc import Iterator
from typing import NamedTuple

from auditor.battles.missions import Objective
from auditor.checks.geoscape.runs import By, Run, runs_by_mission
from auditor.checks.geoscape.waves import Mission, infiltrates_in_zone
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.model.globe import Region
from auditor.ruleset.reading import (
    integer,
    sure_integer,
)
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_int


class _Need(NamedTuple):
    zone: int
    place: Node
    moment: str
    for_pact: bool = False


@rule("missing-mission-zone")
def missing_mission_zone(audit: Audit) -> Iterator[Problem]:
    for mission, runs in runs_by_mission(audit).items():
        for by_base in (False, True):
            # Many runs are in the same region; the first stands for all.
            picks: dict[Region, Run] = {}
            for run in reversed(runs):
                if (run.by is By.BASE) == by_base:
                    picks |= dict.fromkeys(run.regions, run)
            for need in _needs(audit, mission, by_base) if picks else ():
                yield from _unmet(audit, need, picks)


def _needs(audit: Audit, mission: Mission, by_base: bool) -> list[_Need]:
    entry = mission.entry
    wanted: list[tuple[Node | None, str]] = []
    if mission.may_build_own_base and not by_base:
        wanted.append((entry.get("operationSpawnZone"), "the mission has to build a base to start from"))
    if mission.objective == Objective.SITE and by_base:
        wanted.append((entry.get("spawnZone"), "an alien base starts the mission"))
    for wave in mission.waves:
        has_base = by_base or sure_integer(entry, "operationType") != 0
        if has_base or mission.objective != Objective.SUPPLY or not as_bool(wave.block.get("objective")):
            wanted += [(zone, "a UFO heads for it") for zone in wave.flown_zones]
        wanted.append((mission.site_zone(wave), "the site is due"))
    if mission.ends_with_base:
        wanted.append((entry.get("spawnZone"), "the base is due"))
    needs: dict[int, _Need] = {}
    for place, moment in wanted:
        if place and (zone := as_int(place)) is not None and zone >= 0:
            needs.setdefault(zone, _Need(zone, place, moment))
    if infiltrates_in_zone(audit, mission) and (zone := mission.spawn_zone) is not None and zone >= 0:
        needs.setdefault(zone, _Need(zone, entry.place("spawnZone"), "a country there signs a pact", for_pact=True))
    return list(needs.values())


def _unmet(audit: Audit, need: _Need, picks: dict[Region, Run]) -> Iterator[Problem]:
    globe = audit.battles.globe
    lacking = []
    for picked, run in picks.items():
        region = globe.mission_region(picked)
        if region is None or region.has_zone(need.zone) or not (region.entry.whole and picked.entry.whole):
            continue
        if (globe.holds_country(region) or not need.for_pact) and _can_be_picked(audit, run, picked):
            lacking.append((run, picked, region))
    for run, picked, region in lacking:
        zones = key_or_name(region.entry, "missionZones")
        # Blame what brings the two together; else the region, if most others have the zone; else the zone's number.
        node = run.regions[picked] or (zones if 2 * len(lacking) < len(picks) else need.place)
        how = ""
        if run.by is By.REVENGE:
            how = f" once a UFO of `{run.starter.id}` is shot down" if run.starter else " once a UFO is shot down"
        message = (
            f"`{run.mission.id}` can run in `{region.id}`{how}, but needs zone {need.zone}, which is missing or empty. "
            f"The game crashes when {need.moment}."
        )
        places = {need.place: "the zone is asked for here", zones: "the region's zones", run.name: "it begins here"}
        related = tuple(pair for pair in places.items() if pair[0] is not node) + changed_later(node, picked.entry)
        cause = f"`{run.mission.id}` needs zone {need.zone}"
        yield Problem(node, message, related=related, cause=cause, when_met=run.entries)


def _can_be_picked(audit: Audit, run: Run, region: Region) -> bool:
    """One that nothing names or weights is picked only for a base in it, and that needs land."""
    globe, land = audit.battles.globe, audit.battles.land
    if run.regions[region] or integer(region.entry, "regionWeight") or not region.areas or land is None:
        return True
    return any(region.holds(spot) and globe.region_at(spot) is region for spot in land.dry_spots)
