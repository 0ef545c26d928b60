"""`return`: what each output of the hook holds afterwards."""

from auditor.scripts.compile.calls import require, wrong_arguments
from auditor.scripts.compile.program import Operand, Register, Return
from auditor.scripts.compile.scope import Scope
from auditor.scripts.compile.tokens import Token
from auditor.scripts.compile.vocabulary import Hook


def return_form(hook: Hook) -> str:
    return " ".join(["return", *(output.name for output in hook.returned)]) + ";"


def make_return(keyword: Token, words: list[Token], scope: Scope) -> Return:
    outputs = scope.hook.returned
    if len(words) != len(outputs):
        raise wrong_arguments(keyword, f"In this hook a script ends with `{return_form(scope.hook)}`.")
    sources = [_variable(word, scope) for word in words]
    # The engine assigns only to an output that no other one takes its value from, and swaps the rest.
    waiting = [output if output in sources and output != sources[at] else None for at, output in enumerate(outputs)]
    values: list[Operand] = []
    for word, source, output, waits in zip(words, sources, outputs, waiting, strict=True):
        value = _value(word, output, scope) if source or not waits else output
        values.append(output if waits else value)
    _swap(values, sources, waiting)
    return Return(keyword.at, tuple(values))


def _variable(word: Token, scope: Scope) -> Register | None:
    found = scope.find(word.text)
    return found.operand if found and isinstance(found.operand, Register) and not scope.is_constant(found) else None


def _value(word: Token, output: Register, scope: Scope) -> Operand:
    value = scope.argument(word)
    require(word, value, output.type._replace(writable=False))
    if not value.type.writable and not scope.is_constant(value):
        message = f"`return` refuses `{word.text}`, which can only be read. Copy it first"
        raise wrong_arguments(word, f"{message}: `set {output.name} {word.text};`.")
    return value.operand


def _swap(values: list[Operand], sources: list[Register | None], waiting: list[Register | None]) -> None:
    """This is right for outputs that trade places. In other cases it loses a value, as the engine does."""
    for at, source in enumerate(sources):
        partner = next((other for other, held in enumerate(waiting) if other != at and held == source), None)
        if waiting[at] and partner is not None:
            values[at], values[partner] = values[partner], values[at]
            waiting[at], waiting[partner] = None, waiting[at]
