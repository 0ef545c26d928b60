"""The last mission."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.places import switched_off
from auditor.lint.registry import rule
from auditor.ruleset.reading import flag
from auditor.syntax.problems import Problem


@rule("no-final-destination")
def no_final_destination(audit: Audit) -> Iterator[Problem]:
    ruleset = audit.ruleset
    if audit.battles.final_destination or not ruleset.complete:
        return
    unlocking = [topic for topic in ruleset.entries("research").values() if flag(topic, "unlockFinalMission")]
    for craft in ruleset.entries("crafts").values():
        if flag(craft, "spacecraft"):
            message = (
                f"`{craft.id}` can set off on the last mission, but no deployment has `finalDestination: true`. "
                "The game crashes when the player confirms it."
            )
            related = tuple(
                (node, "the destination is taken away here")
                for node in switched_off(ruleset, "alienDeployments", "finalDestination")
            )
            cause, needed = "there is no final destination", (craft, *unlocking[-1:])
            yield Problem(craft.place("spacecraft"), message, craft, related=related, cause=cause, when_met=needed)
