"""How long work tells its caller how far it is."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]  # the task, steps done, steps in all


def silent(task: str, done: int, total: int) -> None:
    """The default: tell nobody."""
