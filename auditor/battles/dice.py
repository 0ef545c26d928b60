"""The rolls of several runs of a map script. They are the same in every audit."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


class Dice:
    """Each run takes the next option of the first roll, and random ones after that."""

    def __init__(self, runs: int) -> None:
        self._runs = runs
        self._random = Random(0).random
        self._run = -1
        self._first_options = 0
        self._rolls = 0

    def next_run(self) -> bool:
        """Whether there is a run left, and it can go another way."""
        is_exhausted = self._run >= 0 and self._rolls <= 1 and self._run + 1 >= self._first_options
        self._run += 1
        self._rolls = 0
        return self._run < self._runs and not is_exhausted

    def choose(self, options: Sequence[T]) -> T:
        if len(options) == 1:
            return options[0]
        self._rolls += 1
        if self._rolls > 1:
            return options[int(self._random() * len(options))]
        self._first_options = len(options)
        return options[self._run % len(options)]
