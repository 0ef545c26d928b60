"""Stages: the campaign cut into a few parts, each with about as many weapons and enemies as the others."""

from bisect import bisect_left
from collections.abc import Sequence

from auditor.campaign.graph import ENEMY, PLAYER, Way, on
from auditor.campaign.search import Arrival, Arrivals, cheapest

MOST_STAGES = 5

_TOPICS_A_MONTH = 2
_COUNTED = (on(PLAYER, "items"), on(ENEMY, "units"))  # not armors, which come in dozens of variants


class Stages:
    """Months and research are put on one scale, on which a month is worth two topics of average cost.

    Research goes on while months pass, so a chain is as far along as the greater of the two says.
    """

    def __init__(self, ways: Sequence[Way]) -> None:
        costs = {way.owner.id: way.cost for way in ways if way.cost}
        self.research_a_month = max(round(_TOPICS_A_MONTH * sum(costs.values()) / max(len(costs), 1)), 1)
        self.arrivals: Arrivals = cheapest(ways, self._price)
        counted = sorted(self.progress(arrival) for fact, arrival in self.arrivals.items() if fact[0] in _COUNTED)
        self.ends = _ends(counted)  # the progress up to which each stage but the last one goes

    def _price(self, month: int, research: int) -> float:
        months_of_research = research / self.research_a_month
        return max(month, months_of_research) + min(month, months_of_research) / 1000

    def progress(self, arrival: Arrival) -> float:
        """In months."""
        return max(arrival.month, arrival.research / self.research_a_month)

    def of(self, arrival: Arrival) -> int:
        return bisect_left(self.ends, self.progress(arrival)) + 1


def _ends(ordered: list[float]) -> list[float]:
    """Things that come together stay together, so a stage that gets more than its share leaves less to the others."""
    ends: list[float] = []
    for stages_left in range(MOST_STAGES, 1, -1):
        end = ordered[(len(ordered) - 1) // stages_left] if ordered else 0
        ordered = [progress for progress in ordered if progress > end]
        if ordered:
            ends.append(end)
    return ends
