"""Findings as Markdown, short enough for a job summary or a comment on a pull request."""

from collections import Counter
from collections.abc import Iterable, Sequence

from auditor.findings import SEVERITIES, Finding, gravest_first
from auditor.output.escape import markdown_code, markdown_message
from auditor.words import counted

MAX_ROWS = 50
_MAX_MESSAGE = 400


def tally(findings: Sequence[Finding]) -> str:
    counts = Counter(finding.severity for finding in findings)
    return ", ".join(counted(counts[severity], severity) for severity in SEVERITIES if counts[severity]) or "none"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The cells must be escaped already."""
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, ["---"] * len(headings), *rows))


def findings_table(findings: Sequence[Finding]) -> str:
    """The gravest findings, and how many are left out."""
    shown = gravest_first(findings)[:MAX_ROWS]
    text = table(("Severity", "Place", "Entry", "Rule", "Message"), map(_row, shown))
    return text if len(findings) == len(shown) else f"{text}\n\n{len(findings) - len(shown):,} more not shown."


def _row(finding: Finding) -> list[str]:
    message = finding.message if len(finding.message) <= _MAX_MESSAGE else f"{finding.message[:_MAX_MESSAGE]}..."
    names = (f"{finding.file}:{finding.line}", finding.entry or "", finding.rule)
    return [finding.severity, *map(markdown_code, names), markdown_message(message)]


def render(findings: Sequence[Finding], accepted: int) -> str:
    parts = [f"## oxce-audit: {tally(findings) if findings else 'no findings'}"]
    if accepted:
        parts.append(f"Not counted: {counted(accepted, 'finding')} in the baseline.")
    if findings:
        parts.append(findings_table(findings))
    if len(findings) > MAX_ROWS:
        counts = Counter((finding.severity, finding.rule) for finding in findings)
        order = sorted(counts, key=lambda pair: (SEVERITIES.index(pair[0]), -counts[pair], pair[1]))
        rows = [(severity, f"`{rule}`", f"{counts[severity, rule]:,}") for severity, rule in order]
        parts += ["### By rule", table(("Severity", "Rule", "Findings"), rows)]
    return "\n\n".join(parts) + "\n"
