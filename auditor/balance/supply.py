"""When and at what price the player can get an item. Times are in months, as `Stages.progress` counts them."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from auditor.balance.roster import Roster
from auditor.campaign.graph import PLAYER, Fact
from auditor.model.items import Item
from auditor.model.reading import as_names
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import integer
from auditor.syntax.nodes import pairs_of
from auditor.syntax.scalars import as_int


class Source(NamedTuple):
    how: str  # `bought`, `made`, or `found` for all that gives no steady supply
    since: float
    price: int  # of one; for what is found, what selling it would bring
    parts: frozenset[str] = frozenset()  # what making it uses up


class Supply:
    def __init__(self, roster: Roster) -> None:
        self._campaign = roster.campaign if roster.has_campaign else None
        self._steady: defaultdict[str, list[Source]] = defaultdict(list)
        if not self._campaign:
            return
        stages = self._campaign.stages
        arrivals = stages.arrivals
        for way in self._campaign.ways:
            owner, is_made = way.owner, way.owner.section == "manufacture"
            if isinstance(owner, Entry) and (is_made or way.how == "bought") and arrivals.keys() >= way.needs.keys():
                since = max((stages.progress(arrivals[need]) for need in way.needs), default=0)
                for name in (fact[1] for fact in way.gives if fact[0] == "items"):
                    source = (
                        _made(owner, name, since) if is_made else Source("bought", since, integer(owner, "costBuy"))
                    )
                    if source:
                        self._steady[name].append(source)

    def since(self, item: Item) -> float:
        """When it can first be taken into battle."""
        fact = self._campaign and self._campaign.first_fact("items", item.id, PLAYER)
        return self._campaign.stages.progress(self._campaign.stages.arrivals[fact]) if self._campaign and fact else 0

    def sources(self, item: Item) -> list[Source]:
        """The cheapest first."""
        since = self.since(item)
        if not self._campaign and item.cost_buy:
            return [Source("bought", since, item.cost_buy)]
        steady = [each._replace(since=max(since, each.since)) for each in self._steady.get(item.id, ())]
        return sorted(steady, key=lambda each: (bool(each.parts), each.price)) or [
            Source("found", since, item.cost_sell)
        ]

    def choices(self, item: Item) -> set[Fact]:
        """The topics on its earliest chain that shut out another, which shuts them out in turn."""
        first = self._campaign and self._exclusive and self._campaign.first_fact("items", item.id, PLAYER)
        if not self._campaign or not first:
            return set()
        arrivals, seen, waiting = self._campaign.stages.arrivals, {first}, [first]
        while waiting:
            needs = arrivals[waiting.pop()].way.needs.keys() - seen
            seen |= needs
            waiting += filter(arrivals.__contains__, needs)
        return seen & self._exclusive

    @cached_property
    def _exclusive(self) -> set[Fact]:
        topics = self._campaign.ruleset.entries("research").values() if self._campaign else ()
        pairs = {(topic.id, other) for topic in topics for other in as_names(topic.get("disables"))}
        return {("research", name) for name, other in pairs if name != other and (other, name) in pairs}

    def is_no_harder(self, item: Item, than: Item) -> bool:
        """Whether it comes no later and costs no more, by whichever source the other is had."""
        own = self.sources(item)
        return self.since(item) <= self.since(than) and all(
            any(_is_no_harder(source, other) for source in own) for other in self.sources(than)
        )


def _is_no_harder(source: Source, other: Source) -> bool:
    is_as_steady = source.how != "found" or other.how == "found"
    return is_as_steady and source.since <= other.since and source.price <= other.price and source.parts <= other.parts


def _made(project: Entry, name: str, since: float) -> Source | None:
    """None for a product that is drawn at random."""
    made = {item.text: as_int(count) for item, count in pairs_of(project.get("producedItems"))} or {project.id: 1}
    parts = frozenset(item.text for item, _ in pairs_of(project.get("requiredItems")))
    count = made.get(name)
    return Source("made", since, integer(project, "cost") // count, parts) if count and count > 0 else None
