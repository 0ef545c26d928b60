"""A comparison as text, Markdown and JSON. The first two show the top of each list; JSON has it all."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path

from tabulate import tabulate

from auditor.compare.result import Cause, Comparison, Edit, EntryChange, Shift, ValueChange
from auditor.findings import Finding
from auditor.output.concise import one_line
from auditor.output.escape import json_text, markdown, markdown_code, terminal
from auditor.output.folding import Fold, folded
from auditor.output.markdown import MAX_ROWS, findings_table, table, tally
from auditor.output.paths import from_repository
from auditor.words import counted

_MAX_CAUSES = 15
_MAX_EDITS = 4
_MAX_VALUES = 4
_MAX_SHIFTS = 3
_SHIFT_HEADINGS = ("Weapon", "Ammo", "Mode", "Armor", "Range", "Facing", "Damage", "Before", "After")
_INEXACT = "~ marks a figure that is sampled, or rests on a script operation that is not supported."
_INCOMPLETE = (
    "A file or a master could not be read. What it defines may show as added, removed or changed, or not at all."
)

Escape = Callable[[str], str]


def render(name: str, comparison: Comparison, mod: Path) -> str:
    if name == "json":
        return json_text(asdict(comparison)) + "\n"
    if name == "text":
        return "\n\n".join(_text(comparison)) + "\n"
    new, fixed = (tuple(from_repository(each, mod)) for each in (comparison.new_findings, comparison.fixed_findings))
    return "\n\n".join(_markdown(replace(comparison, new_findings=new, fixed_findings=fixed))) + "\n"


def _text(comparison: Comparison) -> Iterator[str]:
    yield terminal(f"Changes from {comparison.before} to {comparison.after}")
    if not comparison.complete:
        yield _INCOMPLETE
    for heading, findings in _findings(comparison):
        yield _listing(heading, [_fold_line(fold) for fold in folded(findings)])
    for heading, changes in _sections(comparison):
        rows = [f"{change.status:<8}{change.id}  {_values(change.values, str)}".rstrip() for change in changes]
        yield _listing(heading, [terminal(row) for row in rows])
    if comparison.damage is not None:
        yield _damage_heading(comparison.damage)
        for cause in _leading(comparison.damage):
            rows_of_cause = [_shift_row(shift, terminal) for shift in cause.shifts[:_MAX_SHIFTS]]
            shifts = tabulate(rows_of_cause, _SHIFT_HEADINGS, tablefmt="plain", disable_numparse=True)
            yield "\n    ".join([f"  {terminal(_cause(cause, str))}", *shifts.splitlines()])
        yield from _damage_notes(comparison.damage, comparison.unjudged, str)


def _fold_line(fold: Fold) -> str:
    return one_line(fold.first) + (terminal(f" And {fold.more_places()}.") if fold.others else "")


def _markdown(comparison: Comparison) -> Iterator[str]:
    yield f"## Changes from {markdown(comparison.before)} to {markdown(comparison.after)}"
    if not comparison.complete:
        yield _INCOMPLETE
    for heading, findings in _findings(comparison):
        yield f"### {heading}"
        if findings:
            yield findings_table(findings)
    for heading, changes in _sections(comparison):
        rows = [(change.status, markdown_code(change.id), _values(change.values, markdown_code)) for change in changes]
        yield from (f"### {heading}", table(("Change", "Id", "Values"), rows[:MAX_ROWS]), *_more(len(rows), MAX_ROWS))
    if comparison.damage is not None:
        yield f"### {_damage_heading(comparison.damage)}"
        for cause in _leading(comparison.damage):
            yield _cause(cause, markdown_code)
            yield table(_SHIFT_HEADINGS, [_shift_row(shift, markdown_code) for shift in cause.shifts[:_MAX_SHIFTS]])
        yield from _damage_notes(comparison.damage, comparison.unjudged, markdown)


def _findings(comparison: Comparison) -> Iterator[tuple[str, Sequence[Finding]]]:
    yield f"New findings: {tally(comparison.new_findings)}", comparison.new_findings
    yield f"Fixed findings: {tally(comparison.fixed_findings)}", comparison.fixed_findings


def _sections(comparison: Comparison) -> Iterator[tuple[str, list[EntryChange]]]:
    """Removals come first: they break saved games."""
    for section in dict.fromkeys(change.section for change in comparison.entries):
        own = [change for change in comparison.entries if change.section == section]
        groups = {status: [each for each in own if each.status == status] for status in ("removed", "added", "changed")}
        counts = ", ".join(f"{len(group):,} {status}" for status, group in groups.items() if group)
        yield f"{section.capitalize()}: {counts}", [change for group in groups.values() for change in group]


def _listing(heading: str, rows: Sequence[str]) -> str:
    return "\n  ".join([heading, *rows[:MAX_ROWS], *_more(len(rows), MAX_ROWS)])


def _more(count: int, shown: int) -> list[str]:
    return [f"{count - shown:,} more not shown."] if count > shown else []


def _joined(parts: Sequence[str], shown: int, separator: str) -> str:
    rest = [f"and {len(parts) - shown:,} more"] if len(parts) > shown else []
    return separator.join([*parts[:shown], *rest])


def _values(values: Sequence[ValueChange], code: Escape) -> str:
    def side(text: str | None) -> str:
        return "unset" if text is None else code(text or '""')

    return _joined(
        [f"{code(each.key)} {side(each.before)} -> {side(each.after)}" for each in values], _MAX_VALUES, ", "
    )


def _leading(causes: Sequence[Cause]) -> list[Cause]:
    """Those to show. One large edit meets many small ones, so a cause that repeats an edit gives way to the others."""
    told: set[Edit] = set()
    repeats = []
    for cause in causes:
        repeats.append(not told.isdisjoint(cause.edits))
        told.update(() if repeats[-1] else cause.edits)
    return [causes[at] for at in sorted(sorted(range(len(causes)), key=repeats.__getitem__)[:_MAX_CAUSES])]


def _cause(cause: Cause, code: Escape) -> str:
    def described(edit: Edit) -> str:
        return f"{edit.kind} {code(edit.id)}" + (f" ({_values(edit.values, code)})" if edit.values else "")

    edits = _joined([described(edit) for edit in cause.edits], _MAX_EDITS, "; ")
    return f"{edits[:1].upper()}{edits[1:]}: {counted(cause.cells, 'cell')}"


def _shift_row(shift: Shift, code: Escape) -> list[str]:
    names = (code(shift.weapon), code(shift.ammo or ""), shift.mode, code(shift.armor))
    places = 1 if abs(shift.after - shift.before) >= 0.1 else 3
    figures = (f"{'' if shift.exact else '~'}{figure:.{places}f}" for figure in (shift.before, shift.after))
    return [*names, str(shift.range), shift.facing, shift.figure, *figures]


def _damage_heading(causes: Sequence[Cause]) -> str:
    cells = sum(cause.cells for cause in causes)
    shifted = f"{counted(cells, 'cell')} shifted, by {counted(len(causes), 'cause')}" if causes else "no shifts"
    return f"Expected damage per hit: {shifted}"


def _damage_notes(causes: Sequence[Cause], unjudged: int, escape: Escape) -> Iterator[str]:
    if unjudged:
        yield f"Not compared: {counted(unjudged, 'pairing')} whose scripts are too much work for the matrix."
    yield from (f"{more} The JSON format has them all." for more in _more(len(causes), _MAX_CAUSES))
    if not all(shift.exact for cause in _leading(causes) for shift in cause.shifts[:_MAX_SHIFTS]):
        yield escape(_INEXACT)
