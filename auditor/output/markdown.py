"""Findings as Markdown, short enough for a job summary or a comment on a pull request."""

from collections import Counter
from collections.abc import Iterable, Sequence

from auditor.findings import SEVERITIES, Finding, gravest_first
from auditor.output.escape import markdown_code, markdown_message
from auditor.output.folding import EFFECT_TITLES, Fold, counts_by_effect, first_few, folded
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
    """The gravest findings, those of one cause as one, and how many are left out."""
    shown = folded(findings)
    if len(shown) > MAX_ROWS:
        shown = [fold for run in first_few(shown) for fold in run.shown][:MAX_ROWS]
    text = table(("Effect", "Severity", "Place", "Entry", "Rule", "Message"), map(_row, shown))
    left_out = len(findings) - sum(fold.size for fold in shown)
    return f"{text}\n\n{left_out:,} more not shown." if left_out else text


def _row(fold: Fold) -> list[str]:
    finding = fold.first
    message = markdown_message(_cut_short(finding.message))
    if fold.others:
        message += markdown_message(_cut_short(f" And {fold.more_places()}."))
    names = (f"{finding.file}:{finding.line}", finding.entry or "", finding.rule)
    return [finding.effect, finding.severity, *map(markdown_code, names), message]


def _cut_short(text: str) -> str:
    return text if len(text) <= _MAX_MESSAGE else f"{text[:_MAX_MESSAGE]}..."


def effects_table(findings: Sequence[Finding]) -> str:
    rows = (
        [EFFECT_TITLES[effect], *(f"{count:,}" for count in counts)]
        for effect, counts in counts_by_effect(findings).items()
    )
    return table(("Effect", "Errors", "Warnings", "Notes"), rows)


def render(findings: Sequence[Finding], accepted: int) -> str:
    parts = [f"## oxce-audit: {tally(findings) if findings else 'no findings'}"]
    if accepted:
        parts.append(f"Not counted: {counted(accepted, 'finding')} in the baseline.")
    if findings:
        parts += [effects_table(findings), findings_table(findings)]
    if len(findings) > MAX_ROWS:
        counts = Counter((finding.effect, finding.severity, finding.rule) for finding in gravest_first(findings))
        rows = [(effect, severity, f"`{rule}`", f"{count:,}") for (effect, severity, rule), count in counts.items()]
        parts += ["### By rule", table(("Effect", "Severity", "Rule", "Findings"), rows)]
    return "\n\n".join(parts) + "\n"
