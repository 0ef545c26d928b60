"""Where the time of an audit goes."""

import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager


class Stopwatch:
    """CPU seconds by name. What is timed inside something else counts only for itself."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)
        self._inner = 0.0  # spent on other names since the innermost timing began

    @contextmanager
    def timing(self, name: str) -> Iterator[None]:
        outer, self._inner = self._inner, 0.0
        start = time.process_time()
        try:
            yield
        finally:
            spent = time.process_time() - start
            self.seconds[name] += spent - self._inner
            self._inner = outer + spent
