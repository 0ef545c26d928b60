"""`oxce-audit check --watch`."""

import time
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

import click

from auditor import api
from auditor.cli.options import ModArguments, say
from auditor.errors import AuditError
from auditor.findings import gravest_first
from auditor.lint.baseline import difference, record_of
from auditor.live.opening import sessions_for
from auditor.live.session import Session
from auditor.output.concise import one_line
from auditor.output.escape import terminal
from auditor.output.formats import render
from auditor.output.text import totals
from auditor.syntax.document import REFUSALS

_INTERVAL = 0.25  # seconds between two looks at the disk; more for a mod with very many files
_SETTLING = 0.1  # some editors save in several steps
_MOST = 30  # findings that are listed as new, and as fixed


@dataclass
class _Watched:
    mod: Path
    session: Session
    findings: list[api.Finding] | None = None  # of the last run
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Watch:
    damage: bool
    baseline: Path | bool
    form: str  # of the first run
    notes: bool
    in_full: Collection[str]

    def run(self, arguments: ModArguments, masters: bool) -> None:
        """List all findings, and after each save those that are new or fixed. Only Ctrl-C ends it."""
        sessions = sessions_for(arguments.mods, arguments.game, arguments.mods_dirs, arguments.config, masters)
        watched = [_Watched(mod, session) for mod, session in sessions.items()]
        try:
            for each in watched:
                self._run_once(each, named=len(watched) > 1)
            say("Watching for changes. Ctrl-C ends this.")
            while True:
                for each in _next_saved(watched):
                    self._run_once(each, named=len(watched) > 1)
        except KeyboardInterrupt:
            say("Stopped watching.")

    def _run_once(self, watched: _Watched, named: bool) -> None:
        session, earlier = watched.session, watched.findings
        try:
            session.update()
            result = session.check(damage=self.damage, baseline=self.baseline)
        except AuditError as error:
            say(*f"error: {error}".splitlines())
            return
        assert session.project
        if earlier is None:
            click.echo(render(self.form, result, watched.mod, self.notes, self.in_full), nl=False)
            watched.findings = result.findings
        else:
            title = time.strftime("%H:%M:%S") + (f" {terminal(watched.mod.as_posix())}" if named else "")
            new, gone = difference(result.findings, [record_of(finding) for finding in earlier])
            # While a file does not parse, most rules hold back. What they no longer report is not fixed by that.
            is_broken = any(document.broken for document in session.project.ruleset.documents)
            unsure = [earlier[at] for at in gone if is_broken and earlier[at].rule not in REFUSALS]
            fixed = [earlier[at] for at in gone if not is_broken or earlier[at].rule in REFUSALS]
            click.echo(click.style(f"\n== {title} ==", bold=True))
            click.echo("\n".join(self._changes([result.findings[at] for at in new], fixed, result)))
            watched.findings = [*result.findings, *unsure]
        say(*(remark for remark in result.remarks if remark not in watched.remarks))
        watched.remarks = result.remarks
        session.tidy_up()

    def _changes(self, new: list[api.Finding], fixed: list[api.Finding], result: api.CheckResult) -> Iterator[str]:
        for label, colour, findings in (("fixed", "green", fixed), ("new", "red", new)):
            listed = [finding for finding in gravest_first(findings) if self._is_listed(finding)]
            yield from (
                f"{click.style(f'{label:5}', fg=colour, bold=True)} {one_line(each)}" for each in listed[:_MOST]
            )
            if len(listed) > _MOST:
                yield f"... and {len(listed) - _MOST:,} more that are {label}."
        yield f"{len(new):,} new, {len(fixed):,} fixed. {totals(result.findings, result.summary)}"

    def _is_listed(self, finding: api.Finding) -> bool:
        return self.notes or finding.severity != "note" or finding.rule in self.in_full


def _next_saved(watched: list[_Watched]) -> list[_Watched]:
    pause = _INTERVAL
    while True:
        time.sleep(pause)
        start = time.monotonic()
        if changed := [each for each in watched if each.session.has_changed_on_disk()]:
            time.sleep(_SETTLING)
            return changed
        pause = max(_INTERVAL, 5 * (time.monotonic() - start))
