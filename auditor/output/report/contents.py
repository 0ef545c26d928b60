"""All that goes into a report, whatever its format."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from auditor import api
from auditor.balance.answers import Balance, judge
from auditor.balance.firepower import volleys
from auditor.balance.roster import Roster
from auditor.damage.matrix.grid import Grid
from auditor.findings import Finding, gravest_first
from auditor.lint.worker import meanwhile
from auditor.output.report.figures import Figures
from auditor.output.report.names import Names
from auditor.output.report.summary import Anomaly, Verdict, accepted, anomalies, verdict
from auditor.output.report.unreachable import Lost, unreachable
from auditor.progress import Progress
from auditor.queries.balance import roster_of
from auditor.ruleset.mods import Mod


@dataclass(frozen=True)
class Contents:
    """A report gets published, so its paths start at the mod and tell nothing of the author's machine."""

    project: api.Project
    mod: Mod
    roster: Roster
    balance: Balance
    figures: Figures  # empty unless they were asked for
    names: Names
    verdict: Verdict
    gaps: list[str]  # what could not be read
    findings: list[Finding]  # the gravest first
    accepted: int
    anomalies: list[Anomaly]
    unreachable: list[Lost]
    comparison: api.Comparison | None

    @property
    def grid(self) -> Grid:
        return self.roster.grid


def gather(
    project: api.Project,
    language: str,
    against: str | None,
    selection: api.Selection,
    with_figures: bool,
    progress: Progress,
) -> Contents:
    project.ruleset.parser.make_room()
    roster = roster_of(project, selection)
    names = Names(project.model, language)
    figures = Figures(roster.grid)
    with meanwhile(partial(api.check, project), project) as checked:
        # The matrix needs the most memory, so it goes before all that is kept.
        balance = judge(roster, figures.volleys(progress) if with_figures else volleys(roster.grid, progress=progress))
        result = checked()
    comparison = None if against is None else _compare(project, against)
    mods = project.ruleset.mods
    findings = _published(result.findings, mods)
    return Contents(
        project=project,
        mod=next(mod for mod in reversed(mods) if mod.audited),
        roster=roster,
        balance=balance,
        figures=figures,
        names=names,
        verdict=verdict(result, project.ruleset),
        gaps=[from_mod(gap, mods) for gap in project.gaps()],
        findings=findings,
        accepted=accepted(result),
        anomalies=anomalies(findings, names),
        unreachable=unreachable(project),
        comparison=comparison,
    )


def _compare(project: api.Project, against: str) -> api.Comparison:
    comparison = api.compare_with(against, project)
    if comparison.revision is None:
        comparison = replace(comparison, before=Path(against).resolve().name)
    mods = project.ruleset.mods
    # The other places of a fixed finding are in files that are no more.
    fixed = _published((replace(finding, related=()) for finding in comparison.fixed_findings), mods)
    new = _published(comparison.new_findings, mods)
    return replace(comparison, after="this version", new_findings=tuple(new), fixed_findings=tuple(fixed))


def _published(findings: Iterable[Finding], mods: list[Mod]) -> list[Finding]:
    def published(finding: Finding) -> Finding:
        in_last_mod = finding.mod == mods[-1].id
        return replace(
            finding,
            file=finding.path_in_mod if in_last_mod else f"{finding.mod}/{finding.path_in_mod}",
            related=tuple(replace(other, file=from_mod(other.file, mods)) for other in finding.related),
        )

    return gravest_first(map(published, findings))


def from_mod(text: str, mods: list[Mod]) -> str:
    """A text that starts with the path of a file. That of any mod but the last starts with the mod's id instead."""
    for mod in sorted(mods, key=lambda mod: -len(mod.path)):
        if text.startswith(folder := f"{mod.path}/"):
            return ("" if mod is mods[-1] else f"{mod.id}/") + text.removeprefix(folder)
    return text
