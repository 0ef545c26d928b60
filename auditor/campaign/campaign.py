"""What the rest of the program asks of the campaign. Each answer is worked out when it is first wanted."""

from functools import cached_property
from typing import NamedTuple

from auditor.battles.battles import Battles
from auditor.campaign.blocking import Blocking, Cause
from auditor.campaign.carriers import Carriers, find_carriers
from auditor.campaign.conflicts import without_conflicts
from auditor.campaign.doubts import general_doubt
from auditor.campaign.graph import PLAYER, SCENERY, SECTIONS, SIDES, Fact, Way, facts_about, on
from auditor.campaign.search import Arrivals, Reach, cheapest, earliest
from auditor.campaign.sides import is_equipment
from auditor.campaign.stages import Stages
from auditor.campaign.starting_base import starting_bases
from auditor.campaign.ways import all_ways, spare_ways
from auditor.ruleset.merged import Entry


class HowEarly(NamedTuple):
    """By the chain that gives an entry soonest, when research takes time too."""

    month: int  # about; the first month is 0
    research: int  # in scientist days
    stage: int  # from 1


class Campaign:
    """An entry is named by its section and its id. A `side` is `player`, `enemy` or `civilian`."""

    def __init__(self, battles: Battles) -> None:
        self._battles = battles
        self.ruleset = battles.ruleset

    @cached_property
    def doubt(self) -> str | None:
        """Why little or nothing can be shown to be out of reach, as a clause."""
        return general_doubt(self.ruleset) or (None if starting_bases(self.ruleset) else "there is no `startingBase`")

    def reaches(self, section: str, name: str) -> bool:
        """False is a proof that no campaign has or meets the entry. What cannot be judged counts as reached."""
        return section not in SECTIONS or not self.possible.arrivals.keys().isdisjoint(facts_about(section, name))

    def surely_has(self, fact: Fact) -> bool:
        """Whether the rulesets themselves show a way to it, with no help from what cannot be judged."""
        return fact in self._shown.arrivals

    def sides(self, section: str, name: str) -> tuple[str, ...]:
        """Who is known to have it. The player has a weapon if he can take it into battle, not if he only stores it."""
        return tuple(side for side in SIDES if self._side_facts(section, name, side))

    def stage(self, section: str, name: str, side: str | None = None) -> int | None:
        """From 1 to `stage_count`. Without a side it is the player's if he has the entry, and else anybody's."""
        early = self.how_early(section, name, side)
        return early.stage if early else None

    @property
    def stage_count(self) -> int:
        return len(self.stages.ends) + 1

    def how_early(self, section: str, name: str, side: str | None = None) -> HowEarly | None:
        """None unless the rulesets themselves show a way to the entry."""
        fact = self.first_fact(section, name, side)
        arrival = self.stages.arrivals[fact] if fact else None
        return arrival and HowEarly(int(self.stages.progress(arrival)), arrival.research, self.stages.of(arrival))

    def bounds(self, section: str, name: str, side: str | None = None) -> tuple[int, int] | None:
        """The earliest month for any amount of research, and the least research for any amount of waiting."""
        if not (facts := self._timed_facts(section, name, side)):
            return None
        month = min(self._shown.arrivals[fact].month for fact in facts)
        return month, min(self._least_research[fact].research for fact in facts)

    def carriers(self, item: str, side: str | None = None) -> list[str]:
        """The units that bring an item into battle, the earliest of each side first. Soldiers are no units."""
        sides = SIDES if side is None else (side,)
        return list(dict.fromkeys(unit for side in sides for unit in self._carriers.get((item, side), ())))

    def first_fact(self, section: str, name: str, side: str | None = None) -> Fact | None:
        """The fact about an entry whose chain, in `stages.arrivals`, decides its stage."""
        facts = self._timed_facts(section, name, side)
        return min(facts, key=lambda fact: self.stages.progress(self.stages.arrivals[fact]), default=None)

    @property
    def ways(self) -> list[Way]:
        return self._searched[0]

    @property
    def possible(self) -> Reach:
        """All that may happen, by ways that cannot be judged too."""
        return self._searched[1]

    @cached_property
    def stages(self) -> Stages:
        return Stages(self._shown.taken)

    @cached_property
    def blocking(self) -> Blocking:
        ways = self.ways + spare_ways(self._battles, self.ways)
        return Blocking(self.ruleset, ways, self.possible, self._lost)

    @cached_property
    def lost_to(self) -> dict[Cause, list[Entry]]:
        """The entries that are never reached, by cause."""
        lost: dict[Cause, list[Entry]] = {}
        for entry in self._lost:
            lost.setdefault(self.blocking.causes[self.blocking.wanted_fact(entry)], []).append(entry)
        return lost

    @cached_property
    def _lost(self) -> list[Entry]:
        entries = (entry for section in SECTIONS for entry in self.ruleset.entries(section).values())
        return [entry for entry in entries if not self.reaches(entry.section, entry.id)]

    @cached_property
    def _searched(self) -> tuple[list[Way], Reach]:
        ways = all_ways(self._battles)
        reach = earliest(ways)
        if self.ruleset.complete and (fewer := without_conflicts(self.ruleset, ways, reach)):
            return fewer, earliest(fewer)
        return ways, reach

    @cached_property
    def _shown(self) -> Reach:
        """What the rulesets themselves lead to."""
        if not any(way.assumed for way in self.possible.taken):
            return self.possible
        return earliest([way for way in self.possible.taken if not way.assumed])

    @cached_property
    def _least_research(self) -> Arrivals:
        return cheapest(self._shown.taken, lambda _, research: research)

    @cached_property
    def _carriers(self) -> Carriers:
        return find_carriers(self._battles, self._shown.arrivals)

    def _side_facts(self, section: str, name: str, side: str) -> list[Fact]:
        if section in ("items", "armors", "units"):
            facts: list[Fact] = [(on(side, section), name)]
            item = self.ruleset.entries(section).get(name) if (section, side) == ("items", PLAYER) else None
            facts += [(section, name)] if item and not is_equipment(item) else []
        else:
            facts = facts_about(section, name) if SECTIONS.get(section) == side else []
        return [fact for fact in facts if fact in self._shown.arrivals and fact[0] != SCENERY]

    def _timed_facts(self, section: str, name: str, side: str | None) -> list[Fact]:
        facts = self._side_facts(section, name, side or PLAYER)
        if facts or side:
            return facts
        return [fact for fact in facts_about(section, name) if fact in self._shown.arrivals]
