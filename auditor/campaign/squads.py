"""The units that the squads of a battle place, and what these are handed."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from auditor.battles.battles import Battles
from auditor.battles.squads import Squad
from auditor.campaign.graph import ARMED, CIVILIAN, ENEMY, Fact, Facts, Timing, Way, on
from auditor.campaign.item_levels import ItemLevels
from auditor.campaign.reading import named, under
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import flag
from auditor.syntax.nodes import Node, items_of


class Placed(NamedTuple):
    squad: Squad
    side: str


class Squads:
    """A deployment is fought against many races, so what does not depend on the race is worked out once."""

    def __init__(self, battles: Battles, levels: ItemLevels) -> None:
        self._battles = battles
        self._levels = levels
        self._deployments = battles.ruleset.entries("alienDeployments")
        self._races = battles.ruleset.entries("alienRaces")
        units = battles.ruleset.entries("units").values()
        self._living_weapons = {unit.id for unit in units if flag(unit, "livingWeapon")}
        self._placed: dict[Entry, list[Placed]] = {}
        self._units: dict[object, tuple[Facts, bool]] = {}  # of squads that are alike, and whether any takes items
        self._gear: dict[Squad, list[tuple[int, Facts]]] = {}

    def placed(self, deployment: Entry) -> list[Placed]:
        """The squads that place somebody."""
        if deployment not in self._placed:
            squads = (squad for squad in self._battles.squads(deployment) if squad.places_somebody)
            self._placed[deployment] = [Placed(squad, CIVILIAN if squad.is_civilian else ENEMY) for squad in squads]
        return self._placed[deployment]

    def gear(self, placed: Placed) -> list[tuple[int, Facts]]:
        """Each item set with its first month."""
        squad, kind = placed.squad, on(placed.side, "items")
        if squad not in self._gear:
            sets = self._levels.in_use(items_of(squad.node.by_key.get("itemSets")))
            self._gear[squad] = [(month, named(kind, items)) for month, items in sets]
            self._gear[squad].append((0, under(kind, squad.node, "extraRandomItems")))
        return self._gear[squad]

    def fight_ways(self, fight: Fact, node: Node) -> Iterator[Way]:
        """A `livingWeapon` takes nothing from the item sets."""
        deployment, race = self._deployments[fight[1]], self._races.get(fight[2])
        gives: Facts = {("alienRaces", race.id): node} if race else {}
        armed: dict[str, None] = {}
        for index, (squad, side) in enumerate(self.placed(deployment)):
            alike = side, squad.custom_unit or (race, squad.rank)
            if alike not in self._units:
                names = squad.units([race] if race else [])
                takes_items = any(name.text not in self._living_weapons for name in names)
                self._units[alike] = {(on(side, "units"), name.text): name for name in names}, takes_items
            units, takes_items = self._units[alike]
            gives |= units
            if takes_items:
                armed[str(index)] = None
        if armed:
            gives[ARMED, deployment.id, *armed] = node
        yield Way("deployed by {}", deployment, {fight: node}, gives)

    def gear_ways(self, armed: Fact, node: Node) -> Iterator[Way]:
        deployment = self._deployments[armed[1]]
        placed = self.placed(deployment)
        by_month: defaultdict[int, Facts] = defaultdict(dict)
        for index in armed[2:]:
            for month, items in self.gear(placed[int(index)]):
                by_month[month] |= items
        for month, gives in by_month.items():
            yield Way("carried in {}", deployment, {armed: node}, gives, Timing.AT_ONCE, month)
