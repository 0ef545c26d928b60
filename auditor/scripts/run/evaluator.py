"""Run one compiled script.

Where a condition is not known, both ways are taken and what they leave behind is merged with `select`. A way that
leaves early (`return`, `break`, `continue`, a run-time error) is set aside until the place where it arrives.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from auditor.limits import SCRIPT_STEPS
from auditor.scripts.compile.program import (
    Body,
    Branch,
    Break,
    Call,
    Constant,
    Continue,
    CountLoop,
    If,
    ListLoop,
    Operand,
    Register,
    Return,
    Tag,
    Text,
)
from auditor.scripts.load.script import Script
from auditor.scripts.run.dispatch import call_operation, compare, members_of
from auditor.scripts.run.integers import INTEGER_OPERATIONS
from auditor.scripts.runtime import Fault, Heap, Run, merge_heaps, too_much_work_in
from auditor.symbolic.arithmetic import both, either, less, negate
from auditor.symbolic.cases import merge
from auditor.symbolic.effort import TooMuchWorkError
from auditor.symbolic.graphs import possible_values
from auditor.symbolic.terms import Term, Value, apply, is_number

STEP_LIMIT = f"a loop of more than {SCRIPT_STEPS:,} steps"
FORK_LIMIT = "a loop with too many ways through it"
_MOST_FORKS = 4_000  # in one loop, with those inside it
_BUDGET_SHARE = 4  # one script may take this part of what is left
_PER_STATEMENT = 10  # in terms
_MOST_EXITS = 500  # rounds at which one loop may end
_MOST_DRAWS = 100  # in a loop that may have ended


def execute(run: Run, script: Script, variables: Mapping[str, Value]) -> dict[str, Value]:
    """Run a script with the hook's variables, and give its outputs by name. A variable that is left out is null.

    A script that is more work than its share of the scene's budget changes nothing, and is noted as unsupported.
    """
    costs, outside = run.costs, run.effort
    if outside.left < math.inf:  # another script has set this one off, and pays for it
        return _Execution(run, script, variables).finish()
    before = run.when, run.looping, dict(run.heap)
    draws, faults = run.draws, len(run.faults)
    if script not in costs.hopeless:
        try:
            with costs.budget.share(costs.budget.left / _BUDGET_SHARE) as run.effort:
                return _Execution(run, script, variables).finish()
        except TooMuchWorkError:
            costs.hopeless.add(script)
            run.when, run.looping, run.heap = before
            del run.faults[faults:]
        finally:
            run.effort = outside
            costs.drawn_by |= dict.fromkeys(range(draws + 1, run.draws + 1), script)
    run.unsupported(too_much_work_in(script))
    return {output.name: variables.get(output.name) for output in script.program.outputs}


class _Way(NamedTuple):
    """One way through the script, as it stands."""

    when: Value
    registers: list[Value]
    heap: Heap


class _Loop(NamedTuple):
    breaks: list[_Way]
    continues: list[_Way]


class _Execution:
    """Each method that runs statements tells whether the script goes on after them."""

    def __init__(self, run: Run, script: Script, variables: Mapping[str, Value]) -> None:
        self.run = run
        self.script = script
        self.registers: list[Value] = [None] * script.program.slots
        for variable in script.program.variables:
            self.registers[variable.slot] = variables.get(variable.name)
        self.ends: list[_Way] = []
        self.loops: list[_Loop] = []
        self.exits = 0
        self.steps = 0
        self.last_fork = self.last_draw = 0

    def finish(self) -> dict[str, Value]:
        when = self.run.when
        self._arrive(self.ends, self._block(self.script.program.body))
        self.run.when = when
        return {output.name: self.registers[output.slot] for output in self.script.program.outputs}

    def _block(self, body: Body) -> bool:
        self.steps += len(body) + 1
        self.run.effort.spend((len(body) + 1) * _PER_STATEMENT)
        for statement in body:
            match statement:
                case Call():
                    goes_on = self._call(statement)
                case If():
                    goes_on = self._if(statement)
                case CountLoop() | ListLoop():
                    goes_on = self._loop(statement)
                case Return():
                    if statement.values:
                        self._write(self.script.program.outputs, [self._read(value) for value in statement.values])
                    goes_on = self._leave(self.ends)
                case Break():
                    goes_on = self._leave(self.loops[-1].breaks)
                case Continue():
                    goes_on = self._leave(self.loops[-1].continues)
            if not goes_on:
                return False
        return True

    def _read(self, operand: Operand) -> Value:
        if isinstance(operand, Register):
            return self.registers[operand.slot]
        if isinstance(operand, Constant | Text):
            return operand.value
        return operand.name if isinstance(operand, Tag) else None

    def _write(self, operands: Iterable[Operand], values: Sequence[Value]) -> None:
        for operand, value in zip(operands, values, strict=True):
            if isinstance(operand, Register):
                self.registers[operand.slot] = value

    def _call(self, call: Call) -> bool:
        args = [self._read(argument) for argument in call.arguments]
        parameters = call.signature.parameters
        operation = INTEGER_OPERATIONS.get(call.signature.name)
        if operation and operation.fails and operation.divisor and parameters[0].name == "int":
            divisor = call.arguments[operation.divisor]
            fails = apply(operation.fails, args[operation.divisor], 0)
            if not self._stop_if(fails, call, divisor.name if isinstance(divisor, Register) else "", args[0]):
                return False
        written = [argument for argument, kind in zip(call.arguments, parameters, strict=True) if kind.writable]
        self._write(written, call_operation(self.run, call, args))
        return True

    def _stop_if(
        self, condition: Value, statement: Call | CountLoop | ListLoop, divisor: str = "", dividend: Value = 0
    ) -> bool:
        if isinstance(condition, Term) or condition:
            self.run.faults.append(Fault(self.script, statement, divisor, both(self.run.when, condition), dividend))
        return self._leave(self.ends, condition)

    def _leave(self, destination: list[_Way], condition: Value = 1) -> bool:
        """Set aside the part of the current way in which the condition holds."""
        unknown = isinstance(condition, Term)
        if unknown or condition:
            destination.append(_Way(both(self.run.when, condition), list(self.registers), dict(self.run.heap)))
            self.run.when = both(self.run.when, negate(condition))
            self.exits += 1
            self.run.forks += unknown
        return unknown or not condition

    def _arrive(self, ways: Sequence[_Way], goes_on: bool) -> bool:
        """Take up the ways that were set aside for this place."""
        for way in reversed(ways):
            self._join(way.when, way, goes_on)
            goes_on = True
        return goes_on

    def _join(self, condition: Value, way: _Way, goes_on: bool) -> None:
        """Go on with `way` where the condition holds, and elsewhere with the current way if there is one."""
        if goes_on:
            self.run.pay_for_merging(len(way.heap) + len(way.registers))
            pairs = zip(way.registers, self.registers, strict=True)
            way = _Way(
                either(way.when, self.run.when),
                [a if a is b else _merge_register(condition, a, b) for a, b in pairs],
                merge_heaps(condition, way.heap, self.run.heap),
            )
        self.run.when, self.registers, self.run.heap = way

    def _if(self, statement: If) -> bool:
        when, exits = self.run.when, self.exits
        taken: list[tuple[Value, _Way]] = []
        body = statement.otherwise
        for branch in statement.branches:
            condition = self._condition(branch)
            if isinstance(condition, Term):
                self.run.forks += 1
                self.run.costs.forks[self.script] += 1
                rest = _Way(both(self.run.when, negate(condition)), list(self.registers), dict(self.run.heap))
                self.run.when = both(self.run.when, condition)
                if self._block(branch.body):
                    taken.append((condition, _Way(self.run.when, self.registers, self.run.heap)))
                self.run.when, self.registers, self.run.heap = rest
            elif condition:
                body = branch.body
                break
        goes_on = self._block(body)
        for condition, way in reversed(taken):
            self._join(condition, way, goes_on)
            goes_on = True
        if self.exits == exits:
            self.run.when = when
        return goes_on

    def _condition(self, branch: Branch) -> Value:
        join, result = (both, 1) if branch.join == "and" else (either, 0)
        for comparison in branch.comparisons:
            left, right = self._read(comparison.left), self._read(comparison.right)
            result = join(result, compare(self.run, comparison.operator, left, right))
        return result

    def _loop(self, statement: CountLoop | ListLoop) -> bool:
        when, looping, ends = self.run.when, self.run.looping, len(self.ends)
        if not self.loops:
            self.last_fork, self.last_draw = self.run.forks + _MOST_FORKS, self.run.draws + _MOST_DRAWS
        loop = _Loop([], [])
        self.loops.append(loop)
        goes_on = True
        for value, past_the_end, absent in self._rounds(statement):
            start, exits = self.run.when, len(loop.breaks) + len(self.ends) - ends
            if limit := self._limit_met(exits):
                goes_on = self._leave(loop.breaks, past_the_end) and self._cut_off(statement, limit)
                break
            self.run.rounds += 1
            self.run.looping = start if exits else looping
            # A round past the end is skipped rather than left, so that each round needs only the one before it.
            if goes_on := self._leave(loop.continues, either(past_the_end, absent)):
                self.registers[statement.variable.slot] = value
                goes_on = self._block(statement.body)
            goes_on = self._arrive(loop.continues, goes_on)
            loop.continues.clear()
            if not goes_on:
                break
            if len(loop.breaks) + len(self.ends) - ends == exits:
                self.run.when = start
        self.run.looping = looping
        goes_on = self._arrive(self.loops.pop().breaks, goes_on)
        if len(self.ends) == ends:
            self.run.when = when
        return goes_on

    def _limit_met(self, exits: int) -> str | None:
        if self.steps > SCRIPT_STEPS:
            return STEP_LIMIT
        too_many_draws = exits and self.run.draws > self.last_draw
        return FORK_LIMIT if exits > _MOST_EXITS or self.run.forks > self.last_fork or too_many_draws else None

    def _cut_off(self, loop: CountLoop | ListLoop, limit: str) -> bool:
        """Only too many steps are the script's own fault."""
        self.run.unsupported(limit)
        return self._stop_if(1, loop) if limit == STEP_LIMIT else self._leave(self.ends)

    def _rounds(self, loop: CountLoop | ListLoop) -> Iterator[tuple[Value, Value, Value]]:
        """For each round: the variable, whether the loop has ended before it, and whether it is skipped."""
        if isinstance(loop, ListLoop):
            members = members_of(self.run, loop, [self._read(argument) for argument in loop.arguments])
            return ((member, 0, compare(self.run, "eq", member, None)) for member in members)
        count = self._read(loop.count)
        counts = possible_values(count, self.run.effort)
        most = SCRIPT_STEPS + 1 if counts is None else int(counts[-1])
        return ((index, less(count, index + 1), 0) for index in range(most))


def _merge_register(condition: Value, a: Value, b: Value) -> Value:
    """A number or position that only one way has declared is not read again, so any value will do."""
    declared = b if a is None else a if b is None else None
    return declared if is_number(declared) or type(declared) is tuple else merge(condition, a, b)
