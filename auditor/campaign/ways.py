"""All the ways of a campaign, gathered from the modules that each know one part of the game."""

from collections.abc import Callable, Iterable
from functools import partial

from auditor.battles.battles import Battles
from auditor.campaign import battlefields, bodies, economy, encounters, events, loot, missions, research, unused
from auditor.campaign.doubts import assumed_ways
from auditor.campaign.graph import ARMED, FACTIONS, FIGHT, FLIGHT, FREE_TOPICS, ONE_OF, Fact, Timing, Way, on
from auditor.campaign.item_levels import ItemLevels
from auditor.campaign.sides import Sides, equipment_ways
from auditor.campaign.soldiers import soldier_ways
from auditor.campaign.squads import Squads
from auditor.campaign.starting_base import starting_ways
from auditor.campaign.triggers import most_runs
from auditor.syntax.nodes import Node

_FollowUp = Callable[[Fact, Node], Iterable[Way]]


def all_ways(battles: Battles) -> list[Way]:
    """Of two ways that are as early and as short, the first in this list is the one that a chain shows."""
    ruleset = battles.ruleset
    runs = most_runs(ruleset)
    ways = [
        *starting_ways(ruleset),
        *economy.purchase_ways(ruleset),
        *research.research_ways(ruleset),
        *research.article_ways(ruleset),
        *economy.manufacture_ways(ruleset),
        *economy.facility_ways(ruleset),
        *economy.craft_ways(ruleset),
        *soldier_ways(ruleset),
        *equipment_ways(ruleset),
        *events.event_ways(ruleset),
        *events.arc_script_ways(ruleset, runs),
        *missions.mission_script_ways(ruleset, runs),
        *missions.mission_ways(battles),
        *encounters.battle_ways(battles),
        *encounters.admission_ways(ruleset),
        *battlefields.deployment_ways(battles),
        *battlefields.map_ways(battles),
        *battlefields.condition_ways(ruleset),
        *loot.salvage_ways(ruleset),
        *bodies.execution_ways(ruleset),
    ]
    ways += events.event_script_ways(ruleset, runs, ways)
    follow_ups, given = _follow_ups(battles), set[Fact]()
    _follow(ways, follow_ups, given)
    assumed = [way for way in assumed_ways(ruleset, ways) if given.issuperset(way.needs)]
    _follow(assumed, follow_ups, given)
    ways = [way for way in ways + assumed if way.gives]
    return ways + _choices(ways)


def spare_ways(battles: Battles, ways: list[Way]) -> list[Way]:
    """What would follow from the entries that none of these ways gives. It tells what is lost along with them."""
    follow_ups, given = _follow_ups(battles), {fact for way in ways for fact in way.gives}
    spare: list[Way] = []
    for step in (unused.mission_ways, unused.ufo_ways, unused.deployment_ways, unused.race_ways, unused.unit_ways):
        found = list(step(battles, given))
        _follow(found, follow_ups, given)
        spare += found
    asked = {fact for way in ways for fact in way.needs if fact[0] == ONE_OF}
    return spare + [way for way in _choices(spare) if asked.isdisjoint(way.gives)]


def _follow_ups(battles: Battles) -> dict[str, _FollowUp]:
    """By kind of fact. There could be very many of these facts, so only those that some way gives are followed."""
    levels = ItemLevels(battles.ruleset)
    sides, squads = Sides(battles.ruleset, levels), Squads(battles, levels)
    return {
        FREE_TOPICS: partial(research.draw_ways, battles.ruleset),
        FLIGHT: partial(missions.flight_ways, battles),
        FIGHT: squads.fight_ways,
        ARMED: squads.gear_ways,
        **{on(side, "units"): sides.unit_ways for side in FACTIONS},
        **{on(side, "armors"): sides.armor_ways for side in FACTIONS},
        **{on(side, "items"): sides.item_ways for side in FACTIONS},
    }


def _follow(ways: list[Way], follow_ups: dict[str, _FollowUp], given: set[Fact]) -> None:
    for way in ways:  # which grows meanwhile
        for fact in way.gives:
            if fact not in given:
                given.add(fact)
                if follow_up := follow_ups.get(fact[0]):
                    ways += follow_up(fact, way.gives[fact])


def _choices(ways: list[Way]) -> list[Way]:
    """A way to each `one_of` from each of its choices."""
    asked = {fact: way for way in reversed(ways) for fact in way.needs if fact[0] == ONE_OF}
    return [
        Way("asked for by {}", way.owner, {(fact[1], name): way.needs[fact]}, {fact: way.needs[fact]}, Timing.AT_ONCE)
        for fact, way in asked.items()
        for name in fact[2:]
    ]
