"""The short report, for release notes or a forum."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from auditor.damage.matrix.blocks import TOO_HEAVY, blocks
from auditor.damage.matrix.grid import Block
from auditor.findings import SEVERITIES
from auditor.model.attacks import Attack
from auditor.output import comparison
from auditor.output.escape import markdown, markdown_code, markdown_message
from auditor.output.markdown import findings_table, table
from auditor.output.report.contents import Contents
from auditor.output.report.figures import FIGURES, rows_of
from auditor.output.report.summary import assumptions
from auditor.progress import Progress
from auditor.symbolic.terms import Array
from auditor.words import are, counted

_MAX_ATTACKS = 20
_MAX_ARMORS = 6
_BLANK = "blank"  # in place of a mark, where there is no figure at all


def render(contents: Contents, progress: Progress) -> str:
    return "\n\n".join(_parts(contents, progress)) + "\n"


def _parts(contents: Contents, progress: Progress) -> Iterator[str]:
    findings, verdict = contents.findings, contents.verdict
    yield f"# Balance report: {markdown(contents.mod.name)} {markdown(contents.mod.version)}"
    yield f"Can I release? **{verdict.answer}.** {verdict.reason}"
    yield from map(markdown_message, contents.gaps)
    counts = [
        *(sum(finding.severity == severity for finding in findings) for severity in SEVERITIES),
        contents.accepted,
    ]
    yield table(("Errors", "Warnings", "Notes", "Accepted"), [[f"{count:,}" for count in counts]])
    if contents.anomalies:
        yield "## Strongest anomalies"
        yield "\n".join(_anomalies(contents))
    if all(contents.grid.shape):
        yield from _damage(contents, progress)
    if graver := [finding for finding in findings if finding.severity != "note"]:
        yield from ("## Errors and warnings", findings_table(graver))
    if contents.comparison:
        yield comparison.render("markdown", contents.comparison, Path()).rstrip()
    yield "## Assumptions"
    yield "\n".join(f"- **{topic}.** {text}" for topic, text in assumptions(contents.grid).items())


def _anomalies(contents: Contents) -> Iterator[str]:
    for anomaly in contents.anomalies:
        entry = f" ({markdown_code(anomaly.finding.entry)})" if anomaly.finding.entry else ""
        more = f" There {are(anomaly.others, 'more finding')} like it." if anomaly.others else ""
        yield f"- **{markdown(anomaly.headline)}**{entry}. {markdown_message(anomaly.message)}{more}"


def _damage(contents: Contents, progress: Progress) -> Iterator[str]:
    grid = replace(contents.grid, ranges=[min(contents.grid.ranges)], facings=contents.grid.facings[:1])
    found = list(blocks(grid, ("health",), progress))
    health = np.concatenate([block.figures["health"][:, :, 0, 0] for block in found])
    marks = np.concatenate([_marks(block) for block in found])
    rows = rows_of(grid.attacks, (row.tobytes() + mark.tobytes() for row, mark in zip(health, marks, strict=True)))
    shown = _spread(np.argsort([-health[row[0]].mean() for row in rows], kind="stable"), _MAX_ATTACKS)
    armors = _spread(np.argsort(-health.mean(axis=0), kind="stable"), _MAX_ARMORS)

    def line(row: list[int]) -> list[str]:
        cells = (_cell(health[row[0], at], marks[row[0], at]) for at in armors)
        return [*_attack(contents, [grid.attacks[index] for index in row]), *cells]

    yield "## Health damage"
    scope = f"Per hit that lands, at {counted(grid.ranges[0], 'tile')}, facing {grid.facings[0].label}."
    if len(shown) < len(rows) or len(armors) < len(grid.targets):
        scope += (
            f" These are {len(shown)} of {counted(len(rows), 'attack')} and {len(armors)} of"
            f" {counted(len(grid.targets), 'armor')}, picked evenly from the strongest to the weakest."
        )
    yield scope
    headings = (_named(contents, "armors", grid.targets[at].armor.id) for at in armors)
    yield table(("Weapon", "Ammo", "Modes", *headings), (line(rows[index]) for index in shown))


def _marks(block: Block) -> Array:
    unsupported = np.any([np.zeros_like(block.sampled), *block.unsupported.values()], axis=0)
    blank = block.unsupported.get(TOO_HEAVY, np.zeros_like(block.sampled))
    return np.select([blank, unsupported, block.sampled], [_BLANK, "?", "~"], "")


def _cell(health: float, mark: str) -> str:
    return "?" if mark == _BLANK else markdown(f"{mark}{health:.{FIGURES['health'].decimals}f}")


def _spread(ranked: Array, most: int) -> list[int]:
    """The first, the last, and even steps between them."""
    return [int(ranked[round(place)]) for place in np.linspace(0, len(ranked) - 1, min(most, len(ranked)))]


def _attack(contents: Contents, attacks: Sequence[Attack]) -> tuple[str, str, str]:
    weapon, ammo = attacks[0].weapon.id, attacks[0].ammo_id
    modes = ", ".join(attack.mode for attack in attacks)
    return _named(contents, "items", weapon), _named(contents, "items", ammo) if ammo else "", modes


def _named(contents: Contents, section: str, entry_id: str) -> str:
    name = contents.names.of(section, entry_id)
    return markdown_code(entry_id) if name == entry_id else f"{markdown(name)} {markdown_code(entry_id)}"
