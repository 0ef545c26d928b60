"""Mission sites, and the textures of the globe that they need."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from auditor.battles.missions import Objective
from auditor.checks.geoscape.runs import By, Run, runs_by_mission
from auditor.checks.geoscape.waves import Mission
from auditor.lint.audit import Audit, fact
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import Needs, rule
from auditor.model.globe import Area, Region
from auditor.model.monthly import drawn, drawn_in
from auditor.ruleset.reading import (
    find,
)
from auditor.syntax.nodes import Node, items_of
from auditor.syntax.problems import OtherPlaces, Problem, reported, unset
from auditor.syntax.scalars import as_int

_OFF_LAND = -1  # the texture that the game takes where there is no polygon
_ON_ARRIVAL = "The game crashes when troops reach a mission site there."


class _Sites(NamedTuple):
    """Those that one wave of a run places."""

    run: Run
    zone: int
    needs_texture: bool  # as neither the wave nor the mission names a deployment


@rule("mission-without-site", rests_on=reported("incomplete-mission") + unset("siteType"))
def mission_without_site(audit: Audit) -> Iterator[Problem]:
    for mission, sites in _sites(audit).items() if audit.ruleset.complete else ():
        if mission.objective != Objective.SITE or (mission.spawn_zone or 0) < 0 or not mission.waves:
            continue
        if any(wave.names_ufo and not wave.trajectory for wave in mission.waves):
            continue  # where it flies is not known
        if not sites:
            node, reason = key_or_name(mission.entry, "waves"), "none of its waves leaves a site"
        elif all(_finds_no_zone(audit, each) for each in sites):
            node = mission.entry.place("spawnZone")
            reason = f"no region in which it is started has a zone {mission.spawn_zone}"
        elif all(each.needs_texture for each in sites) and not _texture_gives_site(audit, sites):
            node = mission.waves[-1].block.get("ufo") or key_or_name(mission.entry, "waves")
            reason = f"neither a wave, nor `siteType`, nor a texture in zone {mission.spawn_zone} names a deployment"
        else:
            continue
        message = f"`{mission.id}` has `objective: 3`, but {reason}, so no site ever appears."
        yield Problem(node, message, mission.entry, related=changed_later(node, mission.entry))


def _finds_no_zone(audit: Audit, sites: _Sites) -> bool:
    """A script then passes over the mission; a base does not, which is `missing-mission-zone`."""
    run, regions = sites.run, audit.battles.globe.regions
    if run.regions or run.starter is None or run.by is not By.SCRIPT:
        return False
    names = [name.text for name in drawn_in(run.starter, "regionWeights", run.months)] or regions
    return all(name in regions and not regions[name].has_zone(sites.zone) for name in names)


def _texture_gives_site(audit: Audit, sites: list[_Sites]) -> bool:
    """One that is not defined counts, as that is `missing-texture`."""
    textures = audit.battles.globe.textures
    numbers = (area.texture for _, _, area in _areas(audit, sites))
    return any(
        number is None or number not in textures or drawn(textures[number].get("deployments")) for number in numbers
    )


@rule("missing-texture", Needs.OTHER_FILES)
def missing_texture(audit: Audit) -> Iterator[Problem]:
    if audit.ruleset.complete and (sites := [each for some in _sites(audit).values() for each in some]):
        yield from _of_areas(audit, sites)
        yield from _of_polygons(audit)
        yield from _of_the_sea(audit, sites)


@fact
def _sites(audit: Audit) -> dict[Mission, list[_Sites]]:
    """For each mission that can start."""
    found: dict[Mission, list[_Sites]] = {}
    for mission, runs in runs_by_mission(audit).items():
        site_type = find(audit.ruleset, "alienDeployments", mission.entry.get("siteType"))
        found[mission] = [
            _Sites(run, zone, not (site_type or wave.deployment))
            for wave in mission.waves
            if (zone := as_int(mission.site_zone(wave))) is not None
            for run in runs
        ]
    return found


def _areas(audit: Audit, sites: Iterable[_Sites]) -> Iterator[tuple[Run, Region, Area]]:
    """Each area in which one of these sites can appear, with the first run that places one there."""
    seen: set[int] = set()
    for run, zone, _ in sites:
        for region in filter(None, map(audit.battles.globe.mission_region, run.regions)):
            areas = run.site_areas(region, zone)
            if id(areas) not in seen:  # a region hands out the same list each time
                seen.add(id(areas))
                yield from ((run, region, area) for area in areas)


def _deletion(audit: Audit, texture: int) -> OtherPlaces:
    node = audit.battles.globe.deletion_of_texture(texture)
    return ((node, "the texture is deleted here"),) if node else ()


def _of_areas(audit: Audit, sites: list[_Sites]) -> Iterator[Problem]:
    textures = audit.battles.globe.textures
    reported: set[tuple[Region, int]] = set()
    for run, region, area in _areas(audit, (each for each in sites if each.needs_texture)):
        texture, mission = area.texture, run.mission.entry
        if texture is None or texture in textures or (region, texture) in reported:
            continue
        reported.add((region, texture))
        message = (
            f"This area of `{region.id}` has the texture {texture}, which is not in the globe's `textures`. "
            f"The game crashes when `{mission.id}` places a site in it."
        )
        related = (*_deletion(audit, texture), (mission.names[-1], "the mission"), (run.name, "it is started here"))
        cause = f"the globe has no texture {texture}"
        yield Problem(_texture_place(area), message, region.entry, related=related, cause=cause, when_met=run.entries)


def _texture_place(area: Area) -> Node:
    values = items_of(area.node)
    return values[4] if values[4:] else area.node


def _of_polygons(audit: Audit) -> Iterator[Problem]:
    land = audit.battles.land
    for texture, place in land.textures.items() if land else ():
        if texture not in audit.battles.globe.textures:
            message = f"Polygons of the globe have the texture {texture}, which is not in `textures`. {_ON_ARRIVAL}"
            cause = f"the globe has no texture {texture}"
            yield Problem(place, message, related=_deletion(audit, texture), cause=cause, when_met=())


def _of_the_sea(audit: Audit, sites: list[_Sites]) -> Iterator[Problem]:
    if _OFF_LAND in audit.battles.globe.textures:
        return
    land, deletion = audit.battles.land, _deletion(audit, _OFF_LAND)
    lack = f"no texture {_OFF_LAND}, which the game takes where the globe has no polygon. {_ON_ARRIVAL}"
    cause = f"the globe has no texture {_OFF_LAND}"
    if land is None:
        if deletion:
            yield Problem(deletion[0][0], f"This leaves {lack}", cause=cause, when_met=())
        return
    for run, region, area in _areas(audit, sites):
        if not all(land.polygon_at(spot) for spot in (area.middle, *area.corners)):
            message = (
                f"`{run.mission.id}` can place a site off the land in this area of `{region.id}`, but there is {lack}"
            )
            related = (*deletion, (land.source, "the land is drawn here"), (run.name, "the mission is started here"))
            yield Problem(area.node, message, region.entry, related=related, cause=cause, when_met=())
            return
