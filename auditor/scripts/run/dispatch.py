"""Carry out one operation of a script: on integers, on positions, or through the binding of an object."""

from collections.abc import Callable, Sequence

from auditor.scripts.bindings.lookup import find_binding
from auditor.scripts.compile.flow import COMPARISONS
from auditor.scripts.compile.program import Call, ListLoop, Type
from auditor.scripts.run.integers import INTEGER_OPERATIONS
from auditor.scripts.runtime import Binding, Run
from auditor.symbolic.arithmetic import add, both, divide, equal, multiply, negate, subtract
from auditor.symbolic.cases import for_each_pointee
from auditor.symbolic.terms import Guess, Select, Term, Value, apply, is_number

_AXES = "XYZ"


def call_operation(run: Run, call: Call, args: list[Value]) -> Sequence[Value]:
    """The new values of the arguments that the operation writes."""
    name, parameters = call.signature.name, call.signature.parameters
    if name == "set" and len(args) == 2:
        return [args[1]]
    if name == "clear":
        return [_blank(parameters[0])]
    if name == "swap":
        return args[::-1]
    if parameters and parameters[0].name == "Position":
        return [_on_position(name.removeprefix("Position."), *args)]
    if name in INTEGER_OPERATIONS:
        return [apply(INTEGER_OPERATIONS[name].compute, *args)]
    written = [parameter for parameter in parameters if parameter.writable]
    binding = find_binding(call.signature)
    if binding is None:
        if not written:
            run.unsupported(name)
        return [_guess(run, name, _blank(parameter)) for parameter in written]
    # The old value of a result would only tie the new one to whatever the variable held before.
    for index, parameter in enumerate(parameters):
        if parameter.writable and (binding.pure or parameter.pointer):
            args[index] = _blank(parameter)
    result = _call_binding(run, binding, args)
    return [result] if len(written) == 1 else result if written else []


def members_of(run: Run, loop: ListLoop, args: list[Value]) -> Sequence[Value]:
    """What a loop goes through. A member that is None is not there."""
    binding = find_binding(loop.signature)
    if binding is None:
        run.unsupported(loop.signature.name)
        return []
    members: Sequence[Value] = _call_binding(run, binding, args)
    return members


def compare(run: Run, how: str, left: Value, right: Value) -> Value:
    """Anything but numbers can only be equal or not."""
    if is_number(left) and is_number(right):
        return apply(COMPARISONS[how], left, right)
    same = 1
    for pair in zip(left, right, strict=True) if type(left) is type(right) is tuple else [(left, right)]:
        same = both(same, equal(*pair) if all(map(is_number, pair)) else run.lift(_same, *pair))
    return same if how == "eq" else negate(same)


def _same(a: Value, b: Value) -> int:
    return int(a == b)


def _blank(kind: Type) -> Value:
    return {"int": 0, "text": "", "Position": (0, 0, 0)}.get(kind.name)


def _guess(run: Run, name: str, blank: Value) -> Value:
    return tuple(run.guess(name, each) for each in blank) if type(blank) is tuple else run.guess(name, blank)


def _call_binding(run: Run, binding: Binding, args: list[Value]) -> Value:
    if binding.pure:
        return run.lift(binding.function, *args)
    pointer = next((arg for arg in args if isinstance(arg, Select | Guess) and not arg.numeric), None)
    if not isinstance(pointer, Term):
        return binding.function(run, *args)

    def given(pointee: Value) -> Value:
        return _call_binding(run, binding, [pointee if arg is pointer else arg for arg in args])

    return for_each_pointee(pointer, given, run.branch)


def _on_position(name: str, position: tuple[Value, ...], *args: Value) -> Value:
    """A position is a tuple of three 16-bit numbers."""
    if name == "set":
        return tuple(map(_short, args))
    if name == "muldiv":
        return tuple(_short(divide(multiply(each, args[0]), args[1])) for each in position)
    if name[-1] in _AXES:
        verb, axis = name[:-1], _AXES.index(name[-1])
        if verb == "get":
            return position[axis]
        value = add(position[axis], args[0]) if verb == "add" else args[0]
        return (*position[:axis], _short(value), *position[axis + 1 :])
    combine: Callable[[Value, Value], Value] = {"add": add, "sub": subtract, "mul": multiply}[name]
    other = args[0] if type(args[0]) is tuple else (args[0],) * 3
    return tuple(map(_short, map(combine, position, other)))


def _short(value: Value) -> Value:
    return apply(_wrap_short, value)


def _wrap_short(value: Value) -> Value:
    return ((value + 0x8000) & 0xFFFF) - 0x8000
