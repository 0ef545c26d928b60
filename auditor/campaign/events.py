"""Events, and the scripts that start events and hand out topics. After `GeoscapeEventState::eventLogic`."""

from collections import Counter
from collections.abc import Iterator

from auditor.campaign.endings import victory_by
from auditor.campaign.graph import TAG, Facts, Timing, Way
from auditor.campaign.reading import itself, named, under
from auditor.campaign.research import By, finishing
from auditor.campaign.soldiers import soldier_as_written
from auditor.campaign.triggers import MostRuns, last_month, script_way
from auditor.model.monthly import tables
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import scalars_of

_ITEM_KEYS = ("everyItemList", "everyMultiItemList", "randomItemList", "randomMultiItemList", "weightedItemList")


def event_ways(ruleset: Ruleset) -> Iterator[Way]:
    for event in ruleset.entries("events").values():
        gives = finishing(ruleset, under("research", event, "researchList"), By.EVENT)
        gives |= {} if flag(event, "invert") else under("items", event, *_ITEM_KEYS)  # `invert` takes them away
        soldiers = under("soldiers", event, "everyMultiSoldierList", "randomMultiSoldierList")
        soldiers |= under("soldiers", event, "spawnedPersonType") if integer(event, "spawnedPersons") > 0 else {}
        if soldiers:
            gives |= soldiers | soldier_as_written(ruleset, event.get("spawnedSoldier"))
        gives |= under("crafts", event, "spawnedCraftType") | under(TAG, event, "adhocMissionScriptTags")
        gives |= victory_by(ruleset, event, "cutscene")
        if gives:
            unless = under("research", event, "interruptResearch")
            yield Way("given by the event {}", event, itself(event), gives, unless=unless)
    for country in ruleset.entries("countries").values():
        if events := under("events", country, "signedPactEvent", "rejoinedXcomEvent"):
            yield Way("started when {} makes or leaves a pact", country, {}, events, first_month=1)


def event_script_ways(ruleset: Ruleset, runs: MostRuns, other_ways: list[Way]) -> list[Way]:
    """`other_ways` are all else that can start an event."""
    scripts = ruleset.entries("eventScripts").values()
    ways = []
    for script in scripts:
        ways.append(script_way(ruleset, script, runs))
        ways.append(_started(script, under("events", script, "oneTimeRandomEvents"), 0))
        for table in tables(script, "eventWeights"):
            way = _started(script, {("events", name.text): name for name in table.names}, table.months.start)
            way.last_month = min(table.months.stop - 1, table.months.stop if way.last_month is None else way.last_month)
            ways.append(way)
    starters = Counter(fact for way in (*other_ways, *ways) for fact in way.gives if fact[0] == "events")
    starters.update(fact for script in scripts for fact in under("events", script, "oneTimeSequentialEvents"))
    for script in scripts:
        # One a month, in order. An event that something else can start may be out of the way by then.
        month = integer(script, "firstMonth")
        for fact, node in under("events", script, "oneTimeSequentialEvents").items():
            ways.append(_started(script, {fact: node}, month))
            month += starters[fact] == 1
    return ways


def _started(script: Entry, events: Facts, month: int) -> Way:
    return Way("started by the script {}", script, itself(script), events, Timing.AT_ONCE, month, last_month(script))


def arc_script_ways(ruleset: Ruleset, runs: MostRuns) -> Iterator[Way]:
    """An arc script hands out the first unknown topic of its row, and one of its random ones, up to `maxArcs`."""
    for script in ruleset.entries("arcScripts").values():
        yield script_way(ruleset, script, runs)
        most = integer(script, "maxArcs", -1)
        row = scalars_of(script.get("sequentialArcs"))
        earlier: Facts = {}
        for name in row if most == -1 else row[: max(most, 0)]:
            gives = finishing(ruleset, named("research", name), By.ARC)
            yield Way("handed out by the arc script {}", script, itself(script) | earlier, gives, Timing.AT_ONCE)
            earlier = named("research", name)
        if most == -1 or most > 0:
            gives = finishing(ruleset, under("research", script, "randomArcs"), By.ARC)
            yield Way("handed out by the arc script {}", script, itself(script), gives, Timing.AT_ONCE)
