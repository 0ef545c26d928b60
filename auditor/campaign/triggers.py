"""When a mission, event or arc script runs. After `GeoscapeState::determineAlienMissions`."""

import math
from collections import Counter

from auditor.campaign.graph import COUNTER, NEVER, RUNS, Facts, Timing, Way, usual_wait
from auditor.campaign.reading import itself, text
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import integer
from auditor.syntax.nodes import pairs_of
from auditor.syntax.scalars import as_bool, as_float

TRIGGERS = {
    "researchTriggers": "research",
    "itemTriggers": "items",
    "facilityTriggers": "facilities",
    "soldierTypeTriggers": "soldiers",
}
_PLACES = {
    "xcomBaseInRegionTriggers": "regions",
    "xcomBaseInCountryTriggers": "countries",
    "pactCountryTriggers": "countries",
}
SWITCHED_OFF = "it is switched off"
_HARDEST = 4
# The game numbers these by itself, as it does the craft of each type.
_OWN_COUNTERS = frozenset(
    [
        "ALIEN_MISSIONS",
        "STR_SOLDIER",
        "STR_UFO",
        "STR_UFO_UNIQUE",
        "STR_CRASH_SITE",
        "STR_LANDING_SITE",
        "STR_WAY_POINT",
    ]
)

MostRuns = dict[str, float]


def most_runs(ruleset: Ruleset) -> MostRuns:
    """How high the scripts can count under each `varName`."""
    most: MostRuns = {}
    scripts = [*ruleset.entries("missionScripts").values(), *ruleset.entries("adhocScripts").values()]
    names = [text(script, "varName") for script in scripts]
    for script, name in zip(scripts, names, strict=True):
        limit = integer(script, "maxRuns", -1)
        most[name] = max(most.get(name, 0), limit if limit >= 0 and script.whole else math.inf)
    # All scripts of a month are let through before the first one counts, so together they can go over.
    for name, count in Counter(names).items():
        most[name] += count - 1
    return most if ruleset.complete else {}


def last_month(script: Entry) -> int | None:
    last = integer(script, "lastMonth", -1)
    return None if last == -1 else last


def script_way(ruleset: Ruleset, script: Entry, runs: MostRuns, timing: Timing = Timing.MONTH_START) -> Way:
    """Score, funds, difficulty and `conditionals` count as met, unless they contradict themselves."""
    keys = script.merged.by_key
    needs: Facts = {(NEVER, why): script.place(key) for key, why in _contradictions(script, runs)}
    unless: Facts = {}
    for key, section in TRIGGERS.items():
        for name, wanted in pairs_of(keys.get(key)):
            if as_bool(wanted):
                needs[section, name.text] = name
            elif key == "researchTriggers" and as_bool(wanted) is False:
                unless["research", name.text] = name
    for key, section in _PLACES.items():
        for name, wanted in pairs_of(keys.get(key)):
            if as_bool(wanted) and name.text not in ruleset.entries(section):
                needs[section, name.text] = name
    if integer(script, "counterMin") > 0:
        if variable := text(script, "missionVarName"):
            needs[RUNS, variable] = keys["missionVarName"]
        if (marker := text(script, "missionMarkerName")) and marker not in _OWN_COUNTERS:
            needs["crafts" if marker in ruleset.entries("crafts") else COUNTER, marker] = keys["missionMarkerName"]
    first = max(integer(script, "firstMonth"), 0)
    wait = usual_wait(integer(script, "executionOdds", 100) / 100)
    last = last_month(script)
    return Way("run by the game", script, needs, itself(script), timing, first, last, wait=wait, unless=unless)


def _contradictions(script: Entry, runs: MostRuns) -> list[tuple[str, str]]:
    """The key at fault, and why the script never runs."""
    found = []
    keys = script.merged.by_key
    first, last = integer(script, "firstMonth"), last_month(script)
    if integer(script, "executionOdds", 100) <= 0:
        found.append(("executionOdds", SWITCHED_OFF))
    if script.section in ("missionScripts", "adhocScripts") and integer(script, "maxRuns", -1) == 0:
        found.append(("maxRuns", SWITCHED_OFF))
    if last is not None and last < max(first, 0):
        found.append(("lastMonth", f"its `lastMonth` of {last} comes before its `firstMonth` of {first}"))
    if max(integer(script, "minDifficulty"), 0) > min(integer(script, "maxDifficulty", _HARDEST), _HARDEST):
        key = "minDifficulty" if "minDifficulty" in keys else "maxDifficulty"
        found.append((key, "no difficulty lies between its `minDifficulty` and its `maxDifficulty`"))
    for low, high in (("minScore", "maxScore"), ("minFunds", "maxFunds")):
        bottom, top = as_float(keys.get(low)), as_float(keys.get(high))  # funds may not fit in 32 bits
        if first > 0 and bottom is not None and top is not None and bottom > top:  # month 0 looks at neither
            found.append((low, f"its `{low}` is above its `{high}`"))
    least, most = integer(script, "counterMin"), integer(script, "counterMax", -1)
    variable = text(script, "missionVarName")
    if (variable or text(script, "missionMarkerName")) and most != -1 and least > most:
        found.append(("counterMax", "its `counterMin` is above its `counterMax`"))
    if variable and least > runs.get(variable, math.inf):
        found.append(("counterMin", f"it waits for {least} runs of `{variable}`, more than `maxRuns` allows"))
    return found
