"""The research tree."""

from collections import defaultdict
from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.reading import sure_integer
from auditor.syntax.nodes import Scalar, scalars_of
from auditor.syntax.problems import OtherPlaces, Problem

Needs = dict[str, list[Scalar]]


@rule("research-requires-with-cost")
def research_requires_with_cost(audit: Audit) -> Iterator[Problem]:
    for topic in audit.ruleset.entries("research").values():
        if scalars_of(topic.get("requires")) and (cost := sure_integer(topic, "cost")):
            node = key_or_name(topic, "requires")
            message = f"`{topic.id}` has `requires` and a `cost` of {cost}; `requires` is only for topics that cost 0."
            related = ((topic.place("cost"), "the cost is set here"),)
            yield Problem(node, message, entry=topic, related=related)


@rule("circular-research")
def circular_research(audit: Audit) -> Iterator[Problem]:
    if not audit.ruleset.complete:
        return
    topics = audit.ruleset.entries("research")
    granted = {
        use.node.text for use in audit.references if "x-grants" in use.shape.schema and isinstance(use.node, Scalar)
    }
    needs = {name: scalars_of(topic.get("dependencies")) for name, topic in topics.items() if name not in granted}
    # A topic that depends on itself is the usual lock, and whatever waits for it is meant to wait.
    needs = {name: needed for name, needed in needs.items() if all(other.text != name for other in needed)}
    for circle in _circles(_blocked(needs)):
        names = [link.text for link in circle]
        chain = " depends on ".join(f"`{name}`" for name in [names[-1], *names])
        related: OtherPlaces = tuple((link, "the circle goes on here") for link in circle[1:])
        related += changed_later(circle[0], *(topics[name] for name in names))
        message = f"{chain}, and nothing unlocks or grants any of them."
        yield Problem(circle[0], message, entry=topics[names[-1]], related=related)


def _blocked(needs: Needs) -> Needs:
    """The topics that are left when all that can be reached are taken away, with what each still waits for."""
    waits = {name: {other.text for other in needed if other.text in needs} for name, needed in needs.items()}
    followers = defaultdict(list)
    for name, awaited in waits.items():
        for other in awaited:
            followers[other].append(name)
    reached = [name for name, awaited in waits.items() if not awaited]
    for name in reached:
        for follower in followers[name]:
            waits[follower].remove(name)
            if not waits[follower]:
                reached.append(follower)
    return {name: [other for other in needs[name] if other.text in waits[name]] for name in needs if waits[name]}


def _circles(blocked: Needs) -> Iterator[list[Scalar]]:
    """Every blocked topic waits for another, so following the first link of each ends in a circle."""
    seen: set[str] = set()
    for name in blocked:
        path: dict[str, Scalar] = {}
        while name not in seen:
            seen.add(name)
            path[name] = blocked[name][0]
            name = path[name].text
        if name in path:
            yield list(path.values())[list(path).index(name) :]
