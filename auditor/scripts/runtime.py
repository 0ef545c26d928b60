"""What running scripts and their bindings share: the objects, their state, the dice, and what went wrong."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from auditor.scripts.terms import Chance, Draw, Guess, Term, Value
from auditor.scripts.values import less, maximum, minimum


@dataclass(eq=False)
class Thing:
    """An object whose state scripts can change: a unit, an item, the battle.

    `fields` is its state at the start and is never changed: numbers, texts, rules, other things or None.
    """

    kind: str
    fields: dict[Hashable, Value] = field(default_factory=dict)

    def initial(self, key: Hashable, default: Value) -> Value:
        return self.fields.get(key, default)


@dataclass(frozen=True)
class Binding:
    """A script operation on objects. It gets the script's arguments in order, and returns the new value of the one
    that it writes, a tuple if it writes several, or None if it writes none.

    A pure binding is `function(*args)` and sees only known values. It may not read or write a Thing's state.
    Any other is `function(run, *args)`: a pointer to a Thing is known (or None), and all else may be a term.
    """

    function: Callable[..., Value]
    pure: bool = False


Heap = dict[tuple[Thing, Hashable], Value]


@dataclass
class Run:
    """One scene as scripts change it.

    Given `dice`, which picks a number between two limits, every value is known and no term is ever made.
    """

    world: Thing  # the battle
    dice: Callable[[int, int], int] | None = None
    heap: Heap = field(default_factory=dict)  # the fields that have been written
    when: Value = 1  # the condition under which the current line is reached
    draws: int = 0
    gaps: list[tuple[str, Value]] = field(default_factory=list)  # unsupported operations, and when each was met

    def get(self, thing: Thing, key: Hashable, default: Value = 0) -> Value:
        """A field's value. The key must be known: see `each`."""
        if (thing, key) in self.heap:
            return self.heap[thing, key]
        return thing.initial(key, default)

    def set(self, thing: Thing, key: Hashable, value: Value) -> None:
        self.heap[thing, key] = value

    def draw(self, low: Value, high: Value) -> Value:
        """The engine's `RNG::generate`, with the lower limit first."""
        if not isinstance(low, Term) and not isinstance(high, Term):
            if low == high:
                return low
            if self.dice:
                return self.dice(min(low, high), max(low, high))
        self.draws += 1
        return Draw.of(self.draws, minimum(low, high), maximum(low, high))

    def chance(self, percent: Value) -> Value:
        """The engine's `RNG::percent`: 1 or 0."""
        if not isinstance(percent, Term):
            if not 0 < percent < 100:
                return int(percent > 0)
            if self.dice:
                return less(self.dice(0, 99), percent)
        self.draws += 1
        return Chance.of(self.draws, percent)

    def guess(self, operation: str, value: Value = 0) -> Value:
        """Stand in for what an unsupported operation reads. It is reported only if it reaches a result."""
        if self.dice:
            self.unsupported(operation)
            return value
        return Guess.of(operation, value)

    def unsupported(self, operation: str) -> None:
        """Note an operation whose effect on the scene is left out. It is reported if its line can be reached."""
        self.gaps.append((operation, self.when))

    def lift(self, function: Callable[..., Value], *args: Value) -> Value:
        """`function(*args)` for a pure function that takes only known values, such as one that reads a rule."""
        return self.each(function, *args)

    def each(self, function: Callable[..., Value], *args: Value) -> Value:
        """As `lift`, for a function that may use this run: it is called for each value that the arguments can have."""
        return function(*args)
