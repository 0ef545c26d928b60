"""A limit on the work of turning graphs into numbers. It is counted, so every machine stops at the same place."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_PER_TERM = 3_000  # what Python spends on one term, in operations on one number of an array
_LEAST_SHARE = 20_000_000


class TooMuchWorkError(Exception):
    pass


@dataclass
class Effort:
    left: float = math.inf

    def spend(self, terms: int, numbers: int = 0) -> None:
        """Call this before working out so many terms, each for so many numbers."""
        work = terms * (_PER_TERM + numbers)
        if work > self.left:
            raise TooMuchWorkError
        self.left -= work

    @contextmanager
    def share(self) -> Iterator["Effort"]:
        """For one of many tasks: heavy ones get less and less, and light ones are always done."""
        allowed = max(self.left / 4, _LEAST_SHARE)
        part = Effort(allowed)
        try:
            yield part
        finally:
            self.left -= allowed - part.left
