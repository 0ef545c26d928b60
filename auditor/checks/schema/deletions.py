"""A `delete` that finds nothing to delete."""

from collections.abc import Iterator

from auditor.checks.schema.guesses import Guesser
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import rule
from auditor.ruleset.merged import Entry
from auditor.syntax.edits import rewrite
from auditor.syntax.nodes import Scalar
from auditor.syntax.problems import MISREAD_LINE, Problem


@rule("delete-without-entry", rests_on=MISREAD_LINE)
def delete_without_entry(audit: Audit) -> Iterator[Problem]:
    for section, name, meant in _idle_deletions(audit):
        if meant is None:
            yield Problem(name, _nothing_to_delete(section, name))


def misspelt_deletions(audit: Audit) -> Iterator[Problem]:
    for section, name, meant in _idle_deletions(audit):
        if meant:
            message = f"{_nothing_to_delete(section, name)} Did you mean `{meant.id}`, which stays?"
            yield Problem(name, message, help="Correct the name, or remove the line.", fix=rewrite(name, meant.id))


def _nothing_to_delete(section: str, name: Scalar) -> str:
    return f"`{section}` has no `{name.text}` to delete when this file loads."


@fact
def _idle_deletions(audit: Audit) -> list[tuple[str, Scalar, Entry | None]]:
    """Each with the entry that it misspells. To delete an id and then define it only makes sure of a fresh start."""
    found = []
    for section, names in audit.ruleset.idle_deletions.items():
        entries = audit.ruleset.entries(section)
        shown = [name for name in names if audit.shows(name) and not _is_defined_below(entries.get(name.text), name)]
        guesser = Guesser(audit.ruleset, (section,)) if shown else None
        for name in shown:
            guess = guesser.guess(name.text) if guesser and name.text not in entries else None
            # A mod does not delete what it has made itself.
            is_meant = guess and guess.is_typo and guess.entry.names[0].source.mod != name.source.mod
            found.append((section, name, guess.entry if guess and is_meant else None))
    return found


def _is_defined_below(entry: Entry | None, deletion: Scalar) -> bool:
    return entry is not None and entry.names[0].source is deletion.source
