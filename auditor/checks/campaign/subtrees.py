"""One finding for each cause that cuts something off, at the cause, with all that lies behind it."""

from dataclasses import dataclass

from auditor.campaign import wording
from auditor.campaign.blocking import Cause, Kind, Link
from auditor.campaign.graph import VICTORY, Fact, Owner
from auditor.checks.campaign.intent import is_deliberate, is_meant
from auditor.lint.audit import Audit, fact
from auditor.lint.places import changed_later
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Node
from auditor.syntax.problems import OtherPlaces, Problem, reported
from auditor.words import first_few

_MOST_RELATED = 4


@dataclass(frozen=True)
class Subtree:
    cause: Cause
    node: Node
    owner: Owner | None  # the entry that `node` lies in
    meant: list[Entry]  # what is plainly meant to be played, the nearest first
    trail: list[Link]  # to the cause from the victory if that is cut off, else from the nearest loss

    @property
    def holds_the_victory(self) -> bool:
        return VICTORY in self.cause.behind


@fact
def subtrees(audit: Audit) -> list[Subtree]:
    blocking = audit.campaign.blocking
    found = []
    for cause in dict.fromkeys(blocking.causes.values()):
        meant = _meant(audit, cause)
        wins = VICTORY in cause.behind
        if wins or ((meant or cause.circle) and not is_deliberate(audit, cause, list(meant))):
            others = (lost for lost in meant.values() if lost != cause.fact)
            trail = blocking.trail(VICTORY if wins else next(others, cause.fact))
            node, owner = wording.place(blocking, cause), wording.entry_of(audit.ruleset, cause.fact)
            if cause.circle:
                found.append(Subtree(cause, cause.circle[0].node, cause.circle[0].way.owner, list(meant), trail))
            elif trail and owner is None:
                found.append(Subtree(cause, trail[-1].node, trail[-1].way.owner, list(meant), trail))
            elif node:
                found.append(Subtree(cause, node, owner, list(meant), trail))
    return found


def _meant(audit: Audit, cause: Cause) -> dict[Entry, Fact]:
    """A mod may leave its master's entries behind. They count only where the mod's own text is what holds them up."""
    blocking = audit.campaign.blocking
    root = wording.entry_of(audit.ruleset, cause.fact)
    place = wording.place(blocking, cause)
    is_own_doing = bool(root and place and place not in root.names and audit.shows(place))
    held_up = {cause.fact: is_own_doing or any(audit.shows(link.node) for link in cause.circle)}
    meant: dict[Entry, Fact] = {}
    for lost in cause.behind:
        if link := blocking.links.get(lost):
            held_up[lost] = held_up[link.need] or audit.shows(link.node)
        entry = wording.entry_of(audit.ruleset, lost)
        if entry and (held_up[lost] or audit.shows(entry.names[0])) and is_meant(audit, entry, lost):
            meant.setdefault(entry, lost)
    return meant


def problem_of(audit: Audit, subtree: Subtree, consequence: str = "") -> Problem:
    cause = subtree.cause
    reason = wording.reason(audit.campaign.blocking, cause)
    root = wording.entry_of(audit.ruleset, cause.fact)
    behind = [
        entry for entry in dict.fromkeys((*subtree.meant, *audit.campaign.lost_to.get(cause, ()))) if entry is not root
    ]
    message = f"{reason[0].upper()}{reason[1:]}.{consequence}"
    if behind:
        names = [wording.phrase((entry.section, entry.id)) for entry in behind]
        count = f"{len(names):,} entries: " if names[1:] else ""
        message += f" That cuts off {count}{first_few(names)}."
    elif root and root.section == "items":
        message += " Yet the player can read its article."
    # These rules say more about the same cause.
    rests_on = reported("dangling-reference", "missing-reference") if cause.kind is Kind.UNDEFINED else ()
    rests_on += reported("captive-never-recovered", "mission-without-site") if cause.kind is Kind.IMPOSSIBLE else ()
    return Problem(
        subtree.node, message, subtree.owner, related=_related(audit, subtree), magnitude=len(behind), rests_on=rests_on
    )


def _related(audit: Audit, subtree: Subtree) -> OtherPlaces:
    """The way from the cause to the nearest loss. The audited mod's places come first: a finding may move there."""
    places = [(link.node, "the circle goes on here") for link in subtree.cause.circle[1:]]
    places += [(link.node, f"{wording.phrase(link.fact)} waits here") for link in wording.telling(subtree.trail)[::-1]]
    if not audit.shows(subtree.node):
        facts = [link.need for link in (*subtree.cause.circle, *reversed(subtree.trail))]
        entries = [entry for need in facts if (entry := wording.entry_of(audit.ruleset, need))]
        places += changed_later(subtree.node, *entries, *subtree.meant[:1])
        places.sort(key=lambda place: not audit.shows(place[0]))
    return tuple(place for place in places if place[0] is not subtree.node)[:_MOST_RELATED]
