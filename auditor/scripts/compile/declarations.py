"""`var` and `const`: the names that a script adds."""

from auditor.scripts.compile.calls import KEYWORDS, make_call, why_unfit, wrong_arguments
from auditor.scripts.compile.overloads import ANY_TAG, Argument, is_tag
from auditor.scripts.compile.program import Call, Type
from auditor.scripts.compile.scope import Scope
from auditor.scripts.compile.tokens import Token, has_bad_digit, is_name, syntax_error, unknown_name

# Operations and types that the engine keeps for itself.
_RESERVED = ("exit", "goto", "call", "test_eq", "test_le", "debug_assert", "debug_flush", "label")


def declare_variable(keyword: Token, words: list[Token], scope: Scope) -> Call:
    """The operation that gives the variable its first value."""
    declared, name, written = _parts(keyword, words, scope)
    written = [word for word in written if not has_bad_digit(word)]  # the engine takes this for no value
    values = [scope.argument(word) for word in written]
    register = scope.declare(name, declared)
    operation = Token("set" if values else "clear", keyword.at)
    signatures = scope.hook.names.operations[operation.text]
    return make_call(operation, signatures, [name, *written], [Argument(register, register.type), *values])


def declare_constant(keyword: Token, words: list[Token], scope: Scope) -> None:
    declared, name, (word,) = _parts(keyword, words, scope)
    value = scope.argument(word)
    if not scope.is_constant(value):
        raise wrong_arguments(word, f"`{word.text}` is a variable, but `const` needs a fixed value.")
    if value.type != declared and not (value.type == ANY_TAG and is_tag(declared)):
        raise wrong_arguments(word, why_unfit(word, value.type, declared))
    scope.define(name, Argument(value.operand, declared))


def _parts(keyword: Token, words: list[Token], scope: Scope) -> tuple[Type, Token, list[Token]]:
    """The type, the name and the value, if there is one."""
    pointer = words[0].text if words and words[0].text in ("ptr", "ptre") else ""
    words = words[1:] if pointer else words
    if len(words) != 3 and (len(words) != 2 or keyword.text == "const"):
        message = f"`{keyword.text}` takes a type, a name and a value, as in `{keyword.text} int count 0;`."
        raise syntax_error(keyword, message)
    declared = _type(words[0], pointer, scope)
    _check_name(words[1], scope)
    return declared, words[1], words[2:]


def _type(word: Token, pointer: str, scope: Scope) -> Type:
    names = scope.hook.names
    if Type(word.text, pointer) in names.types:
        return Type(word.text, pointer)
    if word.text in names.type_names:
        need = f"cannot be a `{pointer}`" if pointer else "needs `ptr` (to read) or `ptre` (to edit) before it"
        raise syntax_error(word, f"The type `{word.text}` {need}.")
    raise unknown_name(word, f"There is no type `{word.text}` in this hook.", names.type_names, word.text[0].isupper())


def _check_name(word: Token, scope: Scope) -> None:
    name, names = word.text, scope.hook.names
    if not is_name(word) or "." in name:
        raise syntax_error(word, f"`{name}` cannot name a variable: use letters, `_` and, after those, digits.")
    if name in KEYWORDS or name in _RESERVED or name in names.operations or name in names.type_names:
        raise syntax_error(word, f"`{name}` cannot name a variable, because an operation or a type has that name.")
