"""Tables of weights by month. `x-monthly` names the clock that tells in which months the game draws from one."""

from collections.abc import Callable, Iterator

from auditor.battles.starts import AlienBase
from auditor.campaign.graph import facts_about
from auditor.checks.schema.demands import Demand, demands
from auditor.lint.audit import Audit
from auditor.lint.registry import Needs, rule
from auditor.model.monthly import EVERY_MONTH, drawn, drawn_in, tables
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import flag, integer, lacks
from auditor.syntax.nodes import pairs_of
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_bool, as_int

_NEVER = range(0)


@rule("weights-start-late", Needs.CAMPAIGN)
def weights_start_late(audit: Audit) -> Iterator[Problem]:
    for demand in demands(audit, "x-starts-by"):
        entry, key = demand.place.entry, demand.place.key
        assert entry
        written = [as_int(month) for layer in entry.layers for month, _ in pairs_of(layer.by_key.get(key))]
        start = min((month or 0 for month in written), default=0)
        if start <= 0 or _cannot_be_met_before(audit, entry, start, demand):
            continue
        if (months := _months(audit, demand)) and months.start < start:
            unit = "age" if _clock(demand) == "age-of-base" else "month"
            fault = f"{demand.subject} starts at {unit} {start}, but can be needed at {unit} {months.start}"
            yield demand.problem(fault, entry.key(key))


def tables_without_weight(audit: Audit, demand: Demand) -> Iterator[Problem]:
    entry, key = demand.place.entry, demand.place.key
    assert entry
    if not all(table.names for table in tables(entry, key)):
        for table in tables(entry, key, _months(audit, demand)):
            if not table.names:
                yield demand.problem(
                    f"Month {table.month.text} under {demand.subject} has no weight above 0", table.month
                )


def can_be_drawn(audit: Audit, entry: Entry, key: str, name: str) -> bool:
    """Not so a name in a table that a later one hides, or that lies outside a script's months."""
    months = EVERY_MONTH
    if entry.section.endswith("Scripts"):
        months = _own_months(entry)
    elif entry.section == "alienMissions" and not _suppliers(audit, entry):
        months = _NEVER
    return any(each.text == name for each in drawn_in(entry, key, months))


def _clock(demand: Demand) -> str:
    return str(demand.place.route.shape.schema["x-monthly"])


def _months(audit: Audit, demand: Demand) -> range:
    assert demand.place.entry
    return CLOCKS[_clock(demand)](audit, demand.place.entry)


def _from(first: int | None) -> range:
    return _NEVER if first is None else range(first, EVERY_MONTH.stop)


def _soonest(audit: Audit, entry: Entry) -> int | None:
    """The month in which a player who goes straight for it can meet the entry, if the campaign can tell."""
    early = audit.campaign.how_early(entry.section, entry.id)
    return early.month if early else None


def _cannot_be_met_before(audit: Audit, entry: Entry, month: int, demand: Demand) -> bool:
    """A quick answer, which spares working out how long research takes."""
    if _clock(demand) == "age-of-base":
        return False
    if entry.section.endswith("Scripts"):
        return _own_months(entry).start >= month
    arrivals = audit.campaign.possible.arrivals
    months = [arrivals[fact].month for fact in facts_about(entry.section, entry.id) if fact in arrivals]
    return min(months, default=0) >= month


def _own_months(script: Entry) -> range:
    if integer(script, "executionOdds", 100) <= 0 or integer(script, "maxRuns", -1) == 0:
        return _NEVER
    last = integer(script, "lastMonth", -1)
    return range(max(integer(script, "firstMonth"), 0), EVERY_MONTH.stop if last == -1 else last + 1)


def _script(audit: Audit, script: Entry) -> range:
    months = _own_months(script)
    if not _waits(script):
        return months
    soonest = _soonest(audit, script)
    return _NEVER if soonest is None else range(max(soonest, months.start), months.stop)


def _waits(script: Entry) -> bool:
    """A trigger that asks for `false` holds from the start."""
    triggers = (value for key, value in script.merged.by_key.items() if key.endswith("Triggers"))
    return (
        any(as_bool(wanted) for trigger in triggers for _, wanted in pairs_of(trigger))
        or integer(script, "counterMin") > 0
        or not lacks(script, "conditionals")
        or script.section == "adhocScripts"
    )


def _bases(audit: Audit, deployment: Entry) -> list[AlienBase]:
    """A base that only changes its race is the same base."""
    return [base for base in audit.battles.alien_bases if base.deployment is deployment is not base.source]


def _hunts(audit: Audit, deployment: Entry) -> range:
    detects = integer(deployment, "baseDetectionRange") > 0 and integer(deployment, "baseDetectionChance", 100) > 0
    return _from(_soonest(audit, deployment) or 0) if detects and _bases(audit, deployment) else _NEVER


def _age_of_base(audit: Audit, deployment: Entry) -> range:
    """A base is 1 at the first turn of a month. One that is upgraded keeps its age, unless either side resets it."""
    ages = []
    for source in (base.source for base in _bases(audit, deployment)):
        resets = flag(source, "resetAlienBaseAgeAfterUpgrade") or flag(deployment, "resetAlienBaseAge")
        if source.section == "alienMissions" or resets:
            ages.append(1)
        else:
            upgrades = tables(source, "alienBaseUpgrades", _from(1))
            ages += (
                table.months.start + 1 for table in upgrades if deployment.id in (name.text for name in table.names)
            )
    return _from(min(ages, default=None))


def _retaliation(audit: Audit, race: Entry) -> range:
    missions = {start.mission for start in audit.battles.starts if race in start.races}
    flying = [each for each in missions if integer(each, "retaliationOdds", -1) and audit.battles.missions.ufos(each)]
    if not flying:
        return _NEVER
    return _from(max(_soonest(audit, race) or 0, min(_soonest(audit, mission) or 0 for mission in flying)))


def _supply(audit: Audit, mission: Entry) -> range:
    return _from(min((_soonest(audit, base) or 0 for base in _suppliers(audit, mission)), default=None))


def _suppliers(audit: Audit, mission: Entry) -> list[Entry]:
    """The alien bases that start a mission in a region of its own table. Scripts do not read that table."""
    if integer(mission, "targetBaseOdds") >= 100:
        return []
    sources = (start.source for start in audit.battles.starts if start.mission is mission)
    return [base for base in sources if base and mission.id in (name.text for name in drawn(base.get("genMission")))]


CLOCKS: dict[str, Callable[[Audit, Entry], range]] = {
    "script": _script,
    "hunts": _hunts,
    "age-of-base": _age_of_base,
    "retaliation": _retaliation,
    "supply": _supply,
}
