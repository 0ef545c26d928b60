"""Mission scripts that share a label."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from auditor.checks.geoscape.conditions import SCRIPTS, limits_overlap, may_wait, months_due, most_runs, triggers
from auditor.checks.geoscape.topics import with_earlier_topics
from auditor.lint.audit import Audit
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import integer, whole_entries
from auditor.syntax.nodes import scalars_of
from auditor.syntax.problems import Problem

_RESEARCH = "researchTriggers"


def repeated_script_labels(audit: Audit) -> Iterator[Problem]:
    """The share of `bad-label` that is about mission scripts."""
    by_label = defaultdict(list)
    for script in whole_entries(audit.ruleset, *SCRIPTS):
        if (label := integer(script, "label")) > 0:
            by_label[script.section, label].append(script)
    for (_, label), scripts in by_label.items():
        clashes = (pair for pair in combinations(scripts, 2) if _due_together(audit.ruleset, *pair))
        if pair := next(clashes, None):
            first, second = pair
            message = f"`{second.id}` and `{first.id}` both have `label: {label}`. The game crashes when both are due."
            related = ((first.place("label"), "the other one"),)
            yield Problem(second.place("label"), message, entry=second, related=related, when_met=pair)


def _due_together(ruleset: Ruleset, one: Entry, other: Entry) -> bool:
    if not limits_overlap(one, other) or _may_run_out(one, other) or _may_run_out(other, one):
        return False
    if one.section == "adhocScripts" and not _called_together(ruleset, one, other):
        return False
    return _triggers_agree(ruleset, triggers(one), triggers(other))


def _may_run_out(script: Entry, other: Entry) -> bool:
    """Whether the script can use up its `maxRuns` before the other is first due."""
    head_start = months_due(other).start - months_due(script).start
    other_waits = may_wait(other) and triggers(other) != triggers(script)
    return integer(script, "maxRuns", -1) > 0 and (other_waits or head_start >= most_runs(script))


def _called_together(ruleset: Ruleset, *scripts: Entry) -> bool:
    """Whether one event calls them all. The game compares only the first tag of a script."""
    firsts = [_tags(script)[:1] for script in scripts]
    wanted = {tag for tags in firsts for tag in tags}
    return all(firsts) and any(wanted <= set(_tags(event)) for event in ruleset.entries("events").values())


def _tags(entry: Entry) -> list[str]:
    return [tag.text for tag in scalars_of(entry.get("adhocMissionScriptTags"))]


def _triggers_agree(ruleset: Ruleset, first: dict[tuple[str, str], bool], second: dict[tuple[str, str], bool]) -> bool:
    if any(second.get(trigger, wanted) != wanted for trigger, wanted in first.items()):
        return False
    one, other = (_topics_done(ruleset, each) for each in (first, second))
    if any((first | second).get((_RESEARCH, topic)) is False for topic in one | other):
        return False
    # Where each waits for a branch of its own, and one of them is part of a choice, they may never both be taken.
    choices = {
        name.text for topic in ruleset.entries("research").values() for name in scalars_of(topic.get("disables"))
    }
    return one <= other or other <= one or choices.isdisjoint(one ^ other)


def _topics_done(ruleset: Ruleset, wishes: dict[tuple[str, str], bool]) -> set[str]:
    return with_earlier_topics(ruleset, [name for (key, name), wanted in wishes.items() if wanted and key == _RESEARCH])
