"""The global scripts of one hook, under `extended: scripts:`, as files add, replace and delete them."""

from dataclasses import dataclass

from auditor.ruleset.merged import Ruleset
from auditor.scripts.load.equal_offsets import engine_order
from auditor.scripts.load.script import Script, ScriptReader
from auditor.spelling import did_you_mean
from auditor.syntax.nodes import Map, Node, Scalar, items_of, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_float

VERBS = ("delete", "new", "update", "override", "ignore")
_OFFSET_SCALE = 100  # offsets count in hundredths
_OFFSET_LIMIT = 100
_MOST_SCRIPTS = 254


@dataclass
class _Event:
    offset: int
    script: Script
    name: Scalar | None


class GlobalScripts:
    def __init__(self, hook: str, ruleset: Ruleset, reader: ScriptReader, problems: list[Problem]) -> None:
        self._hook = hook
        self._ruleset = ruleset
        self._reader = reader
        self._problems = problems
        self._events: dict[str | Node, _Event] = {}  # by name; one without a name goes by its place
        self._dropped: set[str] = set()  # names whose scripts have a mistake that is already reported

    def load(self, listed: Node) -> None:
        """The engine goes through a block of keys as it does through a list."""
        loose = next((key for key, value in pairs_of(listed) if not isinstance(value, Map)), None)
        if loose:
            self._refuse(loose, "A global script must start with `- `")
            return
        for block in (*items_of(listed), *(value for _, value in pairs_of(listed))):
            if isinstance(block, Map):
                self._load(block)

    def _load(self, block: Map) -> None:
        verbs = [verb for verb in VERBS if verb in block.by_key]
        verb = verbs[0] if verbs else ""
        name = block.get(verb) if verb else None
        if len(verbs) > 1:
            self._refuse(block.key(verbs[1]) or block, f"A script takes only one of `{verb}` and `{verbs[1]}`")
        elif name is None:
            self._define(block, verb, None)
        elif not isinstance(name, Scalar):
            return
        elif not name.text:
            self._refuse(block.key(verb) or block, f"`{verb}` needs the name of a script")
        elif verb == "delete":
            if self._events.pop(name.text, None) is None:
                self._report_unknown(verb, name)
        else:
            self._define(block, verb, name)

    def finish(self) -> tuple[tuple[Script, ...], tuple[Script, ...]]:
        """The scripts that run before an entry's own, and those that run after it."""
        events = [None, *self._events.values()]  # the first stands for the entry's own
        order = engine_order([event.offset if event else 0 for event in events])
        ordered = [event for event in map(events.__getitem__, order) if event]
        room = _MOST_SCRIPTS
        if len(ordered) > room:
            message = f"`{self._hook}` has over {room} global scripts, so the game drops this one and all after it."
            self._problems.append(Problem(ordered[room].script.code, message, rule="bad-global-script"))
        return (
            tuple(event.script for event in ordered[:room] if event.offset < 0),
            tuple(event.script for event in ordered[:room] if event.offset > 0),
        )

    def _define(self, block: Map, verb: str, name: Scalar | None) -> None:
        offset, script = self._offset(block), self._script(block, name)
        if offset is None or script is None:
            self._dropped.add(name.text if name else "")
        elif name is None:
            self._events[Node(block.source, block.line, block.column)] = _Event(offset, script, None)
        elif verb == "new" and (old := self._events.get(name.text)):
            related = ((old.name, "defined here"),) if old.name else ()
            self._refuse(name, f"`{self._hook}` already has a script named `{name.text}`", related)
        elif verb == "new" or (verb != "ignore" and name.text in self._events):
            self._events[name.text] = _Event(offset, script, name)
        elif verb != "ignore":
            self._report_unknown(verb, name)

    def _offset(self, block: Map) -> int | None:
        node = block.get("offset")
        if node is None:
            message = "This script has no `offset`, so the game refuses to load the mod."
            self._problems.append(Problem(_head(block), message, rule="bad-script-offset"))
        value = as_float(node)
        if value is None or not isinstance(node, Scalar):
            return None
        if abs(value) < _OFFSET_LIMIT and (offset := int(value * _OFFSET_SCALE)):
            return offset
        fault = "counts as 0" if abs(value) < 1 else f"is not between -{_OFFSET_LIMIT} and {_OFFSET_LIMIT}"
        fault = "is the place of an entry's own script" if value == 0 else fault
        message = f"The `offset` `{node.text}` {fault}, so the game drops this script."
        self._problems.append(Problem(node, message, rule="bad-script-offset"))
        return None

    def _script(self, block: Map, name: Scalar | None) -> Script | None:
        code = block.get("code")
        if code is None:
            message = "This script has no `code`, so the game refuses to load the mod."
            self._problems.append(Problem(_head(block), message, rule="script-without-code"))
        return self._reader.read(self._hook, code, name.text if name else "") if isinstance(code, Scalar) else None

    def _report_unknown(self, verb: str, name: Scalar) -> None:
        if name.text in self._dropped or self._ruleset.might_mention(name.text):
            return
        fault = f"`{self._hook}` has no script named `{name.text}` to {verb}"
        names = self._events if len(self._events) <= _MOST_SCRIPTS else ()
        hint = did_you_mean(name.text, [known for known in names if isinstance(known, str)])
        if verb == "override":
            self._refuse(name, fault, hint=hint)
        else:
            self._problems.append(Problem(name, f"{fault}, so this does nothing.{hint}", rule="unknown-global-script"))

    def _refuse(self, node: Node, fault: str, related: tuple[tuple[Node, str], ...] = (), hint: str = "") -> None:
        message = f"{fault}, so the game refuses to load the mod.{hint}"
        self._problems.append(Problem(node, message, related=related, rule="bad-global-script"))


def _head(block: Map) -> Node:
    return block.pairs[0][0] if block.pairs else block
