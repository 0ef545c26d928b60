"""A limit on the work of turning graphs into numbers. It is counted, so every machine stops at the same place."""

import math
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

_PER_TERM = 5_000  # what Python spends on one term, in operations on one number of an array
_LEAST_SHARE = 20_000_000
_MOST_HELD = 40_000_000
_WASTE = 10  # work that came to nothing counts so many times


class TooMuchWorkError(Exception):
    pass


@dataclass
class Effort:
    left: float = math.inf
    most_share: float = math.inf
    exhausted: bool = False
    done: set[Hashable] = field(default_factory=set)

    def spend(self, terms: int, numbers: int = 0) -> None:
        """Call this before working out so many terms, each for so many numbers."""
        self.charge(terms * (_PER_TERM + numbers))

    def spend_once(self, task: Hashable, terms: int) -> None:
        """For work whose result is kept."""
        if task not in self.done:
            self.spend(terms)
            self.done.add(task)

    def charge(self, work: int, held: int = 0) -> None:
        """`held` numbers are in memory meanwhile."""
        if work > self.left or (held > _MOST_HELD and self.left < math.inf):
            self.exhausted = True
            raise TooMuchWorkError
        self.left -= work

    @contextmanager
    def share(self) -> Iterator["Effort"]:
        """For one of many tasks: heavy ones get less and less, and light ones are always done."""
        allowed = min(max(self.left / 4, _LEAST_SHARE), self.most_share)
        part = Effort(allowed, done=self.done)
        try:
            yield part
        finally:
            spent = allowed - part.left
            # Where one task is hopeless, most others are too.
            self.left -= max(spent, min(spent * _WASTE, self.left / 2)) if part.exhausted else spent
