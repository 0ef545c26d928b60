"""Quick fixes, and comments that accept a finding."""

import re
from collections.abc import Iterable, Iterator, Sequence

from lsprotocol import types

from auditor.findings import Edit, Finding
from auditor.lint.fixes import edits_of, without_overlaps
from auditor.server.cursor import lines_above
from auditor.server.diagnostics import own_diagnostic
from auditor.server.texts import Text
from auditor.syntax.document import REFUSALS

KINDS = [types.CodeActionKind.QuickFix, types.CodeActionKind.SourceFixAll]

_FOLDS_LINES = re.compile(r"(?:^|\s)>[-+\d]*\s*(?:#.*)?$")  # in such a script a comment would swallow what follows


def code_actions(asked: types.CodeActionParams, text: Text, findings: Sequence[Finding]) -> list[types.CodeAction]:
    """`findings` are those of the file, for this very text."""
    uri, lines = asked.text_document.uri, range(asked.range.start.line + 1, asked.range.end.line + 2)
    actions = [action for finding in findings if finding.line in lines for action in _for_finding(finding, uri, text)]
    only = asked.context.only
    safe = without_overlaps(finding for finding in findings if finding.fix and finding.fix.safe)
    if safe and only:
        actions.append(types.CodeAction("Make all safe fixes", KINDS[1], edit=_change(uri, text, edits_of(safe))))
    wanted = [f"{getattr(kind, 'value', kind)}." for kind in only or ()]
    return [each for each in actions if not only or f"{getattr(each.kind, 'value', '')}.".startswith(tuple(wanted))]


def _for_finding(finding: Finding, uri: str, text: Text) -> Iterator[types.CodeAction]:
    about = [own_diagnostic(finding, text)]
    if fix := finding.fix:
        change = _change(uri, text, fix.edits)
        yield types.CodeAction(fix.title, KINDS[0], diagnostics=about, is_preferred=fix.safe, edit=change)
    if finding.rule not in REFUSALS and finding.source_line.strip():
        change = _change(uri, text, [_ignore_comment(finding, text)])
        yield types.CodeAction(f"Ignore this {finding.rule}", KINDS[0], diagnostics=about, edit=change)


def _ignore_comment(finding: Finding, text: Text) -> Edit:
    above = lines_above(text.lines, finding.line, text.line(finding.line))
    line = next((number for number in above if _FOLDS_LINES.search(text.line(number))), finding.line)
    indent = len(text.line(line)) - len(text.line(line).lstrip(" "))
    return Edit(line, 1, line, 1, f"{' ' * indent}# oxce-audit: ignore[{finding.rule}]\n")


def _change(uri: str, text: Text, edits: Iterable[Edit]) -> types.WorkspaceEdit:
    own = [types.TextEdit(text.range(*each.start, *each.end), each.text.replace("\n", text.line_end)) for each in edits]
    return types.WorkspaceEdit(changes={uri: own})
