"""Which overload of an operation the engine picks for some arguments."""

from functools import lru_cache
from typing import NamedTuple

from auditor.scripts.compile.program import Operand, Signature, Type
from auditor.scripts.compile.vocabulary import NULL, SEPARATOR

ANY_TAG = Type("Tag")  # of a tag whose declaration was not found
_PERFECT = 255


class Argument(NamedTuple):
    operand: Operand
    type: Type  # `writable` for a variable that the script may change


@lru_cache(1 << 12)  # its keys are the engine's signatures and types, and nothing of a mod
def best_overloads(signatures: tuple[Signature, ...], types: tuple[Type, ...]) -> tuple[Signature, ...]:
    """The overloads whose worst argument fits best. The engine needs exactly one."""
    scores = [
        min(map(fit, signature.parameters, types)) if len(signature.parameters) == len(types) else 0
        for signature in signatures
    ]
    best = max(scores, default=0)
    return tuple(signature for signature, score in zip(signatures, scores, strict=True) if best and score == best)


def fit(parameter: Type, argument: Type) -> int:
    """0 if the argument does not fit; else higher the less it has to give up."""
    if parameter.writable or parameter == SEPARATOR:
        return _PERFECT if argument == parameter else 0
    takes_null = bool(parameter.pointer) or is_tag(parameter)
    score = _PERFECT - (2 if takes_null else 1)  # the engine prefers a parameter with fewer forms
    if argument in (NULL, ANY_TAG):
        return score if (takes_null if argument == NULL else is_tag(parameter)) else 0
    if argument.name != parameter.name or bool(argument.pointer) != bool(parameter.pointer):
        return 0
    if parameter.pointer == "ptre" and argument.pointer == "ptr":
        return 0
    return score - (128 if parameter.pointer != argument.pointer else 0) - (64 if argument.writable else 0)


def is_tag(value: Type) -> bool:
    return value.name.endswith(".Tag")


def can_be_equal(left: Type, right: Type, known: list[Type]) -> bool:
    """Whether `eq` and `neq` take the two."""
    if {left, right} <= {NULL, ANY_TAG}:
        return True
    return any(fit(value, left) and fit(value, right) for value in known)
