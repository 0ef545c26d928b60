"""The scripts that start alien missions."""

from collections.abc import Iterator

from auditor.battles.missions import Objective
from auditor.checks.geoscape.conditions import (
    SCRIPTS,
    may_wait,
    months_run,
    most_runs,
)
from auditor.checks.geoscape.runs import By, all_runs
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.model.monthly import drawn, drawn_in, overlap, tables
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import (
    find_whole,
    flag,
    integer,
    lacks,
    sure_integer,
    weighted,
    weighted_by_month,
    whole_entries,
)
from auditor.syntax.nodes import Map, Node, Scalar, pairs_of
from auditor.syntax.problems import Problem, unset

# With any of these, the rulesets alone do not tell in which months a script runs.
_OTHER_CONDITIONS = ("minScore", "maxScore", "minFunds", "maxFunds", "missionVarName", "missionMarkerName")


def first_missions(audit: Audit) -> set[Node]:
    """Of each script, the mission that comes first in the alphabet: the only one that the game looks up as it loads."""
    lists = (list(weighted_by_month(script.get("missionWeights"))) for script in whole_entries(audit.ruleset, *SCRIPTS))
    return {min(names, key=lambda name: name.text) for names in lists if names}


def _is_site(audit: Audit, name: Scalar) -> bool | None:
    mission = find_whole(audit.ruleset, "alienMissions", name)
    objective = sure_integer(mission, "objective") if mission else None
    return None if objective is None else objective == Objective.SITE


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
            key = next((key for key, block in counting.items() if integer(block, key) > 0), None)
            if key and not has_name:
                message = f"`{script.id}` has `{key}`, but no `varName` under which to count its runs."
                yield Problem(counting[key].key(key) or layer, message, entry=script)
                break


@rule("unstartable-mission")
def unstartable_mission(audit: Audit) -> Iterator[Problem]:
    for run in all_runs(audit):
        mission, starter = run.mission.entry, run.starter
        if starter is None or run.by is By.REVENGE:
            continue
        if run.by is By.SCRIPT and (fault := _race_fault(starter, mission, run.months)):
            node, lack, key = *fault, "raceWeights"
        elif run.mission.objective == Objective.SITE and (run.mission.spawn_zone or 0) < 0:
            node, lack, key = mission.names[-1], "the mission has no `spawnZone` for its site", "spawnZone"
        else:
            continue
        message = f"`{starter.id}` starts `{mission.id}`, but {lack}. The game crashes as the {run.by.value} starts it."
        related = ((run.name, "it is started here"), *changed_later(node, starter, mission))
        yield Problem(node, message, mission, related=related, rests_on=unset(key), when_met=(starter,))


def _race_fault(script: Entry, mission: Entry, months: range) -> tuple[Node, str] | None:
    """The script's `raceWeights` count if it has any, even in a month for which they name no race."""
    if pairs_of(script.get("raceWeights")):
        empty = next((table for table in tables(script, "raceWeights", months) if not table.names), None)
        return empty and (empty.month, f"its `raceWeights` for month {empty.month.text} give no race a weight above 0")
    own = tables(mission, "raceWeights")
    if not own:
        return mission.names[-1], "neither of them has `raceWeights`"
    if months.start < own[0].months.start and not may_wait(script):
        first = own[0].month
        return first, f"the mission has no race for month {months.start}, only from month {first.text}"
    return None


@rule("script-without-missions")
def script_without_missions(audit: Audit) -> Iterator[Problem]:
    for script in whole_entries(audit.ruleset, *SCRIPTS):
        if not months_run(script) or pairs_of(script.get("missionWeights")):
            continue
        if integer(script, "targetBaseOdds") > 0:
            node = key_or_name(script, "targetBaseOdds")
            complaint = "has `targetBaseOdds`, but no `missionWeights`. The game crashes when it aims at a base."
        elif name := _exhausted_region(audit, script):
            node = name
            complaint = (
                f"has no `missionWeights`, so it draws from the table of `{name.text}`, which loses each mission that "
                "is started there. The game crashes when the script runs after the last one is gone."
            )
        else:
            continue
        related = changed_later(node, script)
        yield Problem(node, f"`{script.id}` {complaint}", script, related=related, rests_on=unset("missionWeights"))


def _exhausted_region(audit: Audit, script: Entry) -> Scalar | None:
    names = drawn_in(script, "regionWeights", months_run(script))
    return next((name for name in names if _runs_dry(audit, script, name)), None)


def _runs_dry(audit: Audit, script: Entry, name: Scalar) -> bool:
    """Whether scripts with `useTable` can start all missions of a region's table before this script's last run."""
    region = audit.battles.globe.regions.get(name.text)
    if region is None or not region.entry.whole:
        return False
    table = {mission.text for mission in drawn(region.entry.get("missionWeights"))}
    end = months_run(script).stop
    struck, counts = set(), {}
    for run in all_runs(audit):
        striker = run.starter if run.by is By.SCRIPT and region in run.regions and run.months.start < end else None
        if striker and flag(striker, "useTable", True):
            struck.add(run.mission.id)
            counts[striker] = _runs_until(striker, end)
    runs_before_the_last = sum(counts.values()) - (script in counts)
    return table <= struck and runs_before_the_last >= max(len(table), 1)


def _runs_until(script: Entry, month: int) -> int:
    months = len(overlap(months_run(script), range(month)))
    return most_runs(script) if script.section == "adhocScripts" else min(most_runs(script), months)
