"""Scripts as the rulesets hold them: each distinct one compiled once, and each mistake put at its place."""

from dataclasses import dataclass

from auditor.loading.nodes import Node, Scalar
from auditor.loading.problems import Problem
from auditor.loading.ruleset import Ruleset
from auditor.scripts import api
from auditor.scripts.compiler import Compiled, compile_script
from auditor.scripts.places import place_in
from auditor.scripts.program import Program
from auditor.scripts.scope import Surroundings
from auditor.scripts.tags import Tags
from auditor.scripts.tokens import Token

_MOD_PREFIX = "RuleList."


@dataclass(frozen=True, eq=False)
class Script:
    hook: str
    name: str  # the one that `new` gave a global script, or empty
    code: Scalar
    program: Program

    def place(self, at: int) -> Node:
        """Where a statement of the program stands in the `.rul` file."""
        return place_in(self.code, at)


class ScriptReader:
    """Scripts must be read in load order: what compiles in one file compiles the same in every later one."""

    def __init__(self, ruleset: Ruleset, tags: Tags, problems: list[Problem]) -> None:
        self._ruleset = ruleset
        self._tags = tags
        self._problems = problems
        self._compiled: dict[tuple[api.Hook, str, str], Compiled] = {}
        self._scripts: dict[tuple[str, Scalar, str], Script | None] = {}

    @property
    def scripts(self) -> list[Script]:
        return list(filter(None, self._scripts.values()))

    def read(self, hook: str, code: Scalar, name: str = "") -> Script | None:
        """None for a script that the game drops."""
        if (hook, code, name) not in self._scripts:
            compiled = self._compile(api.hook(hook), code)
            self._report(code, compiled)
            self._scripts[hook, code, name] = Script(hook, name, code, compiled.program) if compiled.program else None
        return self._scripts[hook, code, name]

    def _compile(self, hook: api.Hook, code: Scalar) -> Compiled:
        key = hook, code.text, code.source.mod
        if key not in self._compiled or self._compiled[key].program is None:
            constants = {_MOD_PREFIX + mod: offset for mod, offset in self._tags.rule_lists(code).items()}
            surroundings = Surroundings(lambda tag: self._tags.owner(tag, code), constants)
            self._compiled[key] = compile_script(code.text, hook, surroundings)
        return self._compiled[key]

    def _report(self, code: Scalar, compiled: Compiled) -> None:
        def place(token: Token) -> Node:
            return place_in(code, token.at, token.text)

        for tag, token in compiled.unknown_tags.items():
            self._tags.report_undeclared(tag, place(token), "the game drops this script")
        for token in compiled.swallowed:
            message = f"A `;` is missing after `{token.text}`, so the game skips the statement on the next line."
            self._problems.append(Problem("swallowed-statement", place(token), message))
        error = compiled.error
        if error and not self._might_be_supplied(error.token.text):
            self._problems.append(Problem(error.rule, place(error.token), error.message))

    def _might_be_supplied(self, word: str) -> bool:
        return word.startswith(_MOD_PREFIX) and self._ruleset.missing_master is not None
