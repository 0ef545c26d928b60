"""A limit on the work of turning graphs into numbers. It is counted, so every machine stops at the same place."""

import math
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

_PER_TERM = 5_000  # what Python spends on one term, in operations on one number of an array
_LEAST_SHARE = 20_000_000


class TooMuchWorkError(Exception):
    pass


@dataclass
class Effort:
    left: float = math.inf
    done: set[Hashable] = field(default_factory=set)

    def spend(self, terms: int, numbers: int = 0) -> None:
        """Call this before working out so many terms, each for so many numbers."""
        self.charge(terms * (_PER_TERM + numbers))

    def spend_once(self, task: Hashable, terms: int) -> None:
        """For work whose result is kept."""
        if task not in self.done:
            self.spend(terms)
            self.done.add(task)

    def charge(self, work: int) -> None:
        if work > self.left:
            raise TooMuchWorkError
        self.left -= work

    @contextmanager
    def share(self) -> Iterator["Effort"]:
        """For one of many tasks: heavy ones get less and less, and light ones are always done."""
        allowed = max(self.left / 4, _LEAST_SHARE)
        part = Effort(allowed, self.done)
        try:
            yield part
        finally:
            self.left -= allowed - part.left
