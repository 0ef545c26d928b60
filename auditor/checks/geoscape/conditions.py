"""When a mission script can run, as in `GeoscapeState::determineAlienMissions`."""

from auditor.model.monthly import EVERY_MONTH, overlap
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import (
    integer,
    sure_integer,
)
from auditor.syntax.nodes import pairs_of
from auditor.syntax.scalars import as_bool, as_text

SCRIPTS = ("missionScripts", "adhocScripts")
_NO_LIMIT = EVERY_MONTH.stop


def months_due(script: Entry) -> range:
    """By its months, difficulties and runs. Empty if one of them cannot be read."""
    first, last = sure_integer(script, "firstMonth"), sure_integer(script, "lastMonth", -1)
    if first is None or last is None or not _difficulties(script) or most_runs(script) <= 0:
        return range(0)
    return range(max(first, 0), _NO_LIMIT if last == -1 else last + 1)


def months_run(script: Entry) -> range:
    """A script with no odds is still due, which takes up its label, but it starts nothing."""
    return months_due(script) if integer(script, "executionOdds", 100) > 0 else range(0)


def most_runs(script: Entry) -> int:
    runs = sure_integer(script, "maxRuns", -1)
    return _NO_LIMIT if runs == -1 else runs or 0


def triggers(script: Entry) -> dict[tuple[str, str], bool]:
    """Whether the script wants a thing to be there or not, by the key of the trigger and the name of the thing."""
    blocks = (pair for pair in script.merged.by_key.items() if pair[0].endswith("Triggers"))
    return {(key, name.text): bool(as_bool(wanted)) for key, block in blocks for name, wanted in pairs_of(block)}


def may_wait(script: Entry) -> bool:
    """Whether it waits for something that the player does, so that its first month may be long past by then."""
    awaited = (key for (key, _), wanted in triggers(script).items() if wanted and not key.startswith("xcomBaseIn"))
    has_minimum = any(integer(script, key) > 0 for key in ("counterMin", "minScore", "minFunds"))
    return script.section == "adhocScripts" or has_minimum or any(awaited)


def limits_overlap(one: Entry, other: Entry) -> bool:
    """Whether there are a month, a difficulty, a score, funds and a count at which both scripts are due."""
    months = overlap(months_due(one), months_due(other))
    if not months or not overlap(_difficulties(one), _difficulties(other)):
        return False
    limits = [("minScore", "maxScore"), ("minFunds", "maxFunds")] if months.start > 0 else []  # month 0 ignores them
    if any(not overlap(_between(one, *keys), _between(other, *keys)) for keys in limits):
        return False
    counters = (
        [as_text(script.get(key)) for script in (one, other)] for key in ("missionVarName", "missionMarkerName")
    )
    share_counter = any(first and first == second for first, second in counters)
    return not share_counter or bool(overlap(_counts(one), _counts(other)))


def _between(script: Entry, lowest: str, highest: str) -> range:
    low, high = sure_integer(script, lowest, -(2**31)), sure_integer(script, highest, 2**31)
    return range(0) if low is None or high is None else range(low, high + 1)


def _difficulties(script: Entry) -> range:
    return overlap(_between(script, "minDifficulty", "maxDifficulty"), range(5))


def _counts(script: Entry) -> range:
    highest = sure_integer(script, "counterMax", -1)
    return range(sure_integer(script, "counterMin") or 0, _NO_LIMIT if highest == -1 else (highest or 0) + 1)
