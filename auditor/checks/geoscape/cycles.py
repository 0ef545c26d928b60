"""Rules of the geoscape that lead round in a circle."""

from collections.abc import Iterator

from auditor.battles.missions import Objective
from auditor.checks.geoscape.waves import missions
from auditor.lint.audit import Audit
from auditor.lint.places import changed_later, key_or_name
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import flag, sure_integer, whole_entries
from auditor.syntax.nodes import Scalar, items_of
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_int


@rule("endless-cycle")
def endless_cycle(audit: Audit) -> Iterator[Problem]:
    yield from _infiltrations(audit)
    yield from _evolutions(audit)


def _infiltrations(audit: Audit) -> Iterator[Problem]:
    for mission in missions(audit).values():
        entry, waves = mission.entry, mission.waves
        starts_over = mission.objective == Objective.INFILTRATION and flag(entry, "endlessInfiltration", True)
        if starts_over and waves and all(sure_integer(wave.block, "timer") == 0 for wave in waves):
            message = (
                f"`{mission.id}` starts over for ever, and none of its waves has a `timer` above 0. "
                "The game hangs or crashes when the first wave is due."
            )
            node = waves[0].block.get("timer") or key_or_name(entry, "waves")
            keys = unset("timer", "endlessInfiltration")
            yield Problem(node, message, entry, related=changed_later(node, entry), rests_on=keys)


def _evolutions(audit: Audit) -> Iterator[Problem]:
    for base in whole_entries(audit.ruleset, "alienDeployments"):
        for month, circle in _circles(audit, base):
            holders = {race.id for each in audit.battles.alien_bases if each.deployment is base for race in each.races}
            if holders and holders.isdisjoint(race.text for race in circle):
                continue
            chain = " turns into ".join(f"`{race.text}`" for race in [circle[-1], *circle])
            message = (
                f"From month {month}, at `{base.id}`, {chain}. "
                "The game crashes at the start of a month in which such a base has one of them."
            )
            yield Problem(circle[0], message, base)


def _circles(audit: Audit, base: Entry) -> Iterator[tuple[int, list[Scalar]]]:
    """Each circle of races in `alienRaceEvolution`, with the month in which it closes."""
    steps: dict[int, dict[str, Scalar]] = {}
    for step in items_of(base.get("alienRaceEvolution")):
        match items_of(step):
            case [month, Scalar() as old, Scalar() as new] if new.text in audit.ruleset.entries("alienRaces"):
                steps.setdefault(as_int(month) or 0, {}).setdefault(old.text, new)
    successors: dict[str, Scalar] = {}
    for first_month, changed in sorted(steps.items()):
        successors |= changed
        seen: set[str] = set()
        for first in changed:
            race, path = first, {}
            while race in successors and race not in seen:
                seen.add(race)
                path[race] = successors[race]
                race = path[race].text
            if race in path and not changed.keys().isdisjoint(circle := list(path)[list(path).index(race) :]):
                yield first_month, [path[name] for name in circle]
