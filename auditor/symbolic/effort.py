"""A budget of work. It is counted, not timed, so every machine stops at the same place.

The unit is one operation on one number of an array, which takes about a nanosecond.
"""

import math
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

T = TypeVar("T")

_PER_TERM = 3_000  # what Python spends on one term
_MOST_HELD = 40_000_000  # numbers in memory for one task


class TooMuchWorkError(Exception):
    pass


@dataclass
class Effort:
    left: float = math.inf
    kept: dict[Hashable, Any] = field(default_factory=dict)  # see `once`; all shares have the same

    def spend(self, terms: int, numbers: int = 0) -> None:
        """Call this before working out so many terms, each for so many numbers."""
        self.charge(terms * (_PER_TERM + numbers))

    def charge(self, work: int, held: int = 0) -> None:
        """`held` numbers are in memory meanwhile."""
        if work > self.left or (held > _MOST_HELD and self.left < math.inf):
            raise TooMuchWorkError
        self.left -= work

    def once(self, work_out: Callable[..., T], *args: Hashable) -> T:
        """`work_out(*args, effort)`, which is done and paid for only the first time."""
        key = work_out, args
        if key not in self.kept:
            self.kept[key] = work_out(*args, self)
        return cast(T, self.kept[key])

    @contextmanager
    def share(self, allowed: float) -> Iterator["Effort"]:
        """A budget for a part of the work. What it leaves goes back to this one."""
        part = Effort(allowed, self.kept)
        try:
            yield part
        finally:
            if allowed < math.inf:
                self.left -= allowed - part.left

    def shares(self, tasks: int) -> Iterator["Effort"]:
        """A budget for each of several tasks, which together never spend more than is left now.

        Half is divided evenly, so that no hopeless task can starve a light one. A task may also draw on the other half.
        """
        if self.left == math.inf:
            yield from [self] * tasks
            return
        even, common = self.left / 2 / max(1, tasks), self.left / 2
        for task in range(1, tasks + 1):
            before = self.left
            with self.share(self.left if task == tasks else even + common / 2) as part:
                yield part
            common += even - (before - self.left)
