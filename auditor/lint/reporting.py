"""From problems to findings: which are left out, where each one points, and what it underlines."""

import re
from collections.abc import Sequence
from dataclasses import replace

from auditor.findings import Finding, Related, gravity
from auditor.lint import catalog
from auditor.lint.audit import Audit
from auditor.lint.giving_way import without_consequences
from auditor.lint.outline import Outline
from auditor.lint.unreached import unreached_entry
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Map, Node, Scalar, Seq
from auditor.syntax.problems import Problem

_WORD = re.compile(r"[\w.:]*[\w]|\s+|.")
_LONGEST_TEXT = 2000  # each finding repeats its line and its entry's id, which a file could make huge


def to_findings(audit: Audit, problems: Sequence[Problem]) -> list[Finding]:
    """In file order. Of the problems that one rule has at one place, the first of the gravest counts."""
    outline = Outline(audit.ruleset)
    findings: dict[tuple[str, int, int, str], Finding] = {}
    for problem in without_consequences(problems, outline):
        if (shown := _where_shown(audit, problem)) is None:
            continue
        finding = _finding(shown, outline)
        if finding.effect == "crashes" and finding.severity == "warning":
            finding = _as_note_if_unreached(finding, unreached_entry(audit, problem, outline))
        identity = finding.file, finding.line, finding.column, finding.rule
        findings[identity] = min(findings.get(identity, finding), finding, key=gravity)
    return [findings[identity] for identity in sorted(findings)]


def _as_note_if_unreached(finding: Finding, entry: Entry | None) -> Finding:
    if entry is None:
        return finding
    message = f"{finding.message} No campaign reaches `{_clipped(entry.id)}`, so no player meets this yet."
    name = entry.names[-1]
    unreached = Related(name.source.path, name.line, name.column, "no campaign reaches this")
    return replace(finding, severity="note", message=message, related=(*finding.related, unreached))


def _where_shown(audit: Audit, problem: Problem) -> Problem | None:
    """A problem in a master moves to the place in the user's own mod that causes it, or is hidden."""
    audited = audit.ruleset.audited
    if problem.node.source.mod in audited:
        return problem
    cause = next((node for node, _ in problem.related if node.source.mod in audited), None)
    if cause is None:
        return replace(problem, fix=None) if audit.masters else None
    others = [(node, words) for node, words in problem.related if node is not cause]
    return replace(problem, node=cause, key=None, fix=None, related=((problem.node, "it shows here"), *others))


def _finding(problem: Problem, outline: Outline) -> Finding:
    node, page = problem.node, catalog.page(problem.rule)
    section, entry, key = outline.around(node)
    if problem.entry:
        section, entry = problem.entry.section, problem.entry.id
    line = node.source.line_text(node.line)[:_LONGEST_TEXT]
    return Finding(
        rule=page.name,
        severity=problem.severity or page.severity,
        message=problem.message[:_LONGEST_TEXT],
        file=node.source.path,
        line=node.line,
        column=node.column,
        end_column=max(_last_column(node, line), node.column) + 1,
        section=section,
        entry=_clipped(entry),
        key=_clipped(problem.key or key),
        help=problem.help or page.help,
        source_line=line,
        mod=node.source.mod,
        path_in_mod=node.source.name,
        magnitude=problem.magnitude,
        effect=problem.effect or page.effect,
        cause=_clipped(problem.cause),
        fix=problem.fix,
        related=tuple(Related(other.source.path, other.line, other.column, words) for other, words in problem.related),
    )


def _clipped(text: str | None) -> str | None:
    return text and text[:_LONGEST_TEXT]


def _last_column(node: Node, line: str) -> int:
    """Where the underline ends."""
    start = node.column - 1
    if isinstance(node, Scalar) and node.text and (found := line.find(node.text, start)) >= 0:
        return found + len(node.text) + (node.style in ("'", '"'))
    if isinstance(node, Scalar | Seq | Map):
        return len(line.split(" #")[0].rstrip())
    word = _WORD.match(line, max(start, 0))
    return word.end() if word else node.column
