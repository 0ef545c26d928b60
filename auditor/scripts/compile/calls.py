"""Finding the operation that a statement names, and saying why its arguments do not fit."""

from collections.abc import Sequence

from auditor.scripts.compile.overloads import ANY_TAG, Argument, best_overloads, fit, is_tag
from auditor.scripts.compile.program import Call, Signature, Type
from auditor.scripts.compile.scope import Scope
from auditor.scripts.compile.tokens import ScriptError, Token, is_name, syntax_error, unknown_name
from auditor.scripts.compile.vocabulary import NULL

KEYWORDS = {"var", "const", "if", "else", "loop", "begin", "end", "break", "continue", "return"}
KEYWORDS |= {"debug_log", "debug_impl"}
_FORMS_SHOWN = 4


def find_operation(token: Token, scope: Scope) -> tuple[tuple[Signature, ...], list[Token]]:
    """The overloads, and the object if it is written in front: `unit.getStun x` is `BattleUnit.getStun unit x`."""
    names = scope.hook.names
    if token.text in names.operations:
        return names.operations[token.text], []
    if not is_name(token):
        raise syntax_error(token, f"A statement starts with an operation, as in `add x 1;`, not with `{token.text}`.")
    head, dot, member = token.text.partition(".")
    target = scope.find(head)
    if not dot:
        known = [*KEYWORDS, *(name for name in names.operations if "." not in name)]
        raise unknown_name(token, f"There is no operation `{head}` in this hook.", known, might_be_newer=not target)
    if target is None and head not in names.type_names:
        raise scope.unknown_name(Token(head, token.at))
    owner = target.type.name if target else head
    if signatures := names.operations.get(f"{owner}.{member}"):
        return signatures, [Token(head, token.at)]
    members = [name.removeprefix(f"{owner}.") for name in names.operations if name.startswith(f"{owner}.")]
    subject = f"`{head}` is of type `{owner}`, which" if target else f"The type `{owner}`"
    place = Token(member, token.at + len(head) + 1) if member else token
    raise unknown_name(place, f"{subject} has no operation `{member}` in this hook.", members, bool(members))


def make_call(
    operation: Token, signatures: tuple[Signature, ...], words: Sequence[Token], arguments: Sequence[Argument]
) -> Call:
    types = tuple([argument.type for argument in arguments])
    best = best_overloads(signatures, types)
    if len(best) == 1 or (best and ANY_TAG in types):
        return Call(operation.at, best[0], tuple([argument.operand for argument in arguments]))
    if best:
        raise wrong_arguments(operation, f"These arguments fit several forms of `{operation.text}`: {_forms(best)}.")
    raise _mismatch(operation, signatures, words, types)


def require(word: Token, argument: Argument, wanted: Type) -> None:
    if not fit(wanted, argument.type):
        raise wrong_arguments(word, why_unfit(word, argument.type, wanted))


def wrong_arguments(token: Token, message: str) -> ScriptError:
    return ScriptError("wrong-script-arguments", token, message)


def why_unfit(word: Token, given: Type, wanted: Type) -> str:
    value, expected = given._replace(writable=False), wanted._replace(writable=False)
    if is_tag(value) and is_tag(expected) and value != expected:
        declared, needed = (tag.name.removesuffix(".Tag") for tag in (value, expected))
        return f"`{word.text}` is a tag of `{declared}`, but a tag of `{needed}` is needed here."
    if wanted.writable and not given.writable and value.name in (expected.name, NULL.name):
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
