"""Named files that are absent, or that the game cannot use. When it opens them decides which rule reports them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from auditor.assets.contents import Kind
from auditor.checks.assets.art import contents
from auditor.checks.assets.drawn import is_drawn
from auditor.checks.assets.named_files import NamedFile, Outcome, fonts_path, named_files, places, spelling
from auditor.checks.assets.paths import is_absent, path_meant, why_absent
from auditor.checks.assets.units_folder import sheets_without_index, short_original_sheets
from auditor.files.mod_files import File
from auditor.lint import catalog
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import Needs, rule
from auditor.syntax.edits import rewrite
from auditor.syntax.problems import Problem
from auditor.syntax.scalars import as_text

SOUND_ENDINGS = (".wav", ".ogg", ".mp3", ".flac", ".voc", ".aif", ".aiff")
_UNDRAWN = Outcome("none", "it would crash the game if anything used this entry")
_REMEDIES = {
    Kind.PICTURE: "Save it as a PNG or GIF with the game's palette of 256 colors.",
    Kind.SOUND: "Save it as WAV or Ogg Vorbis.",
    Kind.VIDEO: "Convert it to FLI or FLC, or use slides.",
    Kind.PALETTE: "Save it as a JASC palette: three lines of heading, then 256 lines of red, green and blue.",
}


class _Failure(NamedTuple):
    problem: Problem
    outcome: Outcome


@rule("missing-file", Needs.OTHER_FILES)
def missing_file(audit: Audit) -> Iterator[Problem]:
    yield from (problem for problem, outcome in _absent(audit) if outcome.at_start)
    yield from sheets_without_index(audit)
    if remark := audit.presence.remark():  # for all rules on files
        audit.remarks.append(remark)


@rule("missing-file-in-play", Needs.OTHER_FILES)
def missing_file_in_play(audit: Audit) -> list[Problem]:
    return _in_play(_absent(audit))


@rule("unusable-file", Needs.OTHER_FILES)
def unusable_file(audit: Audit) -> Iterator[Problem]:
    yield from (problem for problem, outcome in _unusable(audit) if outcome.at_start)
    yield from short_original_sheets(audit)
    fonts = audit.presence.readable(fonts_path(audit))
    if fonts and fonts.mod:
        yield from refusals(audit, fonts)


@rule("unusable-file-in-play", Needs.OTHER_FILES)
def unusable_file_in_play(audit: Audit) -> list[Problem]:
    return _in_play(_unusable(audit))


@rule("broken-unused-picture", Needs.OTHER_FILES)
def broken_unused_picture(audit: Audit) -> list[Problem]:
    return [problem for problem, outcome in (*_absent(audit), *_unusable(audit)) if outcome is _UNDRAWN]


def refusals(audit: Audit, file: File) -> Iterator[Problem]:
    """Why the game cannot parse a file in YAML that is no ruleset, as problems of the rule that asks."""
    for problem in audit.ruleset.parser.document(file).problems:
        if problem.rule in ("limit-exceeded", "unreadable-file"):
            yield problem
        elif catalog.page(problem.rule).severity == "error":
            says_outcome = "the game" in problem.message.lower()
            message = problem.message if says_outcome else f"{problem.message} The game does not start with this file."
            yield Problem(problem.node, message, help=problem.help or catalog.page(problem.rule).help)


def _in_play(failures: list[_Failure]) -> list[Problem]:
    return [problem for problem, outcome in failures if not outcome.at_start and outcome is not _UNDRAWN]


@fact
def _absent(audit: Audit) -> list[_Failure]:
    failures = []
    for named in named_files(audit):
        if audit.shows(named.named_at) and is_absent(audit, named.path, named.named_at):
            outcome, reason = _outcome(audit, named, named.if_absent), why_absent(audit, named.path)
            lack = f"There is no file `{named.path}`" if named.path else "This slide has no `imagePath`"
            is_written_out = reason.help and as_text(named.named_at) == named.path
            fix = rewrite(named.named_at, path_meant(audit, named.path)) if is_written_out else None
            problem = Problem(named.named_at, lack, help=reason.help, cause=reason.cause, fix=fix)
            failures.append(_failure(problem, outcome))
    return failures


@fact
def _unusable(audit: Audit) -> list[_Failure]:
    failures = []
    for named in named_files(audit):
        is_stray = named.in_folder and named.kind == Kind.SOUND and not named.path.lower().endswith(SOUND_ENDINGS)
        if not is_stray and (flaw := contents(audit).flaw(named.path, named.kind)):
            outcome, (node, related) = _outcome(audit, named, named.if_unusable), places(audit, named)
            problem = Problem(
                node, f"`{spelling(audit, named)}` is {flaw}", help=_REMEDIES[named.kind], related=related
            )
            failures.append(_failure(problem, outcome))
    return failures


def _failure(problem: Problem, outcome: Outcome) -> _Failure:
    message = f"{problem.message}, so {outcome.words}."
    return _Failure(replace(problem, message=message, effect=outcome.effect, when_met=()), outcome)


def _outcome(audit: Audit, named: NamedFile, if_opened: Outcome) -> Outcome:
    is_sprite = named.kind == Kind.PICTURE and named.pack and not named.in_folder
    return _UNDRAWN if is_sprite and not is_drawn(audit, named.set_name) else if_opened
