"""What is known once some research is done."""

from collections.abc import Iterable

from auditor.ruleset.merged import Ruleset
from auditor.syntax.nodes import scalars_of


def with_earlier_topics(ruleset: Ruleset, topics: Iterable[str]) -> set[str]:
    """These topics, and those that come before them unless something skips ahead."""
    research, waiting = ruleset.entries("research"), list(topics)
    done: set[str] = set()
    while waiting:
        name = waiting.pop()
        if name not in done and name in research:
            waiting += [
                each.text for key in ("dependencies", "requires") for each in scalars_of(research[name].get(key))
            ]
        done.add(name)
    return done
