"""How common a number is among its peers, and how common its proportion to the other numbers of its entry."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from auditor.campaign.campaign import Campaign
from auditor.checks.balance.slips.sheets import SIBLINGS, Sheet
from auditor.syntax.nodes import Node

NEAR = 2.05  # two values are near if neither is more than about twice the other
_NEAR_IN_PROPORTION = 1.6
_FEWEST_PEERS = 12
# A small mod has too few proportions of its own. For each sibling, so many entries are imagined with even values.
_IMAGINED, _EVEN = 25, 2.5
_MAY_BE_WEAK = ("rearArmor", "underArmor", "minStats")  # a soft back or belly is ordinary design, as is a raw recruit


class Peers(NamedTuple):
    """The values of one key among the entries of one role. A side or stage of None stands for all."""

    values: list[int]  # in order, with the entry's own
    side: str | None = None
    stage: int | None = None

    def odds(self, written: int, meant: float) -> float:
        """How many are near `meant` for each one that is near `written`."""
        return (_count_near(self.values, meant, NEAR) + 1) / max(_count_near(self.values, written, NEAR), 1)


class Crowd:
    """A value that several entries share through an alias counts once, as that of the first."""

    def __init__(self, sheets: Sequence[Sheet], campaign: Campaign) -> None:
        self.by_role: dict[tuple[str, str], dict[Node, Sheet]] = defaultdict(dict)  # by key and role
        for sheet in sheets:
            for key, (_, node, role) in sheet.numbers.items():
                self.by_role[key, role].setdefault(node, sheet)
        self._sheets = sheets
        self._campaign = campaign
        self._side, self._stage = cache(self._find_side), cache(self._find_stage)
        self._proportions = cache(self._find_proportions)
        self.peers = cache(self._find_peers)

    def closest_peers(self, sheet: Sheet, key: str) -> Peers:
        """Those of the same role, side and stage. Where they are too few, the stage and then the side is let go."""
        role, side = sheet.numbers[key].role, self._side(sheet)
        for side_and_stage in ((side, self._stage(sheet)), (side,)):
            if len((peers := self.peers(key, role, *side_and_stage)).values) >= _FEWEST_PEERS:
                return peers
        return self.peers(key, role)

    def odds_within_entry(self, sheet: Sheet, key: str, meant: float) -> float:
        """As `Peers.odds`, for the proportion to each sibling, such as front to side; their geometric mean."""
        numbers, odds = sheet.numbers, 1.0
        siblings = [sibling for sibling in SIBLINGS.get(key, ()) if sibling in numbers]
        value = numbers[key].value
        imagined = 0 if meant > value and key.startswith(_MAY_BE_WEAK) else _IMAGINED * len(siblings)
        for sibling in siblings:
            usual, other = self._proportions(key, sibling), numbers[sibling].value
            mended, written = (
                _count_near(usual, each, _NEAR_IN_PROPORTION) + imagined * (1 / _EVEN <= each <= _EVEN)
                for each in (meant / other, value / other)
            )
            odds *= ((mended + 1) / max(written, 1)) ** (1 / len(siblings))
        return odds

    def _find_peers(self, key: str, role: str, side: str | None = None, stage: int | None = None) -> Peers:
        sheets = [sheet for sheet in self.by_role[key, role].values() if not side or self._side(sheet) == side]
        values = [sheet.numbers[key].value for sheet in sheets if not stage or self._stage(sheet) == stage]
        return Peers(sorted(values), side, stage)

    def _find_proportions(self, key: str, sibling: str) -> list[float]:
        both = [sheet.numbers for sheet in self._sheets if key in sheet.numbers and sibling in sheet.numbers]
        return sorted({each[key].node: each[key].value / each[sibling].value for each in both}.values())

    def _find_side(self, sheet: Sheet) -> str | None:
        """The player if he has it. None for all in a mod without a campaign, so that only the role counts."""
        return next(iter(self._campaign.sides(sheet.rule.entry.section, sheet.rule.id)), None)

    def _find_stage(self, sheet: Sheet) -> int | None:
        side = self._side(sheet)
        return self._campaign.stage(sheet.rule.entry.section, sheet.rule.id, side) if side else None


def _count_near(values: Sequence[float], value: float, factor: float) -> int:
    return bisect_right(values, value * factor) - bisect_left(values, value / factor)
