"""From the name of a git revision to its commit."""

import re
from contextlib import suppress
from pathlib import Path

from auditor.errors import AuditError, NothingEarlierError
from auditor.files.git import GitError, git, repository_of, require_plain

_NO_COMMIT = re.compile("0{40}|0{64}")  # what a CI service gives as the commit before a new branch
_ANCESTOR = re.compile(r"(.+?)(?:~[0-9]*|\^1?)+")


def find_commit(revision: str, mod: Path) -> tuple[Path, str]:
    """The repository that holds the mod, and the id of the commit."""
    require_plain(revision, "revision")
    repository = repository_of(mod)
    if repository is None:
        raise AuditError(f"There is no folder `{revision}`, and {mod} is not in a git repository.")
    try:
        found = git(repository, "rev-parse", "--verify", "--end-of-options", revision).decode().strip()
        return repository, git(repository, "rev-parse", "--verify", f"{found}^{{commit}}").decode().strip()
    except GitError as error:
        if _lies_before_the_first(revision, repository):
            raise NothingEarlierError(
                f"There is nothing to compare with: no commit is as early as `{revision}`."
            ) from error
        raise AuditError(
            f"Cannot find the revision `{revision}` in {repository}. A shallow clone, as CI services make, has to "
            f"fetch it first. git says: {error}"
        ) from error


def _lies_before_the_first(revision: str, repository: Path) -> bool:
    """For a revision that git lacks. In a shallow clone the oldest commit still names its parent."""
    if ancestor := _ANCESTOR.fullmatch(revision):
        with suppress(GitError):
            oldest = git(repository, "rev-list", "--first-parent", "--max-parents=0", "--end-of-options", ancestor[1])
            heading, _, _ = git(repository, "cat-file", "commit", oldest.decode().strip()).partition(b"\n\n")
            return b"\nparent " not in heading
    return bool(_NO_COMMIT.fullmatch(revision))
