"""A compiled script: typed statements whose names and overloads are all resolved.

`at` is a position in the script's text; `Script.place` turns it into a line and column of the `.rul` file.
A declaration becomes a `set` or `clear`, `begin` leaves only its statements, and `debug_log` leaves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple


class Type(NamedTuple):
    """The type of a value or a parameter, as in `var ptre BattleUnit`."""

    name: str  # `int`, `text`, `null`, `Position`, `BattleUnit`, `RuleItem.Tag` and so on
    pointer: str = ""  # `ptr` to an object that may only be read, `ptre` to one that may be edited
    writable: bool = False  # of a parameter: the operation writes its result here

    def __str__(self) -> str:
        return " ".join(word for word in ("var" if self.writable else "", self.pointer, self.name) if word)


class Signature(NamedTuple):
    """One overload of an operation. An operation of an object takes that object first."""

    name: str  # `muldiv`, `BattleUnit.getTag`, `BattleUnit.Stats.getFiring`
    parameters: tuple[Type, ...]
    newer: bool = False  # it came after the engine that `vocabulary.ENGINE` names

    def __str__(self) -> str:
        return " ".join((self.name, *(f"[{parameter}]" for parameter in self.parameters)))


@dataclass(frozen=True, slots=True)
class Register:
    """A variable of the hook or of the script. Every declaration has a slot of its own."""

    slot: int
    name: str
    type: Type


@dataclass(frozen=True, slots=True)
class Constant:
    value: int


@dataclass(frozen=True, slots=True)
class Text:
    value: str


@dataclass(frozen=True, slots=True)
class Tag:
    owner: str  # the kind of object that it is declared for: `RuleArmor`, `BattleUnit`
    name: str  # without `Tag.`


@dataclass(frozen=True, slots=True)
class Null:
    """No object, or no tag."""


Operand = Register | Constant | Text | Tag | Null


@dataclass(frozen=True, slots=True)
class Call:
    at: int
    signature: Signature
    arguments: tuple[Operand, ...]  # one for each parameter; a register where the parameter is writable


@dataclass(frozen=True, slots=True)
class Comparison:
    operator: str  # `eq` and `neq` for any type; `lt`, `le`, `gt` and `ge` for integers
    left: Operand
    right: Operand


@dataclass(frozen=True, slots=True)
class Branch:
    """An `if`, or an `else` with a condition."""

    at: int
    join: Literal["and", "or"]
    comparisons: tuple[Comparison, ...]
    body: Body


@dataclass(frozen=True, slots=True)
class If:
    at: int
    branches: tuple[Branch, ...]
    otherwise: Body


@dataclass(frozen=True, slots=True)
class CountLoop:
    """`variable` goes from 0 up to below `count`, which is read once. Writing to either does not change the rounds."""

    at: int
    variable: Register
    count: Operand
    body: Body


@dataclass(frozen=True, slots=True)
class ListLoop:
    """`variable` takes each member of a list such as `BattleUnit.getInventoryItem.list`."""

    at: int
    variable: Register
    signature: Signature
    arguments: tuple[Operand, ...]  # the object, then what filters the list
    body: Body


@dataclass(frozen=True, slots=True)
class Break:
    at: int


@dataclass(frozen=True, slots=True)
class Continue:
    at: int


@dataclass(frozen=True, slots=True)
class Return:
    """Assigns `values` to the program's `outputs`, all at once, and ends. Without values the outputs stay."""

    at: int
    values: tuple[Operand, ...]


Statement = Call | If | CountLoop | ListLoop | Break | Continue | Return
Body = tuple[Statement, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Program:
    """Scripts with the same text and meaning share one program, so compare programs by identity.

    Outputs keep their values from one script of a chain to the next, even when a run-time error stops one.
    The hook's other variables start afresh for each script.
    """

    variables: tuple[Register, ...]  # the hook's, in slots 0, 1 and so on; `rules` is one of them
    outputs: tuple[Register, ...]  # those of them that the game reads back, in the order of `return`
    slots: int  # how many registers there are in all
    body: Body


def walk(body: Body) -> Iterator[Statement]:
    """Every statement, nested ones too, in the order of the text."""
    for statement in body:
        yield statement
        if isinstance(statement, If):
            for branch in statement.branches:
                yield from walk(branch.body)
            yield from walk(statement.otherwise)
        elif isinstance(statement, CountLoop | ListLoop):
            yield from walk(statement.body)
