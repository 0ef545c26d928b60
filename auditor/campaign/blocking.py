"""Why something is never reached: each such fact is traced to one cause, and many facts share a cause."""

from collections import defaultdict, deque
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from auditor.campaign.graph import FOUGHT, NEVER, PRISON, SECTIONS, VICTORY, Fact, Facts, Way, facts_about, section_of
from auditor.campaign.search import Reach
from auditor.campaign.triggers import SWITCHED_OFF
from auditor.ruleset.merged import Entry, Ruleset
from auditor.syntax.nodes import Node


class Kind(Enum):
    UNDEFINED = "undefined"  # a name that no entry has
    SELF_LOCKED = "self-locked"  # a topic that depends on itself, or needs an item that does not exist
    SWITCHED_OFF = "switched-off"  # a script with odds of 0, or no runs
    NO_SOURCE = "no-source"  # nothing gives it
    IMPOSSIBLE = "impossible"  # conditions that contradict each other
    CIRCLE = "circle"


LOCKS = (Kind.UNDEFINED, Kind.SELF_LOCKED, Kind.SWITCHED_OFF)


class Link(NamedTuple):
    """`way` would give `fact`, but waits for `need`."""

    fact: Fact
    way: Way
    need: Fact
    node: Node  # where it asks for that


@dataclass(eq=False)
class Cause:
    kind: Kind
    fact: Fact  # the root; `NEVER` has the reason, and then the section and id of the entry that it holds for
    circle: list[Link] = field(default_factory=list)
    behind: list[Fact] = field(default_factory=list)  # the root first, and the nearer before the farther

    @property
    def is_lock(self) -> bool:
        """Whether it is one of the ways in which mods shut things away on purpose."""
        return self.kind in LOCKS


class Blocking:
    """A lock is blamed only for what has no other way, so a locked topic whose event is broken leads to the event."""

    def __init__(self, ruleset: Ruleset, ways: list[Way], reach: Reach, lost: list[Entry]) -> None:
        self.ruleset = ruleset
        self.reached = reach.arrivals
        self.causes: dict[Fact, Cause] = {}
        self.links: dict[Fact, Link] = {}  # the next step from a fact towards its cause
        self.self_locks: dict[Fact, Node] = {}  # the text that locks a topic
        self.givers: defaultdict[Fact, list[Way]] = defaultdict(list)
        self.waiting: defaultdict[Fact, list[Way]] = defaultdict(list)
        self.unmet: dict[Way, Facts] = {}
        self._gives: defaultdict[Way, list[Fact]] = defaultdict(list)
        self._locked: dict[Way, Fact] = {}  # each with a need that is locked
        self._index(ways, reach)
        wanted = [*map(self.wanted_fact, lost), *([] if VICTORY in self.reached else [VICTORY])]
        facts = dict.fromkeys(sorted((*wanted, *self.givers, *self.waiting), key=lambda fact: fact[0] != "research"))
        roots = [self._root(fact) for fact in facts if not self.givers.get(fact)]
        self._spread_locks([root.fact for root in roots if root.is_lock])
        # Without a cell no captive is had. The odd one that could never be taken anyway is then not to blame.
        self._spread([root.fact for root in roots if root.fact[0] == PRISON])
        self._spread([root.fact for root in roots if not root.is_lock])
        for fact in facts:
            if fact not in self.causes:
                self._find_circle(fact)

    def wanted_fact(self, entry: Entry) -> Fact:
        """Of the facts about an entry that is never reached, the one that says best why."""
        facts = facts_about(entry.section, entry.id)
        asked_for = (fact for fact in facts if fact[0] == FOUGHT and fact in self.waiting)
        return next((fact for fact in facts if self.givers.get(fact)), None) or next(asked_for, facts[0])

    def trail(self, fact: Fact) -> list[Link]:
        """The steps from a fact to its cause."""
        steps = []
        while fact in self.links:
            steps.append(self.links[fact])
            fact = steps[-1].need
        return steps

    def _index(self, ways: list[Way], reach: Reach) -> None:
        taken, reached = set(reach.taken), reach.arrivals
        for way in ways:
            # A spare way has nothing unmet where its start is only assumed. It explains nothing then.
            if way not in taken and (unmet := _unmet(way, reach)):
                self.unmet[way] = unmet
                for fact in way.gives:
                    if fact not in reached:
                        self.givers[fact].append(way)
        all_givers = dict(self.givers)
        for fact, givers in all_givers.items():
            self.givers[fact] = [way for way in givers if not self._is_idle(way, fact, all_givers)]
            for way in self.givers[fact]:
                self._gives[way].append(fact)
        for way in self._gives:
            for need in self.unmet[way]:
                self.waiting[need].append(way)

    def _is_idle(self, way: Way, fact: Fact, givers: dict[Fact, list[Way]]) -> bool:
        """Whether a way is not meant to give this: a topic's own lock, or an item that comes back from a battle."""
        unmet = self.unmet[way]
        if way.owner.section == "research" and fact[0].startswith("research") and fact[1] == way.owner.id:
            no_item = ("items", fact[1]) in unmet and fact[1] not in self.ruleset.entries("items")
            if lock := unmet.get(("research", fact[1])) or (unmet["items", fact[1]] if no_item else None):
                self.self_locks[fact] = lock
                return True
        twins = (need for need in unmet if need[1:] == fact[1:] and section_of(need) == section_of(fact))
        is_return = fact[0] == "items" and any(
            all(fact in other.needs for other in givers.get(twin, ())) for twin in twins
        )
        return fact in unmet or is_return

    def _root(self, fact: Fact) -> Cause:
        section = section_of(fact)
        if fact[0] == NEVER:
            kind = Kind.SWITCHED_OFF if fact[1] == SWITCHED_OFF else Kind.IMPOSSIBLE
        elif section in (*SECTIONS, "regions", "countries") and fact[1] not in self.ruleset.entries(section):
            kind = Kind.UNDEFINED
        else:
            kind = Kind.SELF_LOCKED if fact in self.self_locks else Kind.NO_SOURCE
        cause = self.causes[fact] = Cause(kind, fact, behind=[fact])
        return cause

    def _blame(self, fact: Fact, way: Way, need: Fact) -> None:
        self.links[fact] = Link(fact, way, need, self.unmet[way][need])
        self.causes[fact] = self.causes[need]
        self.causes[need].behind.append(fact)

    def _spread_locks(self, locks: list[Fact]) -> None:
        open_ways = {fact: len(givers) for fact, givers in self.givers.items()}
        for need in locks:  # which grows meanwhile
            for way in self.waiting.get(need, ()):
                if way not in self._locked:
                    self._locked[way] = need
                    for fact in self._gives[way]:
                        open_ways[fact] -= 1
                        if not open_ways[fact]:
                            self._blame(fact, way, need)
                            locks.append(fact)

    def _spread(self, roots: list[Fact]) -> None:
        queue = deque(roots)
        while queue:
            need = queue.popleft()
            for way in self.waiting.get(need, ()):
                for fact in self._gives[way] if way not in self._locked else ():
                    if fact not in self.causes:
                        self._blame(fact, way, need)
                        queue.append(fact)

    def _find_circle(self, fact: Fact) -> None:
        """All that is left waits for something else that is left, so following any need ends in a circle."""
        path: dict[Fact, Link] = {}
        while fact not in path:
            way = next(way for way in self.givers[fact] if way not in self._locked)
            need, node = next(iter(self.unmet[way].items()))
            path[fact] = Link(fact, way, need, node)
            fact = need
        circle = list(path.values())[list(path).index(fact) :]
        # A locked topic is one that waits to be handed out. Of anything else, the lock is why it is not to be had.
        for link in circle:
            for way in self.givers[link.fact]:
                if way in self._locked and (way.owner.section, way.owner.id) != ("research", link.fact[1]):
                    self._blame(link.fact, way, self._locked[way])
                    self._spread([link.fact])
                    return
        start = min(range(len(circle)), key=lambda index: circle[index].fact[0] != "research")
        circle = circle[start:] + circle[:start]
        self.causes[circle[0].fact] = Cause(Kind.CIRCLE, circle[0].fact, circle, [circle[0].fact])
        self._spread([circle[0].fact])


def _unmet(way: Way, reach: Reach) -> Facts:
    owner = way.owner.section, way.owner.id
    if late := reach.too_late.get(way):
        why = f"its time is up after month {way.last_month}, and what it waits for does not hold before month"
        return {
            (NEVER, f"{why} {late.month}", *owner): way.needs[late.after]
            if late.after
            else next(iter(way.gives.values()))
        }
    unmet = {fact: node for fact, node in way.needs.items() if fact not in reach.arrivals}
    return {(*fact, *owner) if fact[0] == NEVER else fact: node for fact, node in unmet.items()}
