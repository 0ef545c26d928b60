"""The short report, for release notes or a forum."""

import math
from collections.abc import Iterator
from pathlib import Path

from auditor.balance.answers import Balance
from auditor.balance.firepower import Fight
from auditor.balance.stages import Direction
from auditor.findings import SEVERITIES
from auditor.model.items import Item
from auditor.output import comparison
from auditor.output.escape import markdown, markdown_code, markdown_message
from auditor.output.markdown import findings_table, table
from auditor.output.report.contents import Contents
from auditor.output.report.summary import assumptions, months_of, scope
from auditor.words import are, counted

_MAX_ROWS = 10


def render(contents: Contents) -> str:
    return "\n\n".join(_parts(contents)) + "\n"


def _parts(contents: Contents) -> Iterator[str]:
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
    if text := scope(contents.roster):
        yield markdown_message(text)
    balance = contents.balance
    yield from (*_stages(contents, balance), *_rivals(contents, balance), *_unreachable(contents))
    if graver := [finding for finding in findings if finding.severity != "note"]:
        yield from ("## Errors and warnings", findings_table(graver))
    if contents.comparison:
        yield comparison.render("markdown", contents.comparison, Path()).rstrip()
    yield "## Assumptions"
    yield "\n".join(f"- **{topic}.** {text}" for topic, text in assumptions(contents.roster).items())


def _anomalies(contents: Contents) -> Iterator[str]:
    for anomaly in contents.anomalies:
        entry = f" ({markdown_code(anomaly.finding.entry)})" if anomaly.finding.entry else ""
        more = f" There {are(anomaly.others, 'more finding')} like it." if anomaly.others else ""
        yield f"- **{markdown(anomaly.headline)}**{entry}. {markdown_message(anomaly.message)}{more}"


def _stages(contents: Contents, balance: Balance) -> Iterator[str]:
    tiles = counted(contents.grid.ranges[contents.roster.usual_range], "tile")
    directions = {
        "offence": (
            "The player against his enemies",
            "Enemies",
            "a typical gun of the stage needs to drop each new enemy",
        ),
        "defence": (
            "The enemies against the player",
            "Weapons",
            "each of their weapons needs to drop a soldier in a typical armor",
        ),
    }
    for key, (title, noun, text) in directions.items():
        filled = [(stage, direction) for stage in balance.stages if (direction := getattr(stage, key)).matchups]
        if filled:
            yield f"## {title}"
            yield f"The turns that {text}, at {tiles}, facing {contents.grid.facings[0].label}."
            lines = (_stage(contents, f"{stage.number} {months_of(balance, stage)}", each) for stage, each in filled)
            yield table(
                ("Stage", noun, "Middle", "Quickest", "Slowest without a shield", "The same, with the player's best"),
                lines,
            )


def _stage(contents: Contents, title: str, direction: Direction) -> list[str]:
    matchups = direction.matchups
    slowest = next((each for each in reversed(matchups) if not each.typical.shielded), matchups[-1])
    fights = (_fight(contents, fight) for fight in (matchups[0].typical, *slowest))
    return [title.strip().replace(" ", ": ", 1), str(len(matchups)), _turns(direction.middle), *fights]


def _fight(contents: Contents, fight: Fight) -> str:
    unit, carrier = fight.target.unit, fight.attacker.unit
    target = _named(contents, "units", unit.id) if unit else _named(contents, "armors", fight.target.armor.id)
    by = f" of {markdown(contents.names.of('units', carrier.id))}" if carrier else ""
    turns = "?" * (not fight.exact) + _turns(fight.turns) + " with its shield full" * fight.shielded
    return f"**{turns}**: {_named(contents, 'items', fight.attack.weapon.id)}{by} on {target}"


def _turns(turns: float) -> str:
    return "never" if math.isinf(turns) else f"{turns:,.2f}"


def _rivals(contents: Contents, balance: Balance) -> Iterator[str]:
    def item(weapon: Item) -> str:
        return _named(contents, "items", weapon.id)

    if balance.outdone:
        yield "## Outdone weapons"
        yield "The other comes no later, costs no more, and does as much in a turn to every enemy, at every range."
        lines = (
            [
                item(case.weapon),
                item(case.by),
                f"{case.ratio - 1:+.0%}",
                "; ".join(case.merits) or "**nothing: pointless**",
            ]
            for case in balance.outdone[:_MAX_ROWS]
        )
        yield table(("Weapon", "Outdone by", "Damage", "What speaks for it"), lines) + _more(len(balance.outdone))
    if leaders := [leader for stage in balance.stages for leader in stage.leaders if leader.dominates]:
        yield "## Weapons that rule their stage"
        yield "\n".join(
            f"- Stage {each.stage}, {each.role}: {item(each.weapon)} does as much to every enemy of the stage as"
            f" {len(each.outdoes)} of the {len(each.outdoes) + len(each.rest)} others."
            for each in leaders
        )


def _unreachable(contents: Contents) -> Iterator[str]:
    if causes := contents.unreachable:
        yield "## Out of reach"
        lines = ([f"{len(entries):,}", markdown_message(cause.reason)] for cause, entries in causes[:_MAX_ROWS])
        yield table(("Entries", "Because"), lines) + _more(len(causes))


def _more(count: int) -> str:
    return f"\n\n{count - _MAX_ROWS:,} more not shown." if count > _MAX_ROWS else ""


def _named(contents: Contents, section: str, entry_id: str) -> str:
    name = contents.names.of(section, entry_id)
    return markdown_code(entry_id) if name == entry_id else f"{markdown(name)} {markdown_code(entry_id)}"
