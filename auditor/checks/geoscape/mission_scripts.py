"""The scripts that start alien missions."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from auditor.checks.geoscape.missions import SITE, has_races
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import find_whole, lacks, sure_integer, weighted, weighted_by_month, whole_entries
from auditor.syntax.nodes import Map, Node, Scalar, pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_int

SCRIPTS = ("missionScripts", "adhocScripts")
_MONTHLY_TABLES = {
    "missionScripts": ("missionWeights", "raceWeights", "regionWeights"),
    "eventScripts": ("eventWeights",),
}
# With any of these, the rulesets alone do not tell in which months a script runs.
_OTHER_CONDITIONS = ("minScore", "maxScore", "minFunds", "maxFunds", "missionVarName", "missionMarkerName")


def first_missions(audit: Audit) -> set[Node]:
    """Of each script, the mission that comes first in the alphabet: the only one that the game looks up as it loads."""
    lists = (list(weighted_by_month(script.get("missionWeights"))) for script in whole_entries(audit.ruleset, *SCRIPTS))
    return {min(names, key=lambda name: name.text) for names in lists if names}


def _is_site(audit: Audit, name: Scalar) -> bool | None:
    mission = find_whole(audit.ruleset, "alienMissions", name)
    objective = sure_integer(mission, "objective") if mission else None
    return None if objective is None else objective == SITE


@rule("misplaced-site-mission")
def misplaced_site_mission(audit: Audit) -> Iterator[Problem]:
    def problem(entry: Entry, name: Scalar, message: str, *others: Scalar) -> Problem:
        missions = [audit.ruleset.entries("alienMissions")[mission.text] for mission in (name, *others)]
        related = changed_later(name, entry, *missions)
        return Problem(name, message, entry=entry, related=related)

    for region in audit.ruleset.entries("regions").values():
        for name in weighted(region.get("missionWeights")):
            if _is_site(audit, name):
                yield problem(region, name, f"`{name.text}` has `objective: 3`, so only a mission script can start it.")
    for script in whole_entries(audit.ruleset, *SCRIPTS):
        kinds = {_is_site(audit, name): name for name in weighted_by_month(script.get("missionWeights"))}
        if True in kinds and False in kinds:
            site, other = kinds[True], kinds[False]
            message = (
                f"`{script.id}` mixes `{site.text}`, which has `objective: 3`, with `{other.text}`, which has not."
            )
            yield problem(script, site, message, other)


@rule("script-without-var-name")
def script_without_var_name(audit: Audit) -> Iterator[Problem]:
    for script in whole_entries(audit.ruleset, *SCRIPTS):
        # The game looks after each definition and each `refNode`, so a later `varName` comes too late.
        has_name = False
        counting: dict[str, Map] = {}
        for layer in script.layers:
            has_name = not lacks(layer, "varName") if "varName" in layer.by_key else has_name
            counting |= {key: layer for key in ("maxRuns", "avoidRepeats") if key in layer.by_key}
            key = next((key for key, block in counting.items() if (sure_integer(block, key) or 0) > 0), None)
            if key and not has_name:
                message = f"`{script.id}` has `{key}`, but no `varName` under which to count its runs."
                yield Problem(counting[key].key(key) or layer, message, entry=script)
                break


@rule("unstartable-mission")
def unstartable_mission(audit: Audit) -> Iterator[Problem]:
    for script in whole_entries(audit.ruleset, *SCRIPTS):
        for name in {name.text: name for name in weighted_by_month(script.get("missionWeights"))}.values():
            mission = find_whole(audit.ruleset, "alienMissions", name)
            if mission is None:
                continue
            if not pairs_of(script.get("raceWeights")) and not has_races(mission):
                lack = "neither of them has `raceWeights`"
            elif _is_site(audit, name) and (sure_integer(mission, "spawnZone", -1) or 0) < 0:
                lack = "the mission has no `spawnZone` for its site"
            else:
                continue
            message = f"`{script.id}` starts `{mission.id}`, but {lack}."
            related = ((name, "it is started here"),)
            yield Problem(mission.names[-1], message, entry=mission, related=related)


def _conditions(script: Entry) -> set[tuple[str, str, bool | None]] | None:
    """The triggers that a script waits for, or None if it has conditions of another kind."""
    if any(script.get(key) for key in _OTHER_CONDITIONS):
        return None
    triggers = (pair for pair in script.merged.by_key.items() if pair[0].endswith("Triggers"))
    return {(key, name.text, as_bool(wanted)) for key, block in triggers for name, wanted in pairs_of(block)}


@rule("weights-start-late")
def weights_start_late(audit: Audit) -> Iterator[Problem]:
    for section, keys in _MONTHLY_TABLES.items():
        for script in whole_entries(audit.ruleset, section):
            first = sure_integer(script, "firstMonth")
            for key in keys:
                months = [month for name, _ in pairs_of(script.get(key)) if (month := as_int(name)) is not None]
                if months and first is not None and max(first, 0) < min(months) and _always_runs(script):
                    node = key_or_name(script, key)
                    message = f"`{script.id}` can run in month {first}, but its `{key}` start in month {min(months)}."
                    related = changed_later(node, script)
                    yield Problem(node, message, entry=script, related=related)


def _always_runs(script: Entry) -> bool:
    return (
        _conditions(script) == set()
        and lacks(script, "conditionals")
        and sure_integer(script, "executionOdds", 100) != 0
    )


def repeated_script_labels(audit: Audit) -> Iterator[Problem]:
    """The part of `bad-label` that is about mission scripts."""
    by_label = defaultdict(list)
    for script in whole_entries(audit.ruleset, "missionScripts"):
        if (label := sure_integer(script, "label") or 0) > 0:
            by_label[label].append(script)
    for label, scripts in by_label.items():
        clashes = (pair for pair in combinations(scripts, 2) if _run_together(*pair))
        if pair := next(clashes, None):
            first, second = pair
            message = f"`{second.id}` and `{first.id}` can run in the same month, and both have `label: {label}`."
            related = ((first.place("label"), "the other one"),)
            yield Problem(second.place("label"), message, entry=second, related=related)


def _run_together(one: Entry, other: Entry) -> bool:
    for low, high, top in (("firstMonth", "lastMonth", -1), ("minDifficulty", "maxDifficulty", 4)):
        start = max(sure_integer(script, low) or 0 for script in (one, other))
        ends = (sure_integer(script, high, top) for script in (one, other))
        if any(end is None or 0 <= end < start for end in ends):
            return False
    if any((sure_integer(script, "maxRuns", -1) or 0) >= 0 for script in (one, other)):
        return False  # it may have run out before the other one starts
    first, second = _conditions(one), _conditions(other)
    return first is not None and second is not None and (first <= second or second <= first)
