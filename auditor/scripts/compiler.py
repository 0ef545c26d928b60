"""Compile the text of a script, accepting and refusing what the engine does."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from auditor.scripts.api import INT, Hook
from auditor.scripts.calls import KEYWORDS, choose_overload, find_operation, list_filter, why_unfit, wrong_arguments
from auditor.scripts.overloads import ANY_TAG, Argument, can_be_equal, fit, is_tag
from auditor.scripts.program import (
    Body,
    Branch,
    Break,
    Call,
    Comparison,
    Continue,
    CountLoop,
    If,
    ListLoop,
    Program,
    Return,
    Statement,
    Type,
)
from auditor.scripts.scope import Scope, Surroundings
from auditor.scripts.tokens import (
    MOST_ARGUMENTS,
    ScriptError,
    Token,
    is_name,
    missing_semicolon,
    statements,
    syntax_error,
)
from auditor.spelling import did_you_mean

NESTING = 100  # blocks inside each other; the engine has no limit, and real scripts stay under 20
CONDITIONS = ("eq", "neq", "lt", "le", "gt", "ge")
_RESERVED = ("exit", "goto", "call", "test_eq", "test_le", "debug_impl", "debug_flush", "debug_assert", "label")


@dataclass(frozen=True)
class Compiled:
    program: Program | None  # None if there is an error or an unknown tag
    error: ScriptError | None  # the first; the engine looks no further either
    unknown_tags: dict[str, Token]
    swallowed: list[Token]  # the last words of statements that lack a `;`, where the engine does not notice


def compile_script(code: str, hook: Hook, surroundings: Surroundings) -> Compiled:
    compiler = _Compiler(code, hook, Scope(hook, surroundings))
    unknown_tags = compiler.scope.unknown_tags
    try:
        program = compiler.run()
    except ScriptError as error:
        return Compiled(None, error, unknown_tags, compiler.swallowed)
    return Compiled(None if unknown_tags else program, None, unknown_tags, compiler.swallowed)


@dataclass
class _Block:
    """A block that has not met its `end`."""

    opener: Token
    mark: tuple[int, int]
    finish: Callable[[Body], Body]  # what the block adds to the one around it
    branches: list[Branch] | None = None  # of an `if` that can still take an `else`
    body: list[Statement] = field(default_factory=list)


class _Compiler:
    def __init__(self, code: str, hook: Hook, scope: Scope) -> None:
        self.code = code
        self.hook = hook
        self.scope = scope
        self.swallowed: list[Token] = []
        self.blocks = [_Block(Token("", 0), scope.mark(), lambda body: body)]
        self.previous = Token("", 0)  # the operation of the last statement

    def run(self) -> Program:
        stray = None
        for words in statements(self.code):
            if words[0].text == ";":
                stray = words[0]
                break
            try:
                self._statement(words[0], words[1:])
            except ScriptError as error:
                end = self._unended(words)
                raise (missing_semicolon(end) if end else error) from None
            self.previous = words[0]
        self._check_ending(stray)
        return Program(self.hook.variables, self.hook.outputs, self.scope.slots, tuple(self.blocks[0].body))

    def _check_ending(self, stray: Token | None) -> None:
        if len(self.blocks) == 1 and self.previous.text == "return":
            return
        if stray:
            raise syntax_error(stray, "This `;` ends no statement, and the game takes it for the end of the script.")
        if len(self.blocks) > 1:
            opener = self.blocks[-1].opener
            raise syntax_error(opener, f"An `end;` is missing, for this `{opener.text}` or for a block inside it.")
        raise syntax_error(self.previous, f"The last statement of the script must be `{self._return_form()}`.")

    def _unended(self, words: list[Token]) -> Token | None:
        """The word after which a new line starts with an operation, although no `;` came."""
        for last, word in pairwise(words):
            if "\n" in self.code[last.at : word.at] and self._is_operation(word.text):
                return last
        return None

    def _is_operation(self, name: str) -> bool:
        head, dot, _ = name.partition(".")
        return name in KEYWORDS or name in self.hook.names.operations or bool(dot and self.scope.find(head))

    def _statement(self, operation: Token, words: list[Token]) -> None:
        name = operation.text
        if self.previous.text in ("return", "break", "continue") and name not in ("end", "else"):
            raise syntax_error(operation, f"This statement follows `{self.previous.text}`, so it could never run.")
        if len(words) > MOST_ARGUMENTS:
            raise syntax_error(words[MOST_ARGUMENTS], f"A statement takes at most {MOST_ARGUMENTS} arguments.")
        if words and name in ("begin", "end", "break", "continue"):
            raise syntax_error(words[0], f"`{name}` takes no arguments: write `{name};`.")
        match name:
            case "var" | "const":
                self._declaration(operation, words)
            case "if":
                self._branch(operation, operation, words, [])
            case "else":
                self._else(operation, words)
            case "loop":
                self._loop(operation, words)
            case "begin":
                self._open(operation, self.scope.mark(), lambda body: body)
            case "end":
                self._end(operation)
            case "break" | "continue":
                self._jump(operation)
            case "return":
                self._return(operation, words)
            case "debug_log":  # outside debug mode the engine does not look at its arguments
                self._ignore([operation, *words])
            case "debug_impl" if len(words) == 1:
                self.scope.argument(words[0])
            case _:
                self._call(operation, words)

    def _add(self, statement: Statement) -> None:
        self.blocks[-1].body.append(statement)

    def _ignore(self, words: list[Token]) -> None:
        if end := self._unended(words):
            self.swallowed.append(end)

    def _call(self, operation: Token, words: list[Token], arguments: list[Argument] | None = None) -> None:
        signatures, target = find_operation(operation, self.hook, self.scope)
        words = target + words
        arguments = arguments or [self.scope.argument(word) for word in words]
        signature = choose_overload(operation, signatures, words, arguments)
        self._add(Call(operation.at, signature, tuple([argument.operand for argument in arguments])))

    def _declaration(self, keyword: Token, words: list[Token]) -> None:
        if self.previous.text not in ("", "var", "const", "if", "else", "begin", "loop"):
            message = f"`{keyword.text}` must come before all other statements of the script or of its block."
            raise syntax_error(keyword, message)
        pointer = words[0].text if words and words[0].text in ("ptr", "ptre") else ""
        words = words[1:] if pointer else words
        if len(words) != 3 and (len(words) != 2 or keyword.text == "const"):
            message = f"`{keyword.text}` takes a type, a name and a value, as in `{keyword.text} int count 0;`."
            raise syntax_error(keyword, message)
        declared, name = self._type(words[0], pointer), words[1]
        self._check_name(name)
        values = [self.scope.argument(word) for word in words[2:]]
        if keyword.text == "const":
            self._constant(name, declared, words[2], values[0])
        else:
            register = self.scope.declare(name, declared)
            operation = Token("set" if values else "clear", keyword.at)
            self._call(operation, words[1:], [Argument(register, register.type), *values])

    def _constant(self, name: Token, declared: Type, word: Token, value: Argument) -> None:
        if not self.scope.is_constant(value):
            raise wrong_arguments(word, f"`{word.text}` is a variable, but `const` needs a fixed value.")
        if value.type != declared and not (value.type == ANY_TAG and is_tag(declared)):
            raise wrong_arguments(word, why_unfit(word, value.type, declared))
        self.scope.define(name, Argument(value.operand, declared))

    def _type(self, word: Token, pointer: str) -> Type:
        types = self.hook.names.types
        if Type(word.text, pointer) in types:
            return Type(word.text, pointer)
        names = [each.name for each in types]
        if word.text in names:
            need = f"cannot be a `{pointer}`" if pointer else "needs `ptr` (to read) or `ptre` (to edit) before it"
            raise syntax_error(word, f"The type `{word.text}` {need}.")
        message = f"There is no type `{word.text}` in this hook.{did_you_mean(word.text, names)}"
        raise ScriptError("unknown-script-name", word, message)

    def _check_name(self, word: Token) -> None:
        name, names = word.text, self.hook.names
        if not is_name(word) or "." in name:
            raise syntax_error(word, f"`{name}` cannot name a variable: use letters, `_` and, after those, digits.")
        if name in (*KEYWORDS, *_RESERVED) or name in names.operations or any(name == t.name for t in names.types):
            raise syntax_error(word, f"`{name}` cannot name a variable, because an operation or a type has that name.")

    def _open(self, opener: Token, mark: tuple[int, int], finish: Callable[[Body], Body]) -> _Block:
        if len(self.blocks) > NESTING:
            raise ScriptError("script-too-deep", opener, f"Blocks are nested over {NESTING} deep here.")
        self.blocks.append(_Block(opener, mark, finish))
        return self.blocks[-1]

    def _close(self) -> Body:
        block = self.blocks.pop()
        self.scope.forget_since(block.mark)
        return block.finish(tuple(block.body))

    def _end(self, keyword: Token) -> None:
        if len(self.blocks) == 1:
            raise syntax_error(keyword, "This `end` closes no `if`, `loop` or `begin`.")
        block = self.blocks[-1]
        finished = self._close()
        if block.branches is not None:
            finished = (If(block.opener.at, tuple(block.branches), ()),)
        self.blocks[-1].body += finished

    def _branch(self, opener: Token, keyword: Token, words: list[Token], branches: list[Branch]) -> None:
        joined = bool(words) and words[0].text in ("and", "or")
        comparisons = self._comparisons(keyword, words[1:] if joined else words, joined)

        def finish(body: Body) -> Body:
            branches.append(Branch(keyword.at, "or" if words[0].text == "or" else "and", comparisons, body))
            return ()

        self._open(opener, self.scope.mark(), finish).branches = branches

    def _else(self, keyword: Token, words: list[Token]) -> None:
        opener, branches = self.blocks[-1].opener, self.blocks[-1].branches
        if branches is None:
            raise syntax_error(keyword, "This `else` belongs to no `if`, or follows its plain `else;`.")
        if words and words[0].text == "if":
            raise syntax_error(words[0], "The condition comes straight after `else`, without `if`.")
        # The engine reads the condition before it drops the variables of the last branch.
        mark = self.blocks[-1].mark
        block = self.blocks.pop()
        block.finish(tuple(block.body))
        if words:
            self._branch(opener, keyword, words, branches)
        else:
            self._open(opener, mark, lambda body: (If(opener.at, tuple(branches), body),))
        self.blocks[-1].mark = mark
        self.scope.forget_since(mark)

    def _comparisons(self, keyword: Token, words: list[Token], joined: bool) -> tuple[Comparison, ...]:
        if not words or len(words) % 3 or (len(words) > 3 and not joined):
            message = "A condition is a test and two values, as in `eq x 1`; several need `and` or `or` before them."
            raise syntax_error(keyword, message)
        return tuple(self._comparison(*words[start : start + 3]) for start in range(0, len(words), 3))

    def _comparison(self, test: Token, first: Token, second: Token) -> Comparison:
        if test.text not in CONDITIONS:
            message = f"`{test.text}` is no test. A condition starts with `eq`, `neq`, `lt`, `le`, `gt` or `ge`."
            raise syntax_error(test, message)
        left, right = self.scope.argument(first), self.scope.argument(second)
        if test.text not in ("eq", "neq"):
            self._require(first, left, INT)
            self._require(second, right, INT)
        elif not can_be_equal(left.type, right.type, self.hook.names.types):
            types = " and ".join(f"`{side.type._replace(writable=False)}`" for side in (left, right))
            raise wrong_arguments(second, f"`{first.text}` and `{second.text}` cannot be compared: they are {types}.")
        return Comparison(test.text, left.operand, right.operand)

    def _require(self, word: Token, argument: Argument, wanted: Type) -> None:
        if not fit(wanted, argument.type):
            raise wrong_arguments(word, why_unfit(word, argument.type, wanted))

    def _loop(self, keyword: Token, words: list[Token]) -> None:
        if len(words) < 3 or words[0].text != "var":
            raise syntax_error(keyword, "`loop` takes `var`, a name, and a count or a list, as in `loop var i 10;`.")
        _, name, source, *rest = words
        mark = self.scope.mark()
        if source.text.endswith(".list") and source.text != "Tag.list":
            self._open(keyword, mark, self._list_loop(keyword, name, source, rest))
            return
        count = self.scope.argument(source)
        self._require(source, count, INT)
        self._ignore([source, *rest])
        variable = self.scope.declare(name, INT, counters=2)
        self._open(keyword, mark, lambda body: (CountLoop(keyword.at, variable, count.operand, body),))

    def _list_loop(self, keyword: Token, name: Token, source: Token, words: list[Token]) -> Callable[[Body], Body]:
        signatures, target = find_operation(source, self.hook, self.scope)
        if not target:
            raise syntax_error(source, "A loop needs a variable before the list, as in `battle_game.getUnits.list`.")
        arguments = [self.scope.argument(word) for word in target + words]
        filters = {list_filter(signature): signature for signature in signatures}
        signature = filters[choose_overload(source, tuple(filters), target + words, arguments)]
        member = signature.parameters[-1]._replace(writable=False)
        if member not in self.hook.names.types:
            raise ScriptError("unknown-script-name", source, f"There is no type `{member.name}` in this hook.")
        variable = self.scope.declare(name, member, counters=2)
        operands = tuple(argument.operand for argument in arguments)
        return lambda body: (ListLoop(keyword.at, variable, signature, operands, body),)

    def _jump(self, keyword: Token) -> None:
        if not any(block.opener.text == "loop" for block in self.blocks):
            raise syntax_error(keyword, f"This `{keyword.text}` is not inside a `loop`.")
        self._add(Break(keyword.at) if keyword.text == "break" else Continue(keyword.at))

    def _return(self, keyword: Token, words: list[Token]) -> None:
        outputs = () if self.hook.bare_return else self.hook.outputs
        if len(words) != len(outputs):
            raise wrong_arguments(keyword, f"In this hook a script ends with `{self._return_form()}`.")
        values = [self.scope.argument(word) for word in words]
        for word, value, output in zip(words, values, outputs, strict=True):
            self._require(word, value, output.type._replace(writable=False))
            if not value.type.writable and not self.scope.is_constant(value):
                message = f"`return` refuses `{word.text}`, which can only be read. Copy it first"
                raise wrong_arguments(word, f"{message}: `set {output.name} {word.text};`.")
        self._add(Return(keyword.at, tuple(value.operand for value in values)))

    def _return_form(self) -> str:
        outputs = () if self.hook.bare_return else self.hook.outputs
        return " ".join(["return", *(output.name for output in outputs)]) + ";"
