"""The squads of a deployment, against the races that fill them."""

from collections.abc import Iterator
from functools import cache

from auditor.battles.missions import UNDERWATER
from auditor.battles.squads import QUANTITIES, Squad, members
from auditor.battles.stages import Battle, own_races
from auditor.battles.starts import Arrival
from auditor.checks.battles.occasions import battles_by_enemies, moment
from auditor.lint.audit import Audit, fact
from auditor.lint.places import changed_later
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_all, find_whole, flag, lacks, sure_integer, whole_entries
from auditor.syntax.nodes import Scalar
from auditor.syntax.problems import OtherPlaces, Problem, unset
from auditor.words import listed

_MOST_RACES = 0.75

Meetings = dict[Entry, tuple[Arrival, Battle | None]]


@fact
def races_met(audit: Audit) -> dict[Entry, Meetings]:
    """For each deployment, the races that fill its squads, with one way in which each gets there."""
    fought, races = battles_by_enemies(audit), audit.ruleset.entries("alienRaces")
    found: dict[Entry, Meetings] = {}
    for deployment in whole_entries(audit.ruleset, "alienDeployments"):
        met = found[deployment] = {}
        for battle in reversed(fought.get(deployment, [])):
            met |= {race: (arrival, battle) for race, arrival in audit.battles.races(battle).items() if race.whole}
        if deployment not in fought:
            own = find_all(audit.ruleset, "alienRaces", own_races(deployment))
            on_land = (race for race in own if race.whole and race.id + UNDERWATER not in races)
            met |= {race: (Arrival(own[race], ()), None) for race in on_land}
    return found


def _moment(squad: Squad, battle: Battle | None) -> str:
    if squad.wave:
        return "when these reinforcements arrive"
    return moment(battle) if battle else "when the battle starts"


@rule("rank-missing-in-race", rests_on=unset("members", "membersRandom"))
def rank_missing_in_race(audit: Audit) -> Iterator[Problem]:
    @cache
    def lacks_rank(race: Entry, rank: int) -> bool:
        names = members(race, rank)
        return not names or any(not name.text for name in names)

    for deployment, met in races_met(audit).items():
        for squad in audit.battles.squads(deployment) if met else ():
            short = [] if squad.custom_unit else [race for race in met if lacks_rank(race, squad.rank)]
            if not short or not squad.places_somebody or sure_integer(squad.node, "alienRank") is None:
                continue
            # Where other races do well with the squad, it is the race that has come to the wrong place.
            if len(short) == len(met) or own_races(deployment):
                yield _rank_that_no_race_has(deployment, squad, short, met)
            else:
                yield from (_race_out_of_place(deployment, squad, race, *met[race]) for race in short)


def _rank_that_no_race_has(deployment: Entry, squad: Squad, short: list[Entry], met: Meetings) -> Problem:
    race, node = short[0], squad.node.get("alienRank") or squad.start
    arrival, battle = met[race]
    message = (
        f"`{deployment.id}` places rank {squad.rank} of {listed(race.id for race in short)}, which "
        f"{'has' if len(short) == 1 else 'have'} no such member. The game crashes {_moment(squad, battle)}."
    )
    related = (
        *(changed_later(node, deployment, race) if own_races(deployment) else ()),
        (_members_place(race), "the members are listed here"),
        (arrival.name, "the race is chosen here"),
    )
    cause = f"`{race.id}` has too few members" if len(short) == 1 else None
    return Problem(node, message, deployment, related=related, cause=cause)


def _race_out_of_place(
    deployment: Entry, squad: Squad, race: Entry, arrival: Arrival, battle: Battle | None
) -> Problem:
    missions = [entry.id for entry in arrival.via if entry.section == "alienMissions"]
    way = f", by way of {listed(dict.fromkeys(missions))}" if missions else ""
    message = (
        f"`{race.id}` has no member of rank {squad.rank}, but meets `{deployment.id}`, which places one{way}. "
        f"The game crashes {_moment(squad, battle)}."
    )
    related = [
        (_members_place(race), "the members are listed here"),
        (squad.node.get("alienRank") or squad.start, "the rank is placed here"),
        *([(battle.cause, "the battle is led to here")] if battle else []),
    ]
    return Problem(
        arrival.name,
        message,
        help="Add members to the race, or keep it away from this battle.",
        related=tuple(related),
        cause=f"`{race.id}` has too few members",
        when_met=(deployment, *arrival.via),
    )


def _members_place(race: Entry) -> Scalar:
    return race.key("members" if lacks(race, "membersRandom") else "membersRandom") or race.names[-1]


@rule("incomplete-squad")
def incomplete_squad(audit: Audit) -> Iterator[Problem]:
    for deployment in audit.ruleset.entries("alienDeployments").values():
        for squad in audit.battles.squads(deployment):
            if squad.node.pairs and squad.node.by_key.keys().isdisjoint(QUANTITIES):
                message = "This squad has no `lowQty` or `highQty`, so it places nobody."
                yield Problem(squad.start, message, deployment, effect="misbehaves", rests_on=unset(*QUANTITIES))
            elif lacks(squad.node, "itemSets") and squad.places_somebody:
                yield from _without_item_sets(audit, deployment, squad)


def _without_item_sets(audit: Audit, deployment: Entry, squad: Squad) -> Iterator[Problem]:
    met = races_met(audit).get(deployment, {})
    races = list(met) or whole_entries(audit.ruleset, "alienRaces")
    having = [race for race in races if squad.units([race])]
    carriers = {race: name for race in having for name in squad.units([race]) if _carries_items(audit, name)}
    related: OtherPlaces = ()
    name, battle = squad.custom_unit, None
    # Where the races are not known yet, most of all the races must be in need.
    if carriers and (met or (audit.ruleset.complete and len(carriers) > _MOST_RACES * len(having))):
        race, name = next(iter(carriers.items()))
        if met:
            arrival, battle = met[race]
            related = ((arrival.name, "the race is chosen here"),)
    if name and _carries_items(audit, name) and sure_integer(squad.node, "alienRank") is not None:
        message = (
            f"This squad of `{deployment.id}` has no `itemSets`, but can place `{name.text}`, which is no "
            f"`livingWeapon`. The game crashes {_moment(squad, battle)}."
        )
        related = ((name, "the unit is named here"), *related)
        if flagged := audit.ruleset.entries("units")[name.text].get("livingWeapon"):
            related += ((flagged, "it is made no `livingWeapon` here"),)
        yield Problem(squad.start, message, deployment, related=related, rests_on=unset("itemSets"))


def _carries_items(audit: Audit, name: Scalar) -> bool:
    unit = find_whole(audit.ruleset, "units", name)
    return unit is not None and not flag(unit, "livingWeapon")
