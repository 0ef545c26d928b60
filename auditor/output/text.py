"""Findings for a person at a terminal: the message, the line underlined, and one line of help."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby

from click import style

from auditor.findings import SEVERITIES, Finding
from auditor.output.escape import printable, terminal
from auditor.output.fixes import fixable
from auditor.output.folding import EFFECT_TITLES, Fold, Run, counts_by_effect, first_few, folded
from auditor.words import counted

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_WIDTH = 110
_MOST_PLACES = 3  # that are listed under one finding


def render(
    findings: Sequence[Finding], summary: Mapping[str, int], notes: bool = False, in_full: Collection[str] = ()
) -> str:
    """Of the rules named `in_full`, every finding is shown by itself. Other notes are only counted, unless `notes`."""
    listed, only_counted = [], []
    for finding in findings:
        if notes or finding.severity != "note" or finding.rule in in_full:
            listed.append(finding)
        else:
            only_counted.append(finding)
    blocks = []
    runs = first_few(folded(listed, in_full), in_full)
    for title, section in groupby(runs, key=lambda run: _title(run.shown[0].first)):
        blocks.append(style(f"== {title} ==", bold=True))
        for run in section:
            blocks += _blocks(run, in_full=run.shown[0].first.rule in in_full)
    if only_counted:
        blocks.append(_note_counts(only_counted))
    if findings:
        blocks.append(_table_by_effect(findings))
    if can_be_fixed := fixable(findings):
        blocks.append(can_be_fixed)
    return "\n\n".join([*blocks, totals(findings, summary)]) + "\n"


def _title(finding: Finding) -> str:
    return "Notes" if finding.severity == "note" else EFFECT_TITLES[finding.effect]


def _blocks(run: Run, in_full: bool) -> Iterator[str]:
    given_help = None
    for fold in run.shown:
        lines = [*_excerpt_lines(fold.first), *_remarks(fold, in_full, with_help=fold.first.help != given_help)]
        given_help = fold.first.help
        yield "\n".join(lines)
    if run.left_out:
        rule = run.shown[0].first.rule
        yield f"... and {run.left_out:,} more of {rule} (--show {rule} lists them)."


def _excerpt_lines(finding: Finding) -> Iterator[str]:
    colour, margin = _COLOURS[finding.severity], _margin(finding)
    heading = style(f"{finding.severity}[{finding.rule}]", fg=colour, bold=True)
    yield f"{heading}: {style(terminal(finding.message), bold=True)} [{finding.effect}]"
    yield terminal(f"{margin}--> {finding.file}:{finding.line}:{finding.column}{_owner(finding)}")
    if finding.source_line and finding.column <= len(finding.source_line) + 1:  # a huge line comes cut short
        excerpt, start, length = _excerpt(finding)
        yield terminal(f"{finding.line} | {excerpt}")
        yield f"{margin} | {' ' * start}{style('^' * length, fg=colour, bold=True)}"


def _remarks(fold: Fold, in_full: bool, with_help: bool) -> Iterator[str]:
    first, margin = fold.first, _margin(fold.first)
    related = [f"= {other.message}: {other.file}:{other.line}" for other in first.related]
    lines = related if in_full else _cut_short(related, "= and {:,} more")
    if fold.others:
        places = [f"    {other.file}:{other.line}{_owner(other)}" for other in fold.others]
        lines += [f"= {fold.more_places()}:", *_cut_short(places, "    and {:,} more")]
    if with_help:
        lines.append(f"= help: {first.help}")
    return (terminal(f"{margin} {line}") for line in lines)


def _cut_short(lines: list[str], rest: str) -> list[str]:
    if len(lines) <= _MOST_PLACES:
        return lines
    return [*lines[: _MOST_PLACES - 1], rest.format(len(lines) - _MOST_PLACES + 1)]


def _margin(finding: Finding) -> str:
    return " " * len(str(finding.line))


def _owner(finding: Finding) -> str:
    return f" ({finding.entry})" if finding.entry else ""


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


def _note_counts(notes: Sequence[Finding]) -> str:
    rows = (f"{count:>6,}  {rule}" for rule, count in Counter(note.rule for note in notes).most_common())
    return "\n".join(["Notes (--notes shows them):", *rows])


def _table_by_effect(findings: Sequence[Finding]) -> str:
    rows = [("Effect", ["Errors", "Warnings", "Notes"])]
    for effect, counts in counts_by_effect(findings).items():
        rows.append((effect, [f"{count:,}" if count else "-" for count in counts]))
    return "\n".join(f"{name:<13}" + "".join(f"{cell:>10}" for cell in cells) for name, cells in rows)


def totals(findings: Sequence[Finding], summary: Mapping[str, int]) -> str:
    counts = Counter(finding.severity for finding in findings)
    found = ", ".join(counted(counts[severity], severity) for severity in SEVERITIES) if findings else "No findings"
    cells = f" and {counted(summary['cells'], 'matrix cell')}" if summary["cells"] else ""
    accepted = {"by comments": summary["ignored"], "by the baseline": summary["baselined"]}
    hidden = " and ".join(f"{count:,} {how}" for how, count in accepted.items() if count)
    mods = f" of {summary['mods']:,} mods" if "mods" in summary else ""
    return f"{found} in {counted(summary['files'], 'file')}{mods}{cells}." + (f" Accepted: {hidden}." if hidden else "")
