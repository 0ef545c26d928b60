"""Ways whose needs can each be met, but never together: what `disables`, and a trigger of `false`, rule out."""

from collections import defaultdict
from dataclasses import replace

from auditor.campaign.graph import FREE_TOPICS, GIFTS, NEVER, UNLOCKED, Fact, Facts, Way
from auditor.campaign.reading import under
from auditor.campaign.search import Reach
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.reading import value_at
from auditor.syntax.nodes import Node

_OF_TOPICS = frozenset(("research", UNLOCKED, FREE_TOPICS, GIFTS, "eventScripts", "events"))


def without_conflicts(ruleset: Ruleset, ways: list[Way], reach: Reach) -> list[Way] | None:
    """The ways, with a need that is never met added where it belongs; None if there is no conflict."""
    conflicts = _Conflicts(ruleset, reach)
    suspects = (way for way in reach.taken if way.unless or not conflicts.after_a_killer.isdisjoint(way.needs))
    changed = {way: parts for way in suspects if (parts := conflicts.split(way))}
    return [part for way in ways for part in changed.get(way, (way,))] if changed else None


class _Conflicts:
    def __init__(self, ruleset: Ruleset, reach: Reach) -> None:
        topics = ruleset.entries("research").values()
        self._bits = {topic.id: 1 << index for index, topic in enumerate(topics)}
        disables = {topic.id: under("research", topic, "disables") for topic in topics if value_at(topic, "disables")}
        reenabled = {fact for topic in topics for fact in under("research", topic, "reenables")}
        self._can_be_lost = {fact for disabled in disables.values() for fact in disabled}
        # By topic: those that take it away for good, each with the text that says so.
        self._killers: defaultdict[Fact, dict[str, Node]] = defaultdict(dict)
        for name, disabled in disables.items():
            for fact, node in disabled.items():
                if fact not in reenabled and fact[1] != name:
                    self._killers[fact][name] = node
        self._rivals = [
            (fact[1], name, node)
            for fact, killers in self._killers.items()
            for name, node in killers.items()
            if fact[1] < name and fact[1] in self._killers.get(("research", name), ())
        ]
        self._before = self._forerunners(reach)
        any_killer = sum(self._bits[name] for name in disables)
        self.after_a_killer = {fact for fact, known in self._before.items() if known & any_killer}

    def _forerunners(self, reach: Reach) -> dict[Fact, int]:
        """For each topic, a bit for each that must have been known by then, whichever way it comes about.

        Topics are taken in the order in which they come. A way through a later one, or through anything but topics
        and events, counts as needing none, so some forerunners are missed and none is made up.
        """
        givers = defaultdict(list)
        for way in reach.taken:
            for fact in way.gives:
                if fact[0] in _OF_TOPICS:
                    givers[fact].append(way)
        before: dict[Fact, int] = {}
        for fact in reach.arrivals:
            if fact in givers:
                common = -1
                for way in givers[fact]:
                    if not (common := common & _union(before, way)):
                        break
                before[fact] = common | (self._bits.get(fact[1], 0) if fact[0] == "research" else 0)
        return before

    def split(self, way: Way) -> list[Way] | None:
        known = _union(self._before, way)
        if never := self._contradiction(way, known):
            return [replace(way, needs=way.needs | never)]
        lost = {fact: never for fact in way.gives if fact in self._killers and (never := self._lost(fact, known))}
        if not lost:
            return None
        kept = {fact: node for fact, node in way.gives.items() if fact not in lost}
        barred = (replace(way, needs=way.needs | never, gives={fact: way.gives[fact]}) for fact, never in lost.items())
        return [replace(way, gives=kept), *barred]

    def _contradiction(self, way: Way, known: int) -> Facts:
        for fact, node in (way.unless or {}).items():
            if known & self._bits.get(fact[1], 0) and fact not in self._can_be_lost:
                return {(NEVER, f"`{fact[1]}` must not be researched for it, but always is by then"): node}
        for fact, node in way.needs.items():
            if never := self._lost(fact, known):
                return dict.fromkeys(never, node)
        for one, other, node in self._rivals:
            if known & self._bits[one] and known & self._bits[other]:
                return {(NEVER, f"it takes both `{one}` and `{other}`, which disable each other"): node}
        return {}

    def _lost(self, topic: Fact, known: int) -> Facts:
        for killer, node in self._killers.get(topic, {}).items():
            if known & self._bits[killer]:
                return {(NEVER, f"`{killer}` must come first, and disables `{topic[1]}`"): node}
        return {}


def _union(before: dict[Fact, int], way: Way) -> int:
    known = 0
    for need in way.needs:
        known |= before.get(need, 0)
    return known
