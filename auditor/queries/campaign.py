"""The campaign, entry by entry: who has it, how early and by which chain, or what keeps it out of reach."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from auditor.campaign import wording
from auditor.campaign.campaign import Campaign, HowEarly
from auditor.campaign.graph import (
    ARMED,
    FIGHT,
    FLIGHT,
    HELD,
    ONE_OF,
    PLAYER,
    SECTIONS,
    SHOT_DOWN,
    UNLOCKED,
    Fact,
    Way,
    facts_about,
    on,
)
from auditor.campaign.search import Arrivals
from auditor.errors import AuditError
from auditor.lint.audit import Audit
from auditor.queries.entries import no_such
from auditor.ruleset.merged import Entry
from auditor.spelling import suggestion
from auditor.syntax.nodes import Node


@dataclass(frozen=True)
class Step:
    """One link of a chain. Besides the sections, `section` can be `base function`, `prison`, `counter` or `tag`."""

    section: str
    id: str
    how: str
    file: str | None
    line: int | None
    also_needs: tuple[str, ...] = ()  # besides the step before it


@dataclass(frozen=True)
class Blocker:
    kind: str  # no-source, circle, impossible, undefined, self-locked or switched-off
    section: str
    id: str
    reason: str
    file: str | None
    line: int | None
    blocks: int  # how many entries are out of reach for this cause
    trail: tuple[Step, ...]  # from the entry to the cause


@dataclass(frozen=True)
class CampaignEntry:
    section: str
    id: str
    reachable: bool
    sides: tuple[str, ...] = ()
    # By `via`. None where only something that cannot be judged may give the entry.
    month: int | None = None
    research: int | None = None
    stage: int | None = None
    # Each on its own, by whichever chain.
    earliest_month: int | None = None
    least_research: int | None = None
    by_side: dict[str, HowEarly] = field(default_factory=dict)
    via: tuple[Step, ...] = ()  # from the first day to the entry
    blocked_by: Blocker | None = None


def campaign(audit: Audit, ids: Collection[str] = (), sections: Sequence[str] = ()) -> list[CampaignEntry]:
    """The entries that a campaign can have or meet, masters included; or only those with these ids or sections."""
    for section in sections:
        if section not in SECTIONS:
            raise AuditError(f"The campaign has no section `{section}`.{suggestion(section, SECTIONS)}")
    sections = list(dict.fromkeys(sections or SECTIONS))
    entries = [entry for section in sections for entry in audit.ruleset.entries(section).values()]
    known = {entry.id for entry in entries}
    for wanted in ids:
        if wanted not in known:
            raise AuditError(_not_found(audit, wanted, sections))
    chains = _Chains(audit.campaign)
    return [chains.entry(entry) for entry in entries if not ids or entry.id in ids]


def _not_found(audit: Audit, name: str, sections: Sequence[str]) -> str:
    if other := next((section for section, entries in audit.ruleset.sections.items() if name in entries), None):
        return f"`{name}` is in `{other}`, {'not in that section' if other in SECTIONS else 'which no chain leads to'}."
    return no_such(audit.ruleset, "entry", name, sections)


class _Chains:
    """Chains share their beginnings, so each is worked out once."""

    def __init__(self, campaign: Campaign) -> None:
        self._campaign = campaign
        self._chains: dict[Fact, tuple[Step, ...]] = {}

    def entry(self, entry: Entry) -> CampaignEntry:
        campaign, key = self._campaign, (entry.section, entry.id)
        if not campaign.reaches(*key):
            return CampaignEntry(*key, reachable=False, blocked_by=self._blocker(entry))
        fact, early, bounds = campaign.first_fact(*key), campaign.how_early(*key), campaign.bounds(*key)
        if fact is None or early is None or bounds is None:
            possible = campaign.possible.arrivals
            guess = next(fact for fact in facts_about(*key) if fact in possible)
            return CampaignEntry(*key, reachable=True, via=_chain(possible, guess, {}))
        sides = campaign.sides(*key)
        by_side = {side: when for side in sides if (when := campaign.how_early(*key, side))}
        via = _chain(campaign.stages.arrivals, fact, self._chains)
        return CampaignEntry(*key, True, sides, *early, *bounds, by_side, via)

    def _blocker(self, entry: Entry) -> Blocker:
        blocking = self._campaign.blocking
        fact = blocking.wanted_fact(entry)
        cause, links = blocking.causes[fact], blocking.trail(fact)
        trail = (
            Step(*about, f"waits for {wording.phrase(link.need)}", *_place(link.node))
            for link in wording.telling(links)
            if (about := wording.subject(link.fact))
        )
        asks_for_it = links[-1].node if links and not wording.entry_of(blocking.ruleset, cause.fact) else None
        return Blocker(
            cause.kind.value,
            *(wording.subject(cause.fact) or (entry.section, entry.id)),
            wording.reason(blocking, cause),
            *_place(asks_for_it or wording.place(blocking, cause)),
            len(self._campaign.lost_to[cause]),
            tuple(trail),
        )


def _chain(arrivals: Arrivals, last: Fact, known: dict[Fact, tuple[Step, ...]]) -> tuple[Step, ...]:
    facts = []
    fact: Fact | None = last
    while fact and fact not in known:
        facts.append(fact)
        fact = arrivals[fact].after
    steps = known[fact] if fact else ()
    for fact in reversed(facts):
        way = arrivals[fact].way
        if (about := wording.subject(fact)) and fact[0] not in (ARMED, SHOT_DOWN, UNLOCKED):
            steps += (Step(*about, _how(way, fact), *_place(way.gives[fact]), tuple(_others(arrivals, fact))),)
        known[fact] = steps
    return steps


def _how(way: Way, fact: Fact) -> str:
    how = way.how.replace("{}", way.owner.id).removesuffix(f" as {fact[1]}")
    how += f", with the race {fact[2]}" if fact[0] in (FLIGHT, FIGHT, HELD) else ""
    return how + (f", from month {way.first_month}" if way.first_month > 0 else "")


def _others(arrivals: Arrivals, fact: Fact) -> Iterator[str]:
    way, _, after, *_ = arrivals[fact]
    for need in way.needs:
        chosen = arrivals[need].after if need[0] in (ONE_OF, UNLOCKED) else need
        is_shown = need == after or (fact[0] == on(PLAYER, "items") and chosen == ("items", fact[1]))
        if not is_shown and chosen and (about := wording.subject(chosen)):
            yield f"{wording.NOUNS[about[0]]} {about[1]}"


def _place(node: Node | None) -> tuple[str | None, int | None]:
    return (node.source.path, node.line) if node and node.source.path else (None, None)
