"""From which month the enemy draws on each of a list of item sets."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import Node, items_of
from auditor.syntax.scalars import as_int

_MOST_LEVELS = 1000


class ItemLevels:
    """A set counts as in use once `alienItemLevels` has drawn its level or a higher one."""

    def __init__(self, ruleset: Ruleset) -> None:
        rows = [
            [as_int(level) or 0 for level in items_of(row)] for row in items_of(ruleset.settings.get("alienItemLevels"))
        ]
        by_month = list(accumulate((max(row, default=0) for row in rows), max))
        self._first_months: list[int] = []  # by level
        for month, highest in enumerate(by_month or [_MOST_LEVELS]):
            self._first_months += [month] * (min(highest, _MOST_LEVELS) + 1 - len(self._first_months))

    def in_use(self, sets: Sequence[Node]) -> Iterator[tuple[int, Node]]:
        """Each set that is ever drawn, with its first month."""
        return zip(self._first_months, sets, strict=False)
