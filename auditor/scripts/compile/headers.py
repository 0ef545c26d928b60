"""What follows `if`, `else` and `loop`: conditions, counts and lists."""

from collections.abc import Callable
from functools import partial

from auditor.scripts.compile.calls import find_operation, make_call, require, wrong_arguments
from auditor.scripts.compile.overloads import can_be_equal
from auditor.scripts.compile.program import Body, Branch, Comparison, Constant, CountLoop, ListLoop, Signature
from auditor.scripts.compile.scope import Scope
from auditor.scripts.compile.tokens import Token, has_bad_digit, syntax_error, unknown_name
from auditor.scripts.compile.vocabulary import INT, SEPARATOR

_EQUALITIES = ("eq", "neq")
_ORDERINGS = ("lt", "le", "gt", "ge")
_LOOP_COUNTERS = 2  # the engine's own variables for the round and the limit

# Each function here returns its statement, but for the body.


def branch_header(keyword: Token, words: list[Token], scope: Scope) -> Callable[[Body], Branch]:
    join = words[0].text if words and words[0].text in ("and", "or") else ""
    tests = words[1:] if join else words
    if not tests or len(tests) % 3 or (len(tests) > 3 and not join):
        message = "A condition is a test and two values, as in `eq x 1`; several need `and` or `or` before them."
        raise syntax_error(keyword, message)
    comparisons = tuple([_comparison(tests[at], tests[at + 1], tests[at + 2], scope) for at in range(0, len(tests), 3)])
    return partial(Branch, keyword.at, "or" if join == "or" else "and", comparisons)


def _comparison(test: Token, first: Token, second: Token, scope: Scope) -> Comparison:
    if test.text not in _EQUALITIES and test.text not in _ORDERINGS:
        message = f"`{test.text}` is no test. A condition starts with `eq`, `neq`, `lt`, `le`, `gt` or `ge`."
        raise syntax_error(test, message)
    left, right = scope.argument(first), scope.argument(second)
    if test.text in _ORDERINGS:
        require(first, left, INT)
        require(second, right, INT)
    elif not can_be_equal(left.type, right.type, scope.hook.names.types):
        types = " and ".join(f"`{side.type._replace(writable=False)}`" for side in (left, right))
        raise wrong_arguments(second, f"`{first.text}` and `{second.text}` cannot be compared: they are {types}.")
    scope.require_movable(first, left.type)
    scope.require_movable(second, right.type)
    return Comparison(test.text, left.operand, right.operand)


def is_list(source: Token) -> bool:
    return source.text.endswith(".list") and source.text != "Tag.list"


def count_header(keyword: Token, name: Token, source: Token, scope: Scope) -> Callable[[Body], CountLoop]:
    count = None if has_bad_digit(source) else scope.argument(source)  # the engine takes a bad number for none
    if count:
        require(source, count, INT)
    variable = scope.declare(name, INT, _LOOP_COUNTERS)
    return partial(CountLoop, keyword.at, variable, count.operand if count else Constant(0))


def list_header(keyword: Token, name: Token, words: list[Token], scope: Scope) -> Callable[[Body], ListLoop]:
    source = words[0]
    signatures, target = find_operation(source, scope)
    if not target:
        raise syntax_error(source, "A loop needs a variable before the list, as in `battle_game.getUnits.list`.")
    words = target + words[1:]
    whole = {_written_part(signature): signature for signature in signatures}
    call = make_call(source, tuple(whole), words, [scope.argument(word) for word in words])
    signature = whole[call.signature]
    member = signature.parameters[-1]._replace(writable=False)
    if member not in scope.hook.names.types:
        raise unknown_name(source, f"There is no type `{member.name}` in this hook.", (), might_be_newer=False)
    return partial(ListLoop, keyword.at, scope.declare(name, member, _LOOP_COUNTERS), signature, call.arguments)


def _written_part(signature: Signature) -> Signature:
    """A list operation with only the parameters that a `loop` writes out: the object and what filters the list."""
    return signature._replace(parameters=signature.parameters[: signature.parameters.index(SEPARATOR)])
