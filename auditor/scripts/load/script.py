"""Scripts as the rulesets hold them: each distinct one compiled once, and each mistake put at its place."""

from dataclasses import dataclass, replace
from functools import cached_property

from auditor.ruleset.merged import Ruleset
from auditor.scripts.compile import vocabulary
from auditor.scripts.compile.compiler import UNCHECKED, Compiled, compile_script
from auditor.scripts.compile.program import Call, Program, Signature
from auditor.scripts.compile.scope import MOD_PREFIX, Surroundings
from auditor.scripts.compile.tokens import ScriptError, Token
from auditor.scripts.load.places import ScriptPlaces
from auditor.scripts.load.tags import Tags
from auditor.syntax.nodes import Node, Scalar
from auditor.syntax.problems import Problem


@dataclass(frozen=True, eq=False)
class Script:
    hook: str
    name: str  # the one that `new` gave a global script, or empty
    code: Scalar
    program: Program

    @cached_property
    def _places(self) -> ScriptPlaces:
        return ScriptPlaces(self.code)

    def place(self, at: int) -> Node:
        """Where a statement of the program stands in the `.rul` file."""
        return self._places.word_at(at)


class ScriptReader:
    """Scripts must be read in load order: what compiles in one file compiles the same in every later one."""

    def __init__(self, ruleset: Ruleset, tags: Tags, problems: list[Problem]) -> None:
        self._ruleset = ruleset
        self._tags = tags
        self._problems = problems
        self._newer_engine = vocabulary.asks_for_newer_engine(ruleset.mods)
        self._flawless: dict[tuple[vocabulary.Hook, str, str], Program] = {}  # by text and mod
        self._programs: dict[tuple[vocabulary.Hook, Scalar], Program | None] = {}
        self._scripts: dict[tuple[str, Scalar, str], Script | None] = {}

    @property
    def scripts(self) -> list[Script]:
        """One for each place and program, however many aliases and hooks share them."""
        return list({(script.code, script.program): script for script in self._scripts.values() if script}.values())

    def read(self, hook: str, code: Scalar, name: str = "") -> Script | None:
        """None for a script that the game drops."""
        if (hook, code, name) not in self._scripts:
            kind = vocabulary.hook(hook)
            if (kind, code) not in self._programs:
                self._programs[kind, code] = self._program(kind, code)
            program = self._programs[kind, code]
            self._scripts[hook, code, name] = Script(hook, name, code, program) if program else None
        return self._scripts[hook, code, name]

    def _program(self, hook: vocabulary.Hook, code: Scalar) -> Program | None:
        key = hook, code.text, code.source.mod
        if key in self._flawless:
            return self._flawless[key]
        constants = {MOD_PREFIX + mod: offset for mod, offset in self._tags.rule_lists(code).items()}
        compiled = compile_script(code.text, hook, Surroundings(lambda tag: self._tags.owner(tag, code), constants))
        self._report(code, compiled)
        if compiled.program and not compiled.unknown_tags and not compiled.swallowed:
            self._flawless[key] = compiled.program
        return self._outcome(hook, compiled)

    def _outcome(self, hook: vocabulary.Hook, compiled: Compiled) -> Program | None:
        """A script that the game may run, but that is not understood, starts with an operation that nothing
        supports. So no figure passes over it in silence.
        """
        error, tags = compiled.error, compiled.unknown_tags
        if (error and not self._might_compile(error)) or not all(map(self._tags.might_exist, tags)):
            return None
        program = compiled.program or Program(hook.variables, hook.outputs, len(hook.variables), ())
        if doubt := error.token if error else next(iter(tags.values()), None):
            unknown = Call(doubt.at, Signature(f"unchecked script ({doubt.text})", ()), ())
            return replace(program, body=(unknown, *program.body))
        return program

    def _might_compile(self, error: ScriptError) -> bool:
        if error.token.text.startswith(MOD_PREFIX) and error.rule == "unknown-script-name":
            return self._ruleset.missing_master is not None
        return error.rule == UNCHECKED or (error.might_be_newer and self._newer_engine)

    def _report(self, code: Scalar, compiled: Compiled) -> None:
        places = ScriptPlaces(code)

        def place(token: Token) -> Node:
            return places.word_at(token.at, token.text)

        for tag, token in compiled.unknown_tags.items():
            self._tags.report_undeclared(tag, place(token), "the game drops this script")
        for token in compiled.swallowed:
            message = f"A `;` is missing after `{token.text}`, so the game skips the statement on the next line."
            self._problems.append(Problem(place(token), message, rule="swallowed-statement"))
        error = compiled.error
        if error is None:
            return
        if not self._might_compile(error):
            self._problems.append(Problem(place(error.token), error.message, rule=error.rule))
        elif error.rule == UNCHECKED or error.might_be_newer:
            doubt = " The engine that the mod asks for may have it." if error.might_be_newer else ""
            message = f"{error.message}{doubt} The rest of this script was not checked."
            self._problems.append(Problem(place(error.token), message, rule=UNCHECKED))
