"""What is out of reach. Each cause goes to one of these rules: the first that it fits."""

from collections.abc import Iterator
from dataclasses import replace

from auditor.campaign import wording
from auditor.campaign.endings import victory_by
from auditor.campaign.graph import COUNTER, GIFTS, RUNS, TAG, VICTORY
from auditor.campaign.reading import under
from auditor.checks.campaign.intent import SCRIPTS, is_shelved
from auditor.checks.campaign.subtrees import Subtree, problem_of, subtrees
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later
from auditor.lint.registry import Needs, rule
from auditor.syntax.problems import Problem
from auditor.words import first_few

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
    if VICTORY in audit.campaign.possible.arrivals:
        return
    problems = [problem_of(audit, subtree, _CANNOT_BE_WON) for subtree in _subtrees_of(audit, "unwinnable-campaign")]
    # What a mod deletes leaves no trace on the way to the victory, and yet the mod is why it is cut off.
    metadata = (mod.metadata.root for mod in audit.ruleset.mods if mod.audited and mod.metadata)
    the_mod = tuple((root, "with this mod") for root in metadata if root)[-1:]
    for problem in problems or list(_endings_that_do_not_win(audit))[:1]:
        yield problem if audit.shows(problem.node) else replace(problem, related=problem.related + the_mod)


def _endings_that_do_not_win(audit: Audit) -> Iterator[Problem]:
    """A mod with no ending at all is played for its own sake."""
    for topic in audit.ruleset.entries("research").values():
        for node in victory_by(audit.ruleset, topic, "cutscene").values():
            message = f"`{topic.id}` is never finished in the laboratory, so its cutscene is never played."
            yield Problem(node, message + _CANNOT_BE_WON, topic, related=changed_later(node, topic))
    if final := audit.battles.final_destination:
        message = f"`{final.id}` is the final mission, but {wording.no_source(VICTORY)}."
        node = final.place("finalDestination")
        yield Problem(node, message + _CANNOT_BE_WON, final, related=changed_later(node, final))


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
                lost = first_few([f"`{name}`" for _, name in under(GIFTS, topic, key.text)])
                yield Problem(key, f"`{key.text}` does not give {lost}: {wording.no_source(gifts)}.", topic)


@rule("never-starts", Needs.CAMPAIGN)
def never_starts(audit: Audit) -> Iterator[Problem]:
    return (problem_of(audit, subtree) for subtree in _subtrees_of(audit, "never-starts"))


@rule("out-of-reach", Needs.CAMPAIGN)
def out_of_reach(audit: Audit) -> Iterator[Problem]:
    return (problem_of(audit, subtree) for subtree in _subtrees_of(audit, "out-of-reach"))
