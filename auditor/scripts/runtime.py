"""What running scripts and their bindings share: the objects, their state, the dice, and what went wrong."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from auditor.scripts.compile.program import Call, CountLoop, ListLoop
from auditor.scripts.load.script import Script
from auditor.symbolic.arithmetic import both, negate
from auditor.symbolic.cases import for_each_value, merge
from auditor.symbolic.effort import Effort
from auditor.symbolic.terms import Chance, Draw, Guess, Term, Value, is_number, select


@dataclass(eq=False)
class GameObject:
    """An object whose state scripts can change: a unit, an item, the battle.

    `fields` is its state at the start and is never changed: numbers, texts, rules, other objects or None.
    """

    kind: str
    fields: dict[Hashable, Value] = field(default_factory=dict)

    def initial(self, key: Hashable, default: Value) -> Value:
        return self.fields.get(key, default)


@dataclass(frozen=True)
class Binding:
    """A script operation on objects. It gets the script's arguments in order, and returns the new value of the one
    that it writes, a tuple if it writes several, or None if it writes none.

    A pure binding is `function(*args)` and sees only known values. It may not read or write a GameObject's state, nor
    read the old value of an argument that it writes.
    Any other is `function(run, *args)`: a pointer to a GameObject is known (or None), and all else may be a term.
    """

    function: Callable[..., Value]
    pure: bool = False


@dataclass(frozen=True, eq=False)
class Fault:
    """A run-time error, which stops one script."""

    script: Script
    statement: Call | CountLoop | ListLoop  # an operation that fails, or a loop that meets the step limit
    divisor: str  # the variable that makes the operation fail, if it is a variable
    when: Value
    dividend: Value = 0  # the operation's first argument


Heap = dict[tuple[GameObject, Hashable], Value]


_FIELDS_PER_TERM = 4  # most are only copied
_EFFORT = 10_000_000_000  # for all scripts of one scene
TOO_MUCH_WORK = "too much work in "  # how the name of such a gap starts


@dataclass
class ScriptCosts:
    """What the scripts of one scene may still spend, and which of them makes the work."""

    budget: Effort = field(default_factory=lambda: Effort(_EFFORT))
    hopeless: set[Script] = field(default_factory=set)  # they are not tried again
    drawn_by: dict[Hashable, Script] = field(default_factory=dict)  # by the label of the draw
    forks: Counter[Script] = field(default_factory=Counter)  # how often an `if` went both ways


def too_much_work_in(script: Script) -> str:
    name = f" `{script.name}`" if script.name else ""
    return f"{TOO_MUCH_WORK}the {script.hook} script{name} at {script.code.source.name}:{script.code.line}"


@dataclass
class Run:
    """One scene as scripts change it."""

    world: GameObject  # the battle
    heap: Heap = field(default_factory=dict)  # the fields that have been written
    when: Value = 1  # the condition under which the current line is reached
    looping: Value = 1  # where this is 0, the current loop has been left, so its draws need no enumerating
    draws: int = 0
    rounds: int = 0  # of all loops
    forks: int = 0  # how often a condition was not known, and both ways had to be taken
    gaps: list[tuple[str, Value]] = field(default_factory=list)  # unsupported operations, and when each was met
    faults: list[Fault] = field(default_factory=list)
    costs: ScriptCosts = field(default_factory=ScriptCosts)
    effort: Effort = field(default_factory=Effort)  # of the script that is running; outside scripts it has no end

    def get(self, game_object: GameObject, key: Hashable, default: Value = 0) -> Value:
        """A field's value. The key must be known: see `each`."""
        if (game_object, key) in self.heap:
            return self.heap[game_object, key]
        return game_object.initial(key, default)

    def set(self, game_object: GameObject, key: Hashable, value: Value) -> None:
        self.heap[game_object, key] = value

    def draw(self, low: Value, high: Value) -> Value:
        """The engine's `RNG::generate`, where `low` is never above `high`."""
        if not isinstance(low, Term) and not isinstance(high, Term) and low == high:
            return low
        self.draws += 1
        return Draw.of(self.draws, low, select(self.looping, high, low))

    def chance(self, percent: Value) -> Value:
        """The engine's `RNG::percent`: 1 or 0."""
        if not isinstance(percent, Term) and not 0 < percent < 100:
            return int(percent > 0)
        self.draws += 1
        return Chance.of(self.draws, select(self.looping, percent, 0))

    def guess(self, operation: str, value: Value = 0) -> Value:
        """Stand in for what an unsupported operation reads. It is reported only if it reaches a result."""
        return Guess.of(operation, value)

    def unsupported(self, operation: str) -> None:
        """Note an operation whose effect on the scene is left out. It is reported if its line can be reached."""
        self.gaps.append((operation, self.when))

    def lift(self, function: Callable[..., Value], *args: Value) -> Value:
        """`function(*args)` for a pure function that takes only known values, such as one that reads a rule."""
        return for_each_value(function, args, self._pure_branch, self.effort, is_pure=True)

    def each(self, function: Callable[..., Value], *args: Value) -> Value:
        """As `lift`, for a function that may use this run: it is called for each value that the arguments can have."""
        return for_each_value(function, args, self.branch, self.effort, is_pure=False)

    def branch(self, condition: Value, then: Callable[[], Value], otherwise: Callable[[], Value]) -> Value:
        """An `if` whose condition, 0 or 1, may be a term: both ways are taken, and their effects are merged."""
        if not isinstance(condition, Term):
            return then() if condition else otherwise()
        self.forks += 1
        self.pay_for_merging(len(self.heap))
        when, heap = self.when, self.heap
        self.when, self.heap = both(when, condition), dict(heap)
        result, changed = then(), self.heap
        self.when, self.heap = both(when, negate(condition)), heap
        result = merge(condition, result, otherwise())
        self.when, self.heap = when, merge_heaps(condition, changed, self.heap)
        return result

    def pay_for_merging(self, fields: int) -> None:
        self.effort.spend(1 + fields // _FIELDS_PER_TERM)

    def _pure_branch(self, condition: Value, then: Callable[[], Value], otherwise: Callable[[], Value]) -> Value:
        self.forks += 1
        return merge(condition, then(), otherwise())


def merge_heaps(condition: Value, then: Heap, otherwise: Heap) -> Heap:
    """A field that is written starts at 0 unless its object says otherwise."""
    merged = otherwise | then
    for place in merged:
        if place in then and place in otherwise:
            if then[place] is not otherwise[place]:
                merged[place] = merge(condition, then[place], otherwise[place])
        else:
            initial = place[0].initial(place[1], 0 if is_number(merged[place]) else None)
            merged[place] = merge(condition, then.get(place, initial), otherwise.get(place, initial))
    return merged
