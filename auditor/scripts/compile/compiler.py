"""Compile the text of a script, accepting and refusing what the engine does: its statements and their blocks."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from auditor.scripts.compile.calls import KEYWORDS, find_operation, make_call, wrong_arguments
from auditor.scripts.compile.declarations import declare_constant, declare_variable
from auditor.scripts.compile.headers import branch_header, count_header, is_list, list_header
from auditor.scripts.compile.program import Body, Branch, Break, Continue, If, Program, Statement
from auditor.scripts.compile.returns import make_return, return_form
from auditor.scripts.compile.scope import Mark, Scope, Surroundings
from auditor.scripts.compile.tokens import (
    MOST_ARGUMENTS,
    ScriptError,
    Token,
    missing_semicolon,
    statements,
    syntax_error,
)
from auditor.scripts.compile.vocabulary import SEPARATOR, Hook

NESTING = 100  # blocks inside each other; the engine has no limit, and real scripts stay under 20
UNCHECKED = "unchecked-script"  # the rule for a script that the engine may well accept


@dataclass(frozen=True)
class Compiled:
    program: Program | None  # None if there is an error
    error: ScriptError | None  # the first; the engine looks no further either
    unknown_tags: dict[str, Token]  # these do not count as errors here: something unread may declare them
    swallowed: list[Token]  # the last words of statements that lack a `;`, where the engine does not notice


def compile_script(code: str, hook: Hook, surroundings: Surroundings) -> Compiled:
    compiler = _Compiler(code, Scope(hook, surroundings))
    try:
        return Compiled(compiler.run(), None, compiler.scope.unknown_tags, compiler.swallowed)
    except ScriptError as error:
        return Compiled(None, error.with_traceback(None), compiler.scope.unknown_tags, compiler.swallowed)


@dataclass
class _Block:
    """A block that has not met its `end`."""

    opener: Token
    mark: Mark
    finish: Callable[[Body], Statement] | None = None  # None for `begin`, which leaves only its statements
    branch: Callable[[Body], Branch] | None = None  # the open one of an `if` that can still take an `else`
    branches: list[Branch] = field(default_factory=list)  # those before it
    body: list[Statement] = field(default_factory=list)
    last_closed: "tuple[_Block, Token] | None" = None  # the latest block inside this one, with its `end`


class _Compiler:
    def __init__(self, code: str, scope: Scope) -> None:
        self.code = code
        self.hook = scope.hook
        self.scope = scope
        self.swallowed: list[Token] = []
        self.blocks = [_Block(Token("", 0), scope.mark())]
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
            opener = self._likely_open(self.blocks[-1]).opener
            raise syntax_error(opener, f"An `end;` is missing, for this `{opener.text}` or for a block inside it.")
        if not self.previous.text:
            raise syntax_error(self.previous, f"This script is empty; it needs at least `{return_form(self.hook)}`.")
        raise syntax_error(self.previous, f"The last statement of the script must be `{return_form(self.hook)}`.")

    def _likely_open(self, block: _Block) -> _Block:
        """Judging by the indent, an inner block may have taken the `end` that was meant for the one around it."""
        while block.last_closed:
            inner, end = block.last_closed
            if not self._indent(end) <= self._indent(block.opener) < self._indent(inner.opener):
                break
            block = inner
        return block

    def _indent(self, token: Token) -> int:
        return token.at - self.code.rfind("\n", 0, token.at)

    def _unended(self, words: list[Token]) -> Token | None:
        """The word after which a new line starts with an operation, although no `;` came."""
        for last, word in pairwise(words):
            if "\n" in self.code[last.at : word.at] and self._is_operation(word.text):
                return last
        return None

    def _is_operation(self, name: str) -> bool:
        head, dot, _ = name.partition(".")
        return name in KEYWORDS or name in self.hook.names.operations or bool(dot and self.scope.find(head))

    def _check_place(self, operation: Token, words: list[Token]) -> None:
        name, previous = operation.text, self.previous.text
        if previous in ("return", "break", "continue") and name not in ("end", "else"):
            raise syntax_error(operation, f"This statement follows `{previous}`, so it could never run.")
        if name in ("var", "const") and previous not in ("", "var", "const", "if", "else", "begin", "loop"):
            message = f"`{name}` must come before all other statements of the script or of its block."
            raise syntax_error(operation, message)
        if len(words) > MOST_ARGUMENTS:
            raise syntax_error(words[MOST_ARGUMENTS], f"A statement takes at most {MOST_ARGUMENTS} arguments.")
        if words and name in ("begin", "end", "break", "continue"):
            raise syntax_error(words[0], f"`{name}` takes no arguments: write `{name};`.")

    def _statement(self, operation: Token, words: list[Token]) -> None:
        self._check_place(operation, words)
        if operation.text not in KEYWORDS:
            self._call(operation, words)
            return
        match operation.text:
            case "var":
                self._add(declare_variable(operation, words, self.scope))
            case "const":
                declare_constant(operation, words, self.scope)
            case "if":
                self._open(operation).branch = branch_header(operation, words, self.scope)
            case "else":
                self._else(operation, words)
            case "loop":
                self._loop(operation, words)
            case "begin":
                self._open(operation)
            case "end":
                self._end(operation)
            case "break" | "continue":
                self._jump(operation)
            case "return":
                self._add(make_return(operation, words, self.scope))
            case "debug_log":  # outside debug mode the engine does not look at its arguments
                self._ignore([operation, *words])
            case "debug_impl":
                if len(words) != 1:
                    raise wrong_arguments(operation, "`debug_impl` takes one value. Use `debug_log`.")
                self.scope.argument(words[0])

    def _add(self, statement: Statement) -> None:
        self.blocks[-1].body.append(statement)

    def _ignore(self, words: list[Token]) -> None:
        if end := self._unended(words):
            self.swallowed.append(end)

    def _call(self, operation: Token, words: list[Token]) -> None:
        if operation.text.endswith((".init", ".list")) and any(word.text == SEPARATOR.name for word in words):
            raise ScriptError(UNCHECKED, operation, "This goes through a list without `loop`.")
        signatures, target = find_operation(operation, self.scope)
        words = target + words
        self._add(make_call(operation, signatures, words, [self.scope.argument(word) for word in words]))

    def _open(self, opener: Token) -> _Block:
        if len(self.blocks) > NESTING:
            raise ScriptError(UNCHECKED, opener, f"Blocks are nested over {NESTING} deep here.")
        self.blocks.append(_Block(opener, self.scope.mark()))
        return self.blocks[-1]

    def _end(self, keyword: Token) -> None:
        if len(self.blocks) == 1:
            raise syntax_error(keyword, "This `end` closes no `if`, `loop` or `begin`.")
        block = self.blocks.pop()
        self.blocks[-1].last_closed = block, keyword
        self.scope.forget_since(block.mark)
        if block.branch:
            self._add(If(block.opener.at, (*block.branches, block.branch(tuple(block.body))), ()))
        elif block.finish:
            self._add(block.finish(tuple(block.body)))
        else:
            self.blocks[-1].body += block.body

    def _else(self, keyword: Token, words: list[Token]) -> None:
        block = self.blocks[-1]
        if block.branch is None:
            raise syntax_error(keyword, "This `else` belongs to no `if`, or follows its plain `else;`.")
        if words and words[0].text == "if":
            raise syntax_error(words[0], "The condition comes straight after `else`, without `if`.")
        block.branches.append(block.branch(tuple(block.body)))
        block.body = []
        # The engine reads the condition before it drops the variables of the last branch.
        block.branch = branch_header(keyword, words, self.scope) if words else None
        block.finish = lambda body: If(block.opener.at, tuple(block.branches), body)
        self.scope.forget_since(block.mark)

    def _loop(self, keyword: Token, words: list[Token]) -> None:
        if len(words) < 3 or words[0].text != "var":
            raise syntax_error(keyword, "`loop` takes `var`, a name, and a count or a list, as in `loop var i 10;`.")
        block, name, source = self._open(keyword), words[1], words[2:]
        if is_list(source[0]):
            block.finish = list_header(keyword, name, source, self.scope)
        else:
            block.finish = count_header(keyword, name, source[0], self.scope)
            self._ignore(source)

    def _jump(self, keyword: Token) -> None:
        if not any(block.opener.text == "loop" for block in self.blocks):
            raise syntax_error(keyword, f"This `{keyword.text}` is not inside a `loop`.")
        self._add(Break(keyword.at) if keyword.text == "break" else Continue(keyword.at))
