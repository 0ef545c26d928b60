"""What is out of reach. Each cause goes to one of these rules: the first that it fits."""

from collections.abc import Iterator
from dataclasses import replace

from auditor.campaign import wording
from auditor.campaign.graph import COUNTER, GIFTS, RUNS, TAG, VICTORY
from auditor.checks.campaign.intent import SCRIPTS, is_shelved
from auditor.checks.campaign.subtrees import Subtree, problem_of, subtrees
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import Needs, rule
from auditor.syntax.problems import Problem

_STARTED = ("alienMissions", "events", *SCRIPTS)
_CANNOT_BE_WON = " The campaign cannot be won."


def _rule_for(subtree: Subtree) -> str:
    root = subtree.cause.fact
    if subtree.holds_the_victory:
        return "unwinnable-campaign"
    if any(link.fact[0] == "research" for link in subtree.cause.circle):
        return "circular-research"
    if root[0] == GIFTS:
        return "lost-gift"
    is_started = subtree.owner is not None and subtree.owner.section in _STARTED
    return "never-starts" if is_started or root[0] in (COUNTER, RUNS, TAG) else "out-of-reach"


def _subtrees_of(audit: Audit, name: str) -> list[Subtree]:
    return [subtree for subtree in subtrees(audit) if _rule_for(subtree) == name]


@rule("unwinnable-campaign", Needs.CAMPAIGN)
def unwinnable_campaign(audit: Audit) -> Iterator[Problem]:
    blocking = audit.campaign.blocking
    if VICTORY not in blocking.causes:
        return
    problems = [problem_of(audit, subtree, _CANNOT_BE_WON) for subtree in _subtrees_of(audit, "unwinnable-campaign")]
    # A mod with no ending at all is played for its own sake, unless it has a final mission.
    if not problems and (final := audit.battles.final_destination):
        message = f"`{final.id}` is the final mission, but {wording.reason(blocking, blocking.causes[VICTORY])}."
        node = final.place("finalDestination")
        problems = [Problem(node, message + _CANNOT_BE_WON, final, related=changed_later(node, final))]
    # What a mod deletes leaves no trace on the way to the victory, and yet the mod is why it is cut off.
    mods = tuple(
        (mod.metadata.root, "with this mod")
        for mod in audit.ruleset.mods
        if mod.audited and mod.metadata and mod.metadata.root
    )
    for problem in problems:
        yield problem if audit.shows(problem.node) else replace(problem, related=problem.related + mods[-1:])


@rule("circular-research", Needs.CAMPAIGN)
def circular_research(audit: Audit) -> Iterator[Problem]:
    return (problem_of(audit, subtree) for subtree in _subtrees_of(audit, "circular-research"))


@rule("lost-gift", Needs.CAMPAIGN)
def lost_gift(audit: Audit) -> Iterator[Problem]:
    """The gift is lost even where the same item or event is to be had elsewhere."""
    campaign = audit.campaign
    reached = campaign.possible.arrivals
    cutting_off = {subtree.cause.fact: subtree for subtree in _subtrees_of(audit, "lost-gift")}
    for topic in audit.ruleset.entries("research").values():
        gifts = (GIFTS, topic.id)
        if gifts in cutting_off:
            yield problem_of(audit, cutting_off[gifts])
        elif gifts not in reached and campaign.surely_has(("research", topic.id)):
            key = wording.gift_key(topic)
            if key and not is_shelved(audit, topic.id):
                yield Problem(key, f"`{key.text}` has no effect: {wording.no_source(gifts)}.", topic)


@rule("never-starts", Needs.CAMPAIGN)
def never_starts(audit: Audit) -> Iterator[Problem]:
    return (problem_of(audit, subtree) for subtree in _subtrees_of(audit, "never-starts"))


@rule("out-of-reach", Needs.CAMPAIGN)
def out_of_reach(audit: Audit) -> Iterator[Problem]:
    return (problem_of(audit, subtree) for subtree in _subtrees_of(audit, "out-of-reach"))
