"""Findings for a person at a terminal: the message, the line underlined, and one line of help."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from click import style

from auditor.findings import SEVERITIES, Finding
from auditor.output.escape import printable, terminal
from auditor.words import counted

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_WIDTH = 110


def render(findings: Sequence[Finding], summary: Mapping[str, int], notes: bool = False) -> str:
    """Errors come last, where a terminal leaves them in sight. Notes are only counted unless `notes` is set."""
    shown = [finding for finding in findings if notes or finding.severity != "note"]
    shown.sort(key=lambda finding: -SEVERITIES.index(finding.severity))
    blocks = ["\n".join(_lines(finding)) for finding in shown]
    by_rule = Counter(finding.rule for finding in findings if finding.severity == "note" and not notes)
    if by_rule:
        rows = (f"{count:>6}  {rule}" for rule, count in by_rule.most_common())
        blocks.append("\n".join(["Notes (--notes shows them in full):", *rows]))
    return "\n\n".join([*blocks, totals(findings, summary)]) + "\n"


def _lines(finding: Finding) -> Iterator[str]:
    colour = _COLOURS[finding.severity]
    margin = " " * len(str(finding.line))
    heading = style(f"{finding.severity}[{finding.rule}]", fg=colour, bold=True)
    yield f"{heading}: {style(terminal(finding.message), bold=True)}"
    owner = f" ({finding.entry})" if finding.entry else ""
    yield terminal(f"{margin}--> {finding.file}:{finding.line}:{finding.column}{owner}")
    if finding.source_line and finding.column <= len(finding.source_line) + 1:  # a huge line comes cut short
        excerpt, start, length = _excerpt(finding)
        yield terminal(f"{finding.line} | {excerpt}")
        yield f"{margin} | {' ' * start}{style('^' * length, fg=colour, bold=True)}"
    for other in finding.related:
        yield terminal(f"{margin} = {other.message}: {other.file}:{other.line}")
    yield terminal(f"{margin} = help: {finding.help}")


def _excerpt(finding: Finding) -> tuple[str, int, int]:
    """The line as it is printed, cut down to the part around the finding, and the span to underline."""
    line, start, end = finding.source_line, finding.column - 1, finding.end_column - 1
    first = max(0, start - 40) if len(line) > _WIDTH and end > _WIDTH else 0
    last = first + _WIDTH
    before, marked, after = (
        printable(part.replace("\t", "    "))
        for part in (line[first:start], line[start : min(end, last)], line[end:last])
    )
    before = "..." * (first > 0) + before
    return before + marked + after + "..." * (len(line) > last), len(before), max(1, len(marked))


def totals(findings: Sequence[Finding], summary: Mapping[str, int]) -> str:
    counts = Counter(finding.severity for finding in findings)
    found = ", ".join(counted(counts[severity], severity) for severity in SEVERITIES) if findings else "No findings"
    cells = f" and {counted(summary['cells'], 'matrix cell')}" if summary["cells"] else ""
    accepted = {"by comments": summary["ignored"], "by the baseline": summary["baselined"]}
    hidden = " and ".join(f"{count:,} {how}" for how, count in accepted.items() if count)
    return f"{found} in {counted(summary['files'], 'file')}{cells}." + (f" Accepted: {hidden}." if hidden else "")
