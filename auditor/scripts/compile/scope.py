"""The names that a statement can use, and the room that is left for variables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from auditor.scripts.compile.overloads import ANY_TAG, Argument, is_tag
from auditor.scripts.compile.program import Constant, Null, Register, Tag, Text, Type
from auditor.scripts.compile.tokens import ScriptError, Token, is_name, syntax_error, unknown_name, unquote
from auditor.scripts.compile.vocabulary import INT, NULL, POSITION, RULES, SEPARATOR, TEXT, Hook, tag_type
from auditor.syntax.scalars import read_int

TAG_PREFIX = "Tag."
MOD_PREFIX = "RuleList."
REGISTER_BYTES = 512  # for all variables that are alive at once, in a 64-bit build

Mark = tuple[int, int]  # how many names there were, and how many bytes they took


@dataclass(frozen=True)
class Surroundings:
    """What the rulesets add to the names of a hook."""

    tag_owner: Callable[[str], str | None]  # None for a tag that is not declared, or not yet
    constants: Mapping[str, int]


class Scope:
    def __init__(self, hook: Hook, surroundings: Surroundings) -> None:
        self.hook = hook
        self._surroundings = surroundings
        self._names = {"null": Argument(Null(), NULL), "__": Argument(Null(), SEPARATOR)}
        self._used_bytes = 0
        self.slots = len(hook.variables)
        self.unknown_tags: dict[str, Token] = {}  # each with its first use
        for variable in hook.variables:
            self._names[variable.name] = Argument(variable, variable.type)
            if variable.name != RULES:
                self._take_room(variable.type)

    def find(self, name: str) -> Argument | None:
        found = self._names.get(name)
        if found is not None:
            return found
        if name.startswith(TAG_PREFIX):
            tag = name.removeprefix(TAG_PREFIX)
            owner = self._surroundings.tag_owner(tag)
            return Argument(Tag(owner, tag), tag_type(owner)) if owner else None
        value = self.hook.names.constants.get(name, self._surroundings.constants.get(name))
        return None if value is None else Argument(Constant(value), INT)

    def argument(self, token: Token) -> Argument:
        """An unknown tag is noted and fits anywhere, so that the rest of the script is still checked."""
        if found := self.find(token.text):
            return found
        if token.text.startswith(TAG_PREFIX):
            tag = token.text.removeprefix(TAG_PREFIX)
            self.unknown_tags.setdefault(tag, token)
            return Argument(Tag("", tag), ANY_TAG)
        if token.text.startswith('"'):
            return Argument(Text(unquote(token.text)), TEXT)
        if is_name(token):
            raise self.unknown_name(token)
        value = read_int(token.text)
        if value is None:
            raise syntax_error(token, f"`{token.text}` has a digit that its base does not allow.")
        return Argument(Constant(value), INT)

    def unknown_name(self, token: Token) -> ScriptError:
        name = token.text
        message = f"There is no variable or constant `{name}` here."
        if self._surroundings.tag_owner(name):
            return unknown_name(token, f"{message} Did you mean `{TAG_PREFIX}{name}`?", (), might_be_newer=False)
        if name.startswith(MOD_PREFIX):
            message = f"No mod with the id `{name.removeprefix(MOD_PREFIX)}` is loaded, so there is no `{name}`."
            return unknown_name(token, message, self._surroundings.constants, might_be_newer=False)
        return unknown_name(token, message, [*self._names, *self.hook.names.constants], name.isupper())

    def is_constant(self, argument: Argument) -> bool:
        return not isinstance(argument.operand, Register) or argument.operand.name == RULES

    def define(self, token: Token, argument: Argument) -> None:
        if self.find(token.text) or token.text == "_":
            raise syntax_error(token, f"The name `{token.text}` is already taken in this script or its hook.")
        # A loop takes any word for a name, but a number or text never stands for its variable.
        self._names[token.text if is_name(token) else f" {len(self._names)}"] = argument

    def require_movable(self, token: Token, value: Type) -> None:
        if value.name == self.hook.immovable:
            message = f"The game cannot compare a `{value.name}` in this hook, or keep one in a variable."
            raise ScriptError("wrong-script-arguments", token, f"{message} Its operations are safe on null.")

    def declare(self, token: Token, value: Type, counters: int = 0) -> Register:
        """A new variable; a loop also needs room for its hidden counters."""
        self.require_movable(token, value)
        register = Register(self.slots, token.text, value._replace(writable=True))
        self.define(token, Argument(register, register.type))
        self.slots += 1
        for taken in (*[INT] * counters, value):
            self._take_room(taken)
        if self._used_bytes > REGISTER_BYTES:
            message = f"There is no room for `{token.text}`: a script has {REGISTER_BYTES} bytes for its variables."
            raise syntax_error(token, f"{message} Declare some inside `begin;` and `end;`, which frees them.")
        return register

    def mark(self) -> Mark:
        return len(self._names), self._used_bytes

    def forget_since(self, mark: Mark) -> None:
        count, self._used_bytes = mark
        while len(self._names) > count:
            self._names.popitem()

    def _take_room(self, value: Type) -> None:
        size, alignment = _layout(value)
        self._used_bytes += -self._used_bytes % alignment + size


def _layout(value: Type) -> tuple[int, int]:
    """Size and alignment in bytes."""
    if value.pointer or value.name == TEXT.name:
        return 8, 8
    if value.name == POSITION.name:
        return 6, 2
    return (2, 2) if is_tag(value) else (4, 4)
