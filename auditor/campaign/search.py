"""Following the ways from the first day: what is reached, how soon, and for how little research."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from auditor.campaign.graph import Fact, Timing, Way

_IN_PLAY, _MONTH_START = (
    Timing.IN_PLAY,
    Timing.MONTH_START,
)  # an enum is slow to look into, and these are asked for often


class Arrival(NamedTuple):
    way: Way
    moment: int  # twice the month at its start, when the scripts run; one more during the month
    after: Fact | None  # the last of the way's needs to come true
    research: int = 0  # the cost of all the topics on the way here, each counted once
    topics: int = 0  # a bit for each of those

    @property
    def month(self) -> int:
        return self.moment // 2


Arrivals = dict[Fact, Arrival]  # in the order in which they come


@dataclass(frozen=True)
class Reach:
    arrivals: Arrivals
    taken: list[Way]  # the ways whose needs are all met in time
    too_late: dict[Way, Arrival]  # those whose needs are met only after their last month


def _waiting_for(ways: Sequence[Way]) -> dict[Fact, list[Way]]:
    waiting = defaultdict(list)
    for way in ways:
        for fact in way.needs:
            waiting[fact].append(way)
    return waiting


def _moment(way: Way, ready: int) -> int:
    if way.first_month and 2 * way.first_month > ready:
        ready = 2 * way.first_month
    if way.timing is _IN_PLAY:
        return ready | 1
    return ready + ready % 2 if way.timing is _MONTH_START else ready


def earliest(ways: Sequence[Way]) -> Reach:
    """Month by month, and within a month by the fewest steps. Only the calendar takes time; work takes none."""
    waiting, unmet = _waiting_for(ways), {way: len(way.needs) for way in ways if len(way.needs) > 1}
    reach = Reach({}, [], {})
    arrivals = reach.arrivals
    due: defaultdict[int, list[tuple[Way, Fact | None]]] = defaultdict(list)

    def schedule(way: Way, ready: int, after: Fact | None) -> None:
        moment = _moment(way, ready)
        if way.last_month is not None and moment // 2 > way.last_month:
            reach.too_late[way] = Arrival(way, moment, after)
        else:
            due[moment].append((way, after))
            reach.taken.append(way)

    for way in ways:
        if not way.needs:
            schedule(way, 0, None)
    while due:
        now = min(due)
        for taken, after in due[now]:  # which grows meanwhile
            arrival = None  # most ways bring nothing new, and need none
            for fact in taken.gives:
                if fact not in arrivals:
                    arrivals[fact] = arrival = arrival or Arrival(taken, now, after)
                    for way in waiting.get(fact, ()):
                        if way not in unmet or unmet[way] == 1:
                            schedule(way, now, fact)
                        else:
                            unmet[way] -= 1
        del due[now]
    return reach


def cheapest(ways: Sequence[Way], price: Callable[[int, int], float]) -> Arrivals:
    """Each fact by the way with the lowest `price(month, research)`, and then by the fewest steps.

    The best set of topics for a whole chain is too hard to find, so each need is met in the way that is cheapest for
    that need alone. Topics that two needs share are counted once.
    """
    waiting, unmet = _waiting_for(ways), {way: len(way.needs) for way in ways}
    costs = _Costs(ways)
    arrivals: Arrivals = {}
    queue: list[tuple[float, int, int, Arrival]] = []
    order = count()

    def schedule(way: Way, steps: int, after: Fact | None) -> None:
        ready = topics = research = 0
        for need in way.needs:
            earlier = arrivals[need]
            ready = max(ready, earlier.moment)
            if not topics:
                topics, research = earlier.topics, earlier.research
            elif more := earlier.topics & ~topics:
                topics, research = topics | more, research + costs.of(more)
        if way.cost and not topics & costs.bits[way.owner.id]:
            topics, research = topics | costs.bits[way.owner.id], research + way.cost
        moment = _moment(way, ready)
        if way.wait:
            last = moment + 2 * way.wait if way.last_month is None else 2 * way.last_month
            moment = max(moment, min(moment + 2 * way.wait, last))
        arrival = Arrival(way, moment, after, research, topics)
        heappush(queue, (price(arrival.month, research), steps, next(order), arrival))

    for way in ways:
        if not way.needs:
            schedule(way, 0, None)
    while queue:
        _, steps, _, arrival = heappop(queue)
        for fact in arrival.way.gives:
            if fact not in arrivals:
                arrivals[fact] = arrival
                for way in waiting.get(fact, ()):
                    unmet[way] -= 1
                    if not unmet[way] and not arrivals.keys() >= way.gives.keys():
                        schedule(way, steps + 1, fact)
    return arrivals


class _Costs:
    """Sums the costs of a set of topics digit by binary digit, which takes a dozen steps however large the set is."""

    def __init__(self, ways: Sequence[Way]) -> None:
        costs = {way.owner.id: way.cost for way in ways if way.cost}
        self.bits = {name: 1 << index for index, name in enumerate(costs)}
        digits = range(max(costs.values(), default=0).bit_length())
        self._having = [sum(self.bits[name] for name, cost in costs.items() if cost >> digit & 1) for digit in digits]

    def of(self, topics: int) -> int:
        return sum((topics & having).bit_count() << digit for digit, having in enumerate(self._having))
