"""The research tree."""

from collections.abc import Iterator

from auditor.lint.audit import Audit
from auditor.lint.places import key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.reading import sure_integer
from auditor.syntax.nodes import scalars_of
from auditor.syntax.problems import Problem


@rule("research-requires-with-cost")
def research_requires_with_cost(audit: Audit) -> Iterator[Problem]:
    for topic in audit.ruleset.entries("research").values():
        if scalars_of(topic.get("requires")) and (cost := sure_integer(topic, "cost")):
            node = key_or_name(topic, "requires")
            message = f"`{topic.id}` has `requires` and a `cost` of {cost}; `requires` is only for topics that cost 0."
            related = ((topic.place("cost"), "the cost is set here"),)
            yield Problem(node, message, entry=topic, related=related)
