"""Bring a document up to date with an edit, by reading only the keys or the entries around it.

Every other node stays the very object that it was. At the first doubt this gives up, and has then changed nothing.
"""

import gc
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from auditor.syntax.anchors import MERGE_KEY
from auditor.syntax.document import Document
from auditor.syntax.encoding import Stored
from auditor.syntax.libyaml import IrregularError
from auditor.syntax.nodes import Map, Node, Scalar, Seq, Source, alike, items_of, pairs_of
from auditor.syntax.regular import read_regular

Member = tuple[Node, ...]  # a key with its value, or one value of a list

_BEFORE_KEY = re.compile(r" *(?:- +)?")
_BEFORE_ENTRY = re.compile(r" *- +")


class Splice(NamedTuple):
    parent: Map | Seq  # the block or the list whose members were replaced
    keys: set[str]  # of those members, old and new, if it is a block
    old_keys: list[str]  # all that the block had
    lines: list[str]  # the old text of the changed lines and of their neighbours
    moved: int  # by how many lines the rest of the file has moved down


class _Edit(NamedTuple):
    old: list[str]
    new: list[str]
    start: int  # the first changed line
    end: int  # the first old line after the change

    @property
    def moved(self) -> int:
        return len(self.new) - len(self.old)


def splice(document: Document, stored: Stored, text: str) -> Splice | None:
    """`text` is that of `stored`."""
    source = document.source
    if not isinstance(document.root, Map) or stored.why_refused() or source.stored.why_refused():
        return None
    edit = _edit(source.lines, text.split("\n"))
    for parent, end in reversed(list(_parents(document.root, edit))):
        old_keys = [key.text for key, _ in pairs_of(parent)]
        try:
            keys = _replace_members(document, parent, end, edit)
        except IrregularError:
            continue
        source.rewrite(text, stored, edit.new)
        return Splice(parent, keys, old_keys, edit.old[max(edit.start - 2, 0) : edit.end], edit.moved)
    return None


def _edit(old: list[str], new: list[str]) -> _Edit:
    most = min(len(old), len(new))
    before = next((at for at in range(most) if old[at] != new[at]), most)
    after = next((at for at in range(most - before) if old[-1 - at] != new[-1 - at]), most - before)
    return _Edit(old, new, before + 1, len(old) - after + 1)


def _members(parent: Node | None) -> list[Member]:
    return [(item,) for item in items_of(parent)] or [*pairs_of(parent)]


def _parents(root: Map, edit: _Edit) -> Iterator[tuple[Map | Seq, int]]:
    """The section that holds the edit, and then the entry. Each comes with the first line after it."""
    parent: Map | Seq = root
    end = len(edit.old) + 1
    while parent is root or isinstance(parent, Seq):
        members = _members(parent)
        starts = [*(member[0].line for member in members), end]
        at = bisect_left(starts, edit.start) - 1
        if not (0 <= at < len(members) and edit.end <= starts[at + 1] and _ascends(starts)):
            return
        value, end = members[at][-1], starts[at + 1]
        if not isinstance(value, Map | Seq) or value.line < starts[at] or starts[0] < parent.line:  # or an alias
            return
        yield value, end
        if parent is not root:
            return
        parent = value


def _ascends(lines: list[int]) -> bool:
    return all(one < other for one, other in pairwise(lines))


def _replace_members(document: Document, parent: Map | Seq, end: int, edit: _Edit) -> set[str]:
    members = _members(parent)
    starts = [*(member[0].line for member in members), end]
    # New lines may continue the member above them, so that one is read too.
    first, last = max(bisect_left(starts, edit.start) - 1, 0), bisect_left(starts, edit.end)
    last = max(last, first + 1)
    _require(first < len(members) and parent.line <= starts[0] <= edit.start and _ascends(starts))
    _require(all(_starts_its_line(parent, member[0], edit.old) for member in members[first : last + 1]))
    unsure = range(starts[first], len(edit.old) + 2 if edit.moved else starts[last] + 1)  # a fix has line numbers
    _require(not any(problem.node.line in unsure for problem in document.problems))
    copied = edit.old if parent in document.aliased else edit.old[starts[0] - 1 : end - 1]
    _require(MERGE_KEY not in "\n".join([*copied, *edit.new[edit.start - 1 : edit.end + edit.moved - 1]]))

    old = _Part(document, parent, edit.old, starts[first], starts[last])
    new = _Part(document, parent, edit.new, starts[first], starts[last] + edit.moved)
    _require(old.start is not None and old.start == new.start and _all_alike(old.members, members[first:last]))
    if old.first_text == new.first_text and _all_alike(old.members[:1], new.members[:1]):
        first += 1
        old, new = old.without_first(starts[first]), new.without_first(starts[first])
    # What an anchor marks may be in use anywhere below.
    _require(not old.has_anchors and not new.has_anchors and old.uses == new.uses)

    above = [phrase for phrase in document.phrases if phrase.line < starts[first]]
    below = [phrase for phrase in document.phrases if phrase.line >= starts[last]]
    _move_down(document.source, starts[last], edit.moved)
    new.adopt()
    document.phrases = [*above, *new.phrases, *below]
    members[first:last] = new.members
    if isinstance(parent, Seq):
        parent.items = [item for (item,) in members]
        return set()
    parent.set_pairs([(key, value) for key, value in members if isinstance(key, Scalar)])
    return {member[0].text for member in (*old.members, *new.members) if isinstance(member[0], Scalar)}


def _require(condition: bool) -> None:
    if not condition:
        raise IrregularError


def _starts_its_line(parent: Map | Seq, node: Node, lines: list[str]) -> bool:
    """And is not written in brackets."""
    before = _BEFORE_KEY if isinstance(parent, Map) else _BEFORE_ENTRY
    opening = lines[parent.line - 1][parent.column - 1 :]
    in_brackets = re.match(r"(?:[&!]\S* +)*[\[{]", opening)
    return not in_brackets and bool(before.fullmatch(lines[node.line - 1], 0, node.column - 1))


def _all_alike(ones: Sequence[Member], others: Sequence[Member]) -> bool:
    return len(ones) == len(others) and all(all(map(alike, *two)) for two in zip(ones, others, strict=True))


class _Part:
    """Some members of a block or a list, read by themselves at their own lines and columns."""

    def __init__(
        self, whole: Document, parent: Map | Seq, lines: list[str], start: int, end: int, above: int = 0
    ) -> None:
        """An alias may name the anchors of the whole file before the line `above`, by default `start`."""
        self._whole, self._parent, self._lines, self._end = whole, parent, lines, end
        own = lines[start - 1 : end - 1]
        if own and isinstance(parent, Map):
            own[0] = re.sub(r"^( *)- ", r"\1  ", own[0]) if start <= parent.line else own[0]
        _require(start > 1)
        text = "\n" * (start - 2) + "\n".join(["key:", *own, *[""] * (end <= len(lines))])
        known = [
            replace(each, uses=0) for each in whole.anchors if each.place.line < (above or start) and each.name in text
        ]
        self._document = document = Document(Source("", "", "", text), None, anchors=list(known))
        pairs = pairs_of(read_regular(document))
        _require(len(pairs) == 1)
        value = pairs[0][1]
        _require(not own or (type(value) is type(parent) and not getattr(value, "tag", "")))
        self.members = _members(value)
        _require(all(_starts_its_line(parent, each[0], lines) for each in self.members if each[0].line >= start))
        _require(_ascends([start - 1, *(member[0].line for member in self.members)]))
        self.start = (value.line, value.column) if self.members else None
        self.phrases = document.phrases
        self.has_anchors = len(document.anchors) > len(known)
        self.uses = {anchor.place: anchor.uses for anchor in known if anchor.uses}

    @property
    def _second_line(self) -> int:
        return self.members[1][0].line if len(self.members) > 1 else self._end

    @property
    def first_text(self) -> str:
        return "\n".join(self._lines[self.members[0][0].line - 1 : self._second_line - 1]).rstrip(" \n")

    def without_first(self, above: int) -> "_Part":
        """Read again, as an alias in the others must lead to the anchors that stay."""
        return _Part(self._whole, self._parent, self._lines, self._second_line, self._end, above)

    def adopt(self) -> None:
        """Make its nodes part of the whole file."""
        waiting = [node for member in self.members for node in member]
        while waiting:
            node = waiting.pop()
            if node.source is self._document.source:  # not what an alias brings
                node.source = self._whole.source
                waiting += (inner for member in _members(node) for inner in member)


def _move_down(source: Source, first_line: int, lines: int) -> None:
    """Merging and rules make nodes of their own at the places of written ones. Only the collector knows them all."""
    if lines:
        numbers = list(range(lines, source.line_count + lines + 3))  # nodes share these, which saves memory
        for node in gc.get_referrers(source):
            if isinstance(node, Node) and first_line <= node.line < len(numbers):
                node.line = numbers[node.line]
