"""What stands at the cursor, and what may stand there. This reads indents and brackets, so the text need not parse."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from auditor.ruleset.sections import VERBS, id_keys
from auditor.ruleset.shapes import Shape, entry_shapes, shape_of
from auditor.syntax.nodes import Map, Scalar, Seq

_TOKEN = re.compile(
    r"""(?P<comment>(?<![^ \t])\#.*)
      | (?P<dash>-(?=[ \t]|$))
      | (?P<label>[&!][^\s\[\]{},]*)
      | (?P<mark>[\[\]{},])
      | (?P<word>"[^"]*"?|'[^']*'?|(?=\S)(?:[^\s\[\]{},:]|:(?=\S)|[ ]+(?=[^\s\[\]{},:\#]))++)
        (?P<colon>[ ]*:(?=\s|$))?""",
    re.VERBOSE,
)
_LONGEST_LINE = 20_000


class _Step(NamedTuple):
    column: int
    kind: str  # "key", "-", "[" or "{"
    name: str = ""
    number: int = 0  # of the value in a list


@dataclass(frozen=True)
class Spot:
    word: str  # without its quotes; empty where nothing is typed yet
    column: int  # where that starts
    is_key: bool  # a colon follows
    path: tuple[str | int, ...]  # the keys above, with a number for each list
    after_key: bool  # a value belongs here, on the line of its key
    shape: Shape | None  # of what the path leads to

    @property
    def block(self) -> Shape | None:
        """The block of which a key may stand here."""
        return None if self.after_key or self.shape is None else self.shape.by_kind.get(Map)

    @property
    def value(self) -> Shape | None:
        """The single value that may stand here."""
        in_list = bool(self.path) and isinstance(self.path[-1], int)
        fits = self.shape and not self.is_key and (self.after_key or in_list)
        return self.shape.by_kind.get(Scalar) if self.shape and fits else None

    @property
    def sections(self) -> list[str]:
        """Those whose ids fit here; `strings` for the texts that the player sees."""
        match self.path:
            case (str(section), int(), str(key)) if section in entry_shapes() and key in (*id_keys(section), *VERBS):
                return [section] if self.after_key else []
        shapes = (self.value, self.block and self.block.names)
        targets = [shape.schema.get("x-refers-to", ()) for shape in shapes if shape]
        return [name for target in targets for name in ([target] if isinstance(target, str) else target)]


def spot_at(lines: list[str], line: int, column: int, schema: str | None) -> Spot | None:
    """None in a comment."""
    text = lines[line - 1] if line <= len(lines) else ""
    if len(text) > _LONGEST_LINE:
        return None
    tokens = [token for token in _TOKEN.finditer(text) if token.start() < column]
    if tokens and tokens[-1]["comment"]:
        return None
    own = tokens[-1] if tokens and tokens[-1]["word"] and column - 1 <= tokens[-1].end("word") else None
    if own is None and tokens and tokens[-1].start() == column - 1:  # the cursor is in front of it
        tokens.pop()
        own = tokens[-1] if tokens and tokens[-1]["word"] and column - 1 == tokens[-1].end("word") else None
    start = own.start() if own else column - 1
    steps: list[_Step] = []
    before = text[:start].ljust(start)
    for above in lines_above(lines, line, before):
        _read(lines[above - 1][:_LONGEST_LINE], steps)
    after_key = _read(before, steps)
    path = tuple(step.name if step.kind == "key" else step.number for step in steps if step.kind != "{")
    word = own["word"] if own else ""
    quoted = word[:1] in ("'", '"')
    word = word[1:].removesuffix(word[0]) if quoted else word
    shape = _shape_at(path, shape_of(schema)) if schema else None
    return Spot(word, start + 1 + quoted, bool(own and own["colon"]), path, after_key, shape)


def lines_above(lines: list[str], line: int, text: str) -> list[int]:
    """The lines under which one with this text is indented, from the outermost."""
    found, depth = [], _depth(text)
    for number in range(min(line - 1, len(lines)), 0, -1):
        if depth == (0, False):
            break
        other = lines[number - 1]
        if other.strip() and not other.lstrip().startswith("#") and _depth(other) < depth:
            found.append(number)
            depth = _depth(other)
    return found[::-1]


def _depth(text: str) -> tuple[int, bool]:
    """A list may stand in the column of its key."""
    rest = text.lstrip()
    return len(text) - len(rest), rest[:2] in ("-", "- ")


def _read(text: str, steps: list[_Step]) -> bool:
    """Follow one line, and say whether it ends after a key."""
    indent, is_item = _depth(text)
    while steps and not _in_brackets(steps) and (steps[-1].column, steps[-1].kind == "-") >= (indent, is_item):
        steps.pop()
    after_key = False
    for token in _tokens(text):
        mark = token["mark"]
        if token["colon"]:
            steps.append(_Step(token.start(), "key", token["word"].strip("'\"")))
        elif token["dash"] or mark in ("[", "{"):
            steps.append(_Step(token.start(), token[0]))
        elif mark and _in_brackets(steps):
            while steps[-1].kind not in "[{":
                steps.pop()
            bracket = steps.pop()
            if mark == ",":
                steps.append(bracket._replace(number=bracket.number + 1))
        after_key = bool(token["colon"]) or (after_key and not mark)
    return after_key


def _tokens(text: str) -> Iterator[re.Match[str]]:
    return (token for token in _TOKEN.finditer(text) if not token["comment"] and not token["label"])


def _in_brackets(steps: list[_Step]) -> bool:
    return any(step.kind in ("[", "{") for step in steps)


def _shape_at(path: tuple[str | int, ...], top: Shape) -> Shape | None:
    shape: Shape | None = top
    for step in path:
        if shape is None:
            break
        block, sequence = shape.by_kind.get(Map), shape.by_kind.get(Seq)
        if isinstance(step, str):
            shape = block.child(step) if block else None
        elif sequence:
            shape = sequence.item_at(step)
        else:
            shape = block.names if block and shape.edits_keys else None  # `!remove [key]`
    return shape
