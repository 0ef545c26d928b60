"""From problems to findings: where each one points, which are hidden, and which are repeats."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from auditor.findings import Finding, Related
from auditor.lint import catalog
from auditor.lint.audit import Audit
from auditor.lint.giving_way import without_consequences
from auditor.ruleset.merged import Ruleset
from auditor.ruleset.sections import VERBS, id_keys
from auditor.ruleset.shapes import entry_shapes
from auditor.syntax.nodes import Map, Node, Scalar, Seq, Source
from auditor.syntax.problems import Problem

_WORD = re.compile(r"[\w.:]*[\w]|\s+|.")
_LONGEST_TEXT = 2000  # each finding repeats its line and its entry's id, which a file could make huge


def to_findings(audit: Audit, problems: Iterable[Problem]) -> list[Finding]:
    outline = _Outline(audit.ruleset)
    findings: dict[tuple[str, int, int, str], Finding] = {}
    causes = without_consequences(list(problems), outline.entry_of)
    for problem in filter(None, (_in_sight(audit, problem) for problem in causes)):
        node = problem.node
        identity = node.source.path, node.line, node.column, problem.rule
        if identity not in findings:
            findings[identity] = _finding(problem, outline)
    return [findings[identity] for identity in sorted(findings)]


def _in_sight(audit: Audit, problem: Problem) -> Problem | None:
    """A problem in a master moves to the place in the user's own mod that causes it."""
    audited = audit.ruleset.audited
    if problem.node.source.mod in audited:
        return problem
    cause = next((node for node, _ in problem.related if node.source.mod in audited), None)
    if cause is None:
        return problem if audit.masters else None
    others = [(node, words) for node, words in problem.related if node is not cause]
    return replace(problem, node=cause, key=None, related=((problem.node, "it shows here"), *others))


def _finding(problem: Problem, outline: "_Outline") -> Finding:
    node, rule = problem.node, catalog.page(problem.rule)
    section, entry, key = outline.around(node)
    if problem.entry:
        section, entry = problem.entry.section, problem.entry.id
    line = node.source.line_text(node.line)[:_LONGEST_TEXT]
    return Finding(
        rule=rule.name,
        severity=rule.severity,
        message=problem.message[:_LONGEST_TEXT],
        file=node.source.path,
        line=node.line,
        column=node.column,
        end_column=max(_end(node, line), node.column) + 1,
        section=section,
        entry=_clipped(entry),
        key=_clipped(problem.key or key),
        help=problem.help or rule.help,
        source_line=line,
        mod=node.source.mod,
        path_in_mod=node.source.name,
        magnitude=problem.magnitude,
        related=tuple(Related(other.source.path, other.line, other.column, words) for other, words in problem.related),
    )


def _clipped(text: str | None) -> str | None:
    return text and text[:_LONGEST_TEXT]


def _end(node: Node, line: str) -> int:
    """The last column to underline."""
    start = node.column - 1
    if isinstance(node, Scalar) and node.text and (found := line.find(node.text, start)) >= 0:
        return found + len(node.text) + (node.style in ("'", '"'))
    if isinstance(node, Scalar | Seq | Map):
        return len(line.split(" #")[0].rstrip())
    word = _WORD.match(line, max(start, 0))
    return word.end() if word else node.column


class _Outline:
    """Tells which section, entry and key a place is written under."""

    def __init__(self, ruleset: Ruleset) -> None:
        self._roots: dict[Source, Node | None] = {document.source: document.root for document in ruleset.documents}
        others = chain((mod.metadata for mod in ruleset.mods if mod.metadata), *ruleset.languages.values())
        self._others = {document.source: document.root for document in others}
        self._children: dict[Node, list[tuple[tuple[int, int], str | None, Node]]] = {}

    def entry_of(self, problem: Problem) -> tuple[str, str] | None:
        if problem.entry:
            return problem.entry.section, problem.entry.id
        section, entry, _ = self.around(problem.node)
        return (section, entry) if section and entry else None

    def around(self, node: Node) -> tuple[str | None, str | None, str | None]:
        steps = self._steps(self._roots.get(node.source) or self._others.get(node.source), (node.line, node.column))
        keys = [key[:_LONGEST_TEXT] for key, _ in steps if key is not None]
        if not keys or node.source in self._others:
            return None, None, ".".join(keys) or None
        section, entry = keys[0], None
        if section in entry_shapes() and len(steps) > 1 and isinstance(block := steps[1][1], Map):
            names = (block.get(key) for key in (*id_keys(section), *VERBS))
            entry = next((name.text for name in names if isinstance(name, Scalar)), None)
        return section, entry, ".".join(keys[1:]) or section

    def _steps(self, parent: Node | None, place: tuple[int, int]) -> list[tuple[str | None, Node]]:
        steps: list[tuple[str | None, Node]] = []
        while isinstance(parent, Map | Seq):
            children = self._sorted_children(parent)
            index = bisect_right(children, place, key=lambda child: child[0])
            if index == 0:
                break
            start, key, child = children[index - 1]
            steps.append((key, child))
            is_alias = (child.line, child.column) < start
            parent = None if is_alias else child
        return steps

    def _sorted_children(self, parent: Map | Seq) -> list[tuple[tuple[int, int], str | None, Node]]:
        if parent not in self._children:
            children: list[tuple[tuple[int, int], str | None, Node]]
            if isinstance(parent, Map):
                children = [((key.line, key.column), key.text, value) for key, value in parent.pairs]
            else:
                children = [((item.line, item.column), None, item) for item in parent.items]
            own = [child for child in children if child[0] >= (parent.line, parent.column)]
            self._children[parent] = sorted(own, key=lambda child: child[0])
        return self._children[parent]
