"""The campaign, as a table, as the chain of one entry, or as JSON lines."""

from collections.abc import Iterator, Sequence

from auditor.campaign.campaign import HowEarly
from auditor.campaign.graph import PLAYER
from auditor.campaign.wording import NOUNS
from auditor.output.escape import json_text, terminal
from auditor.queries.campaign import Blocker, CampaignEntry, Step
from auditor.words import counted

_WIDEST = 44  # of a column; a longer value pushes the rest of its own line aside


def campaign_json(entry: CampaignEntry) -> str:
    blocker = entry.blocked_by
    return json_text(
        vars(entry)
        | {
            "by_side": {side: early._asdict() for side, early in entry.by_side.items()},
            "via": [vars(step) for step in entry.via],
            "blocked_by": blocker and vars(blocker) | {"trail": [vars(step) for step in blocker.trail]},
        }
    )


def campaign_table(entries: Sequence[CampaignEntry]) -> str:
    """Section by section, the earliest first and what is never reached last."""
    sections = {section: place for place, section in enumerate(dict.fromkeys(entry.section for entry in entries))}

    def order(entry: CampaignEntry) -> tuple[int, bool, bool, int, int, int]:
        early = (entry.stage or 0, entry.month or 0, entry.research or 0)
        return sections[entry.section], not entry.reachable, entry.stage is None, *early

    rows = [("section", "id", "sides", "stage", "month", "research", "how")]
    rows += (_row(entry) for entry in sorted(entries, key=order))
    lost = sum(not entry.reachable for entry in entries)
    summary = f"{len(entries) - lost:,} can be reached, and {lost:,} cannot. `--id ID` shows the chain or the cause."
    return "\n".join([*_aligned(rows), "", summary])


def _row(entry: CampaignEntry) -> tuple[str, str, str, str, str, str, str]:
    if entry.blocked_by:
        return entry.section, entry.id, "", "never", "", "", entry.blocked_by.reason
    stage, month, research = (
        "?" if value is None else str(value) for value in (entry.stage, entry.month, entry.research)
    )
    # The last step of a weapon only says that it is taken along, and that of a guess may be far from the doubt.
    steps = [step for step in entry.via if (step.section, step.id) == (entry.section, entry.id)]
    how = (entry.via if entry.stage is None else steps)[0].how if steps else ""
    return entry.section, entry.id, ",".join(entry.sides), stage, month, research, how


def campaign_chain(entry: CampaignEntry, stages: int) -> str:
    title = f"{NOUNS[entry.section]} {entry.id}"
    if entry.blocked_by:
        lines = [f"{title}: never reached", *_blocked(entry.blocked_by)]
    else:
        lines = [f"{title}: {'reachable' if entry.stage else 'may be reachable'}", *_how_early(entry, stages)]
        lines += ["  by this chain:" if len(entry.by_side) < 2 else _whose_chain(entry), *_steps(entry.via)]
    return "\n".join(map(terminal, lines)) + "\n"


def _whose_chain(entry: CampaignEntry) -> str:
    return "  the player's chain:" if PLAYER in entry.by_side else "  the earliest chain:"


def _how_early(entry: CampaignEntry, stages: int) -> Iterator[str]:
    if entry.month is None or entry.research is None or entry.stage is None:
        return
    for side, early in (entry.by_side or {"": HowEarly(entry.month, entry.research, entry.stage)}).items():
        research = f"after {counted(early.research, 'scientist day')}" if early.research else "with no research"
        yield f"  {side + ': ' if side else ''}stage {early.stage} of {stages}, about month {early.month}, {research}"
    if entry.earliest_month != entry.month:
        yield f"  if research took no time: month {entry.earliest_month}"
    if entry.least_research != entry.research:
        yield f"  with more waiting: {counted(entry.least_research or 0, 'scientist day')}"


def _blocked(blocker: Blocker) -> Iterator[str]:
    yield f"  because {blocker.reason}"
    if blocker.file:
        yield f"    {blocker.file}:{blocker.line}"
    if blocker.blocks > 1:
        yield f"  {blocker.blocks:,} entries are out of reach for this cause"
    if blocker.trail:
        yield "  from the entry to the cause:"
        yield from _steps(blocker.trail)


def _steps(steps: Sequence[Step]) -> Iterator[str]:
    for step in steps:
        also = f"; also needs {', '.join(step.also_needs)}" if step.also_needs else ""
        where = f"  ({step.file}:{step.line})" if step.file else ""
        yield f"    {NOUNS[step.section]} {step.id}: {step.how}{also}{where}"


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(len(cell) for cell in column if len(cell) <= _WIDEST) for column in zip(*rows, strict=True)]
    for row in rows:
        yield terminal(
            "  ".join(cell.ljust(width) for cell, width in zip(row[:-1], widths, strict=False)) + "  " + row[-1]
        )
