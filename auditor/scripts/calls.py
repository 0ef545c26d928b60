"""Finding the operation that a statement names, and saying why its arguments do not fit."""

from collections.abc import Sequence

from auditor.scripts.api import NULL, SEPARATOR, Hook
from auditor.scripts.overloads import ANY_TAG, Argument, best_overloads, fit, is_tag
from auditor.scripts.program import Signature, Type
from auditor.scripts.scope import Scope
from auditor.scripts.tokens import ScriptError, Token
from auditor.spelling import did_you_mean

KEYWORDS = ("var", "const", "if", "else", "loop", "begin", "end", "break", "continue", "return", "debug_log")
_FORMS_SHOWN = 4


def find_operation(token: Token, hook: Hook, scope: Scope) -> tuple[tuple[Signature, ...], list[Token]]:
    """The overloads, and the object if it is written in front: `unit.getStun x` is `BattleUnit.getStun unit x`."""
    operations = hook.names.operations
    if token.text in operations:
        return operations[token.text], []
    head, dot, member = token.text.partition(".")
    if not dot:
        hint = did_you_mean(head, [*KEYWORDS, *(name for name in operations if "." not in name)])
        raise ScriptError("unknown-script-name", token, f"There is no operation `{head}` in this hook.{hint}")
    target = scope.find(head)
    if target is None:
        raise scope.unknown_name(Token(head, token.at))
    prefix = f"{target.type.name}."
    if prefix + member not in operations:
        members = [name.removeprefix(prefix) for name in operations if name.startswith(prefix)]
        message = f"`{head}` is of type `{target.type.name}`, which has no operation `{member}` in this hook."
        place = Token(member, token.at + len(head) + 1)
        raise ScriptError("unknown-script-name", place, message + did_you_mean(member, members))
    return operations[prefix + member], [Token(head, token.at)]


def choose_overload(
    operation: Token, signatures: tuple[Signature, ...], words: Sequence[Token], arguments: Sequence[Argument]
) -> Signature:
    types = tuple([argument.type for argument in arguments])
    best = best_overloads(signatures, types)
    if len(best) == 1 or (best and ANY_TAG in types):
        return best[0]
    if best:
        raise wrong_arguments(operation, f"These arguments fit several forms of `{operation.text}`: {_forms(best)}.")
    raise _mismatch(operation, signatures, words, types)


def wrong_arguments(token: Token, message: str) -> ScriptError:
    return ScriptError("wrong-script-arguments", token, message)


def why_unfit(word: Token, given: Type, wanted: Type) -> str:
    value, expected = given._replace(writable=False), wanted._replace(writable=False)
    if is_tag(value) and is_tag(expected) and value != expected:
        declared, needed = (tag.name.removesuffix(".Tag") for tag in (value, expected))
        return f"`{word.text}` is a tag of `{declared}`, but a tag of `{needed}` is needed here."
    if wanted.writable and not given.writable and value in (expected, NULL):
        return f"`{word.text}` can only be read, but a variable that the script may change is needed here."
    if value.name == expected.name and (value.pointer, expected.pointer) == ("ptr", "ptre"):
        return f"`{word.text}` is a `ptr`, which may not edit its object, but a `ptre` is needed here."
    return f"`{word.text}` is of type `{value}`, but `{expected}` is needed here."


def _mismatch(
    operation: Token, signatures: tuple[Signature, ...], words: Sequence[Token], types: tuple[Type, ...]
) -> ScriptError:
    def fitting(signature: Signature) -> int:
        fits = [bool(fit(*pair)) for pair in zip(signature.parameters, types, strict=False)]
        return [*fits, False].index(False)

    # `set` has a form for every type; only those for the first argument are of any help.
    related = [signature for signature in signatures if types and signature.parameters[0].name == types[0].name]
    candidates = related or [signature for signature in signatures if signature.parameters[0].name == "int"]
    candidates = candidates or list(signatures)
    forms = f"It takes {_forms(candidates)}."
    same_length = [signature for signature in candidates if len(signature.parameters) == len(types)]
    if not same_length:
        many = len(types) > max(len(signature.parameters) for signature in candidates)
        amount = "too many" if many else "the wrong number of"
        return wrong_arguments(operation, f"`{operation.text}` has {amount} arguments. {forms}")
    closest = max(same_length, key=fitting)
    index = fitting(closest)
    reason = why_unfit(words[index], types[index], closest.parameters[index])
    return wrong_arguments(words[index], f"{reason} `{closest.name}` takes {_forms(same_length)}.")


def _forms(signatures: Sequence[Signature]) -> str:
    shown = [" ".join(f"[{each}]" for each in signature.parameters) for signature in signatures[:_FORMS_SHOWN]]
    return " or ".join(f"`{form}`" for form in shown)


def list_filter(signature: Signature) -> Signature:
    """A list operation with only the parameters that a `loop` writes out: the object and what filters the list."""
    return signature._replace(parameters=signature.parameters[: signature.parameters.index(SEPARATOR)])
