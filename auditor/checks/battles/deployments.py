"""The enemies that a deployment places."""

from collections.abc import Iterator
from functools import cache

from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_whole, lacks, sure_integer, whole_entries
from auditor.syntax.nodes import Map, Node, Scalar, items_of, maps_of, scalars_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_bool

# A deployment under these keys changes parts of another, or is shown without enemies, so it needs no `data`.
_PARTIAL_USES = ("craftCustomDeploy", "missionCustomDeploy", "baseCustomDeploy", "baseCustomMission", "customPreview")
_DEFAULT_PREVIEW = "STR_CRAFT_DEPLOYMENT_PREVIEW"
_MOST_RACES = 0.75
_QUANTITIES = ("lowQty", "medQty", "highQty", "dQty", "extraQty")


@rule("deployment-without-enemies", rests_on=unset("data"))
def deployment_without_enemies(audit: Audit) -> Iterator[Problem]:
    empty = [deployment for deployment in whole_entries(audit.ruleset, "alienDeployments") if lacks(deployment, "data")]
    if not empty or not audit.ruleset.complete:
        return
    uses = [
        (use.key, use.node.text)
        for use in audit.references
        if use.shape.schema["x-refers-to"] in ("alienDeployments", ["ufos", "alienDeployments"])
        if isinstance(use.node, Scalar)
    ]
    fought = {name for key, name in uses if key not in _PARTIAL_USES}
    for deployment in empty:
        # One that nothing names yet, but that has a map of its own, is meant for a battle too.
        is_unnamed = deployment.id not in audit.names_in_use and deployment.id != _DEFAULT_PREVIEW
        is_new = is_unnamed and not lacks(deployment, "terrains")
        if (deployment.id in fought or is_new) and not _may_borrow_enemies(audit, deployment):
            message = f"`{deployment.id}` has no `data`, so its battle has no enemies."
            yield Problem(key_or_name(deployment, "data"), message, entry=deployment)


def _may_borrow_enemies(audit: Audit, deployment: Entry) -> bool:
    """A UFO, or the race in an alien base, can bring its own `data`."""
    if deployment.id in audit.ruleset.entries("ufos"):
        return True
    races = audit.ruleset.entries("alienRaces").values()
    return bool(as_bool(deployment.get("alienBase"))) and any(race.get("baseCustomDeploy") for race in races)


@rule("rank-missing-in-race")
def rank_missing_in_race(audit: Audit) -> Iterator[Problem]:
    for deployment in audit.ruleset.entries("alienDeployments").values():
        races = _fixed_races(audit, deployment)
        for squad in maps_of(deployment.get("data")) if races else ():
            rank = sure_integer(squad, "alienRank")
            if rank is None or not _places_somebody(squad) or not lacks(squad, "customUnitType"):
                continue
            if short := next((race for race in races if not _members(race, rank)), None):
                node = squad.get("alienRank") or squad.pairs[0][0]
                message = f"`{deployment.id}` places rank {rank} of `{short.id}`, which has no such member."
                yield Problem(node, message, entry=deployment, related=changed_later(node, deployment, short))


@rule("incomplete-squad")
def incomplete_squad(audit: Audit) -> Iterator[Problem]:
    all_races = whole_entries(audit.ruleset, "alienRaces")

    @cache
    def carries_items(race: Entry, rank: int) -> bool:
        return any(_carries_items(audit, name) for name in _members(race, rank))

    @cache
    def most_carry_items(rank: int) -> bool:
        carrying = [carries_items(race, rank) for race in all_races if _members(race, rank)]
        return audit.ruleset.complete and sum(carrying) > _MOST_RACES * len(carrying)

    for deployment in audit.ruleset.entries("alienDeployments").values():
        races = _fixed_races(audit, deployment)
        for squad in maps_of(deployment.get("data")):
            if not squad.pairs:
                continue
            start, rank = squad.pairs[0][0], sure_integer(squad, "alienRank")
            if squad.by_key.keys().isdisjoint(_QUANTITIES):
                message = "This squad has no `lowQty` or `highQty`, so it places nobody."
                yield Problem(
                    start, message, entry=deployment, effect="misbehaves", rests_on=unset("lowQty", "highQty")
                )
            elif rank is None or not (races or lacks(squad, "itemSets")) or not _places_somebody(squad):
                continue
            elif not lacks(squad, "customUnitType"):
                if lacks(squad, "itemSets") and _carries_items(audit, squad.get("customUnitType")):
                    yield _without_items(deployment, start)
            elif lacks(squad, "itemSets") and (
                any(carries_items(race, rank) for race in races) if races else most_carry_items(rank)
            ):
                yield _without_items(deployment, start)


def _without_items(deployment: Entry, start: Node) -> Problem:
    message = "This squad has no `itemSets`, which the game needs for a unit that is no `livingWeapon`."
    return Problem(start, message, entry=deployment, rests_on=unset("itemSets"))


def _places_somebody(squad: Map) -> bool:
    return any((sure_integer(squad, key) or 0) > 0 for key in _QUANTITIES)


def _fixed_races(audit: Audit, deployment: Entry) -> list[Entry]:
    """The races that a deployment chooses for itself. Under water the game takes another race, by a longer name."""
    if not deployment.whole:
        return []
    names = items_of(deployment.get("randomRace")) or [deployment.place("race")] * ("race" in deployment.merged.by_key)
    races = filter(None, (find_whole(audit.ruleset, "alienRaces", name) for name in names))
    return [race for race in races if f"{race.id}_UNDERWATER" not in audit.ruleset.entries("alienRaces")]


def _members(race: Entry, rank: int) -> list[Node]:
    if choices := items_of(race.get("membersRandom")):
        return list(scalars_of(choices[rank])) if 0 <= rank < len(choices) else []
    return items_of(race.get("members"))[rank : rank + 1] if rank >= 0 else []


def _carries_items(audit: Audit, name: Node | None) -> bool:
    unit = find_whole(audit.ruleset, "units", name)
    return unit is not None and not as_bool(unit.get("livingWeapon"))
