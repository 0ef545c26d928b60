"""Topics of which the player may have only one."""

from collections.abc import Iterator

from auditor.campaign.reading import under
from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import whole_entries
from auditor.syntax.problems import Problem


@rule("one-way-choice")
def one_way_choice(audit: Audit) -> Iterator[Problem]:
    topics = {topic.id: topic for topic in whole_entries(audit.ruleset, "research")}
    disables = {name: under("research", topic, "disables") for name, topic in topics.items() if topic.get("disables")}

    def are_rivals(one: str, other: str) -> bool:
        return ("research", other) in disables.get(one, ()) and ("research", one) in disables.get(other, ())

    for name, disabled in disables.items():
        rivals = [other for _, other in disabled if other != name and are_rivals(name, other)]
        for (_, other), node in disabled.items():
            third = next((rival for rival in rivals if are_rivals(other, rival)), None)
            if third and not are_rivals(name, other) and _offered_alike(topics[name], topics[other]):
                message = (
                    f"`{name}`, `{other}` and `{third}` disable each other, but `{other}` does not disable "
                    f"`{name}`. After `{other}` the player can still research `{name}`."
                )
                related = ((node, f"`{name}` disables `{other}` here"),)
                yield Problem(key_or_name(topics[other], "disables"), message, topics[other], related=related)


def _offered_alike(one: Entry, other: Entry) -> bool:
    """A later step of one branch may well disable the other branches without their naming it."""
    return under("research", one, "dependencies").keys() == under("research", other, "dependencies").keys()
